//! Engines: ways to run a hash. Code that is generic over them is written once, and runs
//! on whatever the CPU has.
//!
//! The traits are `pub` because [`BlockHash`]'s hidden methods name them. No path outside
//! the crate does.

use super::BlockHash;
use crate::bytes::array;

/// Runs the hash `H`, on one input or on two side by side.
///
/// Each `finish_` method returns the digest that `hash` would have after some more input, and
/// leaves `hash` as it is. They differ in what they know of the input, which saves work.
pub trait Engine<H: BlockHash>: Copy {
    /// Appends zeros to `bytes`, which must fit a block.
    fn zero_extend(self, bytes: &[u8]) -> H::Block;

    /// Starts two hashes with one block each, and passes them to `build`. Returning them would
    /// cost a copy.
    fn start<R>(self, blocks: &[H::Block; 2], build: impl FnOnce(H, H) -> R) -> R;

    /// Takes any `hash`, and input in any number of parts.
    fn finish_parts(self, hash: &H, parts: &[&[u8]]) -> H::Output;

    /// Takes a `hash` that has absorbed only whole blocks.
    #[inline(always)]
    fn finish_bytes(self, hash: &H, bytes: &[u8]) -> H::Output {
        self.finish_parts(hash, &[bytes])
    }

    /// Takes a `hash` that has absorbed exactly one block. Each of the `digests` is a separate
    /// input, with a result of its own. `N` is 1 or 2.
    #[inline(always)]
    fn finish_digests<const N: usize>(self, hash: &H, digests: [H::Output; N]) -> [H::Output; N] {
        finish_in_turn(self, hash, digests)
    }
}

/// [`Engine::finish_digests`], one digest after the other.
#[inline(always)]
pub(super) fn finish_in_turn<H: BlockHash, const N: usize>(
    engine: impl Engine<H>,
    hash: &H,
    mut digests: [H::Output; N],
) -> [H::Output; N] {
    for digest in &mut digests {
        *digest = engine.finish_bytes(hash, digest.as_ref());
    }
    digests
}

/// Work for an [`Engine`]. It stands in for a closure that is generic over the engine, which Rust
/// does not have.
///
/// Tasks are passed by reference. Copying one just after it is built causes a store-forwarding
/// stall (see `simd/opaque.rs`).
pub trait Task<H: BlockHash> {
    type Output;

    /// Mark this `#[inline(always)]`. Only then is it compiled for the engine's instruction set,
    /// and into the frame that gets wiped.
    fn run<E: Engine<H>>(&self, engine: E) -> Self::Output;
}

/// Many computations of `second[i](first[i](messages[i]))`, where `h(x)` is the digest of the hash
/// `h` after the input `x`. The slices have one length, of at most [`WINDOW`](super::WINDOW), and
/// each hash has absorbed exactly one block.
#[expect(missing_debug_implementations, reason = "no path outside the crate names it")]
pub struct NestedBatch<'a, H> {
    pub(crate) messages: &'a [&'a [u8]],
    pub(crate) first: &'a [&'a H],
    pub(crate) second: &'a [&'a H],
}

/// The engine for an outside hash, which has only `init`, `update` and `finalize`.
#[derive(Clone, Copy)]
pub(super) struct TraitMethods;

impl<H: BlockHash> Engine<H> for TraitMethods {
    #[inline(always)]
    fn zero_extend(self, bytes: &[u8]) -> H::Block {
        array(bytes)
    }

    #[inline(always)]
    fn start<R>(self, blocks: &[H::Block; 2], build: impl FnOnce(H, H) -> R) -> R {
        let (mut first, mut second) = (H::init(), H::init());
        first.update(blocks[0].as_ref());
        second.update(blocks[1].as_ref());
        build(first, second)
    }

    #[inline(always)]
    fn finish_parts(self, hash: &H, parts: &[&[u8]]) -> H::Output {
        let mut hash = hash.clone();
        for part in parts {
            hash.update(part);
        }
        hash.finalize()
    }
}
