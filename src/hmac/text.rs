//! The forms in which the RFC's `text`, the message, can come.

use super::hash_pair::{AnyInput, PadBlock};
use crate::hash::BlockHash;
use crate::hash::engine::Engine;

/// `N` messages, or what the inner hash still lacks of one. The form is a type, and not an enum,
/// so that each call is compiled for just its own.
pub(crate) trait Text<H: BlockHash, const N: usize = 1>: Copy {
    /// What the inner hash may have absorbed before this text. A form that relies on [`PadBlock`]
    /// would give a wrong tag after buffered input.
    type Follows;

    /// The digests that `inner` would have after this text.
    fn digest_after(self, inner: &H, engine: impl Engine<H>) -> [H::Output; N];
}

/// A whole message.
impl<H: BlockHash> Text<H> for &[u8] {
    type Follows = PadBlock;

    #[inline(always)]
    fn digest_after(self, inner: &H, engine: impl Engine<H>) -> [H::Output; 1] {
        [engine.finish_bytes(inner, self)]
    }
}

/// A message in parts.
impl<H: BlockHash> Text<H> for &[&[u8]] {
    type Follows = PadBlock;

    #[inline(always)]
    fn digest_after(self, inner: &H, engine: impl Engine<H>) -> [H::Output; 1] {
        [engine.finish_parts(inner, self)]
    }
}

/// Earlier tags, each a whole message of its own, as in PBKDF2.
impl<H: BlockHash, const N: usize> Text<H, N> for [H::Output; N] {
    type Follows = PadBlock;

    #[inline(always)]
    fn digest_after(self, inner: &H, engine: impl Engine<H>) -> [H::Output; N] {
        engine.finish_digests(inner, self)
    }
}

/// The inner hash has already absorbed the whole message.
#[derive(Clone, Copy)]
pub(super) struct NothingMore;

impl<H: BlockHash> Text<H> for NothingMore {
    type Follows = AnyInput;

    #[inline(always)]
    fn digest_after(self, inner: &H, engine: impl Engine<H>) -> [H::Output; 1] {
        [engine.finish_parts(inner, &[])]
    }
}
