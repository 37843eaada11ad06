//! The fast paths that `init`, `update` and `finalize` cannot express.

use super::BlockHash;
use crate::wipe::overwrite;

/// HMAC's two hashes: the digest of `inner` will be appended to `outer`.
pub(crate) struct KeyedStates<H: BlockHash> {
    pub(crate) inner: H,
    pub(crate) outer: H,
}

impl<H: BlockHash> Clone for KeyedStates<H> {
    #[inline(never)] // Inlined, it copies through a temporary that nothing wipes.
    fn clone(&self) -> Self {
        Self { inner: self.inner.clone(), outer: self.outer.clone() }
    }
}

impl<H: BlockHash> Drop for KeyedStates<H> {
    #[inline]
    fn drop(&mut self) {
        // The built-in hashes wipe themselves.
        if const { H::SHORTCUTS.is_none() } {
            overwrite(&mut self.inner, H::init());
            overwrite(&mut self.outer, H::init());
        }
    }
}

/// One message of a batch, with its key.
pub(crate) type Job<'a, H> = (&'a KeyedStates<H>, &'a [u8]);

/// The bytes ipad and opad.
type Pads = [u8; 2];

/// Faster ways to results that the HMAC layer also defines in plain code, next to each
/// use. The plain code serves outside hashes, and is the oracle in tests.
///
/// Except for `finalize`, the states must have absorbed one block each and no more.
#[expect(missing_debug_implementations, reason = "no path outside the crate names it")]
pub struct Shortcuts<H: BlockHash> {
    /// Pads a key of up to B bytes, XORs it with each of two bytes, and starts the inner
    /// and the outer hash with those blocks, side by side.
    pub(crate) absorb_pads: fn(&[u8], Pads) -> KeyedStates<H>,
    /// Finishes both hashes, handing the inner digest over in registers.
    pub(crate) finalize: fn(&KeyedStates<H>) -> H::Output,
    /// `finalize` as if the inner hash had absorbed a message, with nothing buffered.
    pub(crate) mac: fn(&KeyedStates<H>, &[u8]) -> H::Output,
    /// `absorb_pads` and then `mac`, with the states never stored.
    pub(crate) mac_once: fn(&[u8], Pads, &[u8]) -> H::Output,
    /// `mac` for up to [`WINDOW`](super::WINDOW) jobs, into as many outputs.
    pub(crate) mac_many: fn(&[Job<'_, H>], &mut [H::Output]),
    /// Feeds each value through `mac` so many times, and XORs every result into it.
    pub(crate) xor_iterates: fn(&KeyedStates<H>, &mut [H::Output], u32),
}
