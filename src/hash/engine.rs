//! Engines: ways to run a hash. Code that is generic over them is written once, and runs
//! on whatever the CPU has.
//!
//! The traits are `pub` because [`BlockHash`]'s hidden methods name them. No path outside
//! the crate does.

use super::BlockHash;
use crate::bytes::array;
use crate::wipe::StackWiper;

/// Gives the digest that `hash` would have after `text`, and leaves `hash` as it is.
pub trait Finish<H: ?Sized, Text> {
    /// Fit to be the text of another call.
    type Digest;

    fn finish(&mut self, hash: &H, text: Text) -> Self::Digest;
}

/// The digests of `N` texts, computed side by side.
pub(crate) type Digests<H, const N: usize> = [<H as BlockHash>::Output; N];

/// The text that adds nothing.
pub(crate) const NO_PARTS: &[&[u8]] = &[];

/// Runs one hash at a time, or two side by side. It can finish:
///
/// - any hash with parts, `&[&[u8]]`, as if they were joined;
/// - a hash that has absorbed whole blocks with `&[u8]`;
/// - a hash that has absorbed one block with earlier digests, one for each result.
pub trait Engine<H: BlockHash>:
    Copy
    + for<'a> Finish<H, &'a [&'a [u8]], Digest = Digests<H, 1>>
    + for<'a> Finish<H, &'a [u8], Digest = Digests<H, 1>>
    + Finish<H, Digests<H, 1>, Digest = Digests<H, 1>>
    + Finish<H, Digests<H, 2>, Digest = Digests<H, 2>>
{
    /// Up to a block of bytes, and then zeros.
    fn zero_extend(self, bytes: &[u8]) -> H::Block;

    /// Gives `hold` two new hashes that have absorbed one block each. Returning them would
    /// cost a copy.
    fn start<R>(self, blocks: &[H::Block; 2], build: impl FnOnce(H, H) -> R) -> R;
}

/// Work for an [`Engine`]: a closure that is generic over it. It is lent, since a wide copy
/// of its fields would stall on their stores.
pub trait Task<H: BlockHash> {
    type Output;

    /// Must be `#[inline(always)]`, to be compiled for the engine and scrubbed after it.
    fn run<E: Engine<H>>(&self, engine: E) -> Self::Output;
}

/// Work for an engine that runs many hashes at once. It can finish hashes that have absorbed
/// one block with a message each, and then others with those digests, which it writes out.
pub trait BatchTask<'a, H: BlockHash + 'a> {
    fn run<E, D>(&self, engine: E)
    where
        E: Finish<[&'a H], &'a [&'a [u8]], Digest = D> + Finish<[&'a H], D, Digest = ()>;
}

/// The engine for any hash: `init`, `update` and `finalize`.
#[derive(Clone, Copy)]
pub(crate) struct Plain;

/// Extends the wipe over the frames of an outside hash's methods. They cannot mark their own
/// frames, so this is a guess. The docs of [`BlockHash`] state it.
#[inline(always)]
pub(crate) fn mark_outside_hash<H: BlockHash>(wiper: &StackWiper) {
    /// Unoptimized, RustCrypto's SM3 takes 34 KB. Firmware has no such stack to spare.
    type Unoptimized = [usize; if cfg!(target_os = "none") { 0 } else { 6 * 1024 }];

    if const { !H::RFC2104_WIPES_ITSELF } {
        let (state, block) = (size_of::<H>(), size_of::<H::Block>());
        wiper.mark::<Unoptimized>(8 * state + 4 * block + 256 * size_of::<usize>());
    }
}

/// Evaluates `$work`, which calls the methods of the hash `$H`, and wipes the stack that it used.
macro_rules! wipe_stack_after_hash {
    ($H:ty, $work:expr) => {{
        let wiper = &$crate::wipe::StackWiper::new();
        $crate::wipe::in_marked_frame!(wiper, {
            $crate::hash::engine::mark_outside_hash::<$H>(wiper);
            $work
        })
    }};
}
pub(crate) use wipe_stack_after_hash;

impl<H: BlockHash> Engine<H> for Plain {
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
}

impl<H: BlockHash> Finish<H, &[&[u8]]> for Plain {
    type Digest = Digests<H, 1>;

    #[inline(always)]
    fn finish(&mut self, hash: &H, parts: &[&[u8]]) -> Digests<H, 1> {
        let mut hash = hash.clone();
        for part in parts {
            hash.update(part);
        }
        [hash.finalize()]
    }
}

impl<H: BlockHash> Finish<H, &[u8]> for Plain {
    type Digest = Digests<H, 1>;

    #[inline(always)]
    fn finish(&mut self, hash: &H, text: &[u8]) -> Digests<H, 1> {
        self.finish(hash, &[text][..])
    }
}

impl<H: BlockHash, const N: usize> Finish<H, Digests<H, N>> for Plain {
    type Digest = Digests<H, N>;

    #[inline(always)]
    fn finish(&mut self, hash: &H, mut digests: Digests<H, N>) -> Digests<H, N> {
        for digest in &mut digests {
            [*digest] = self.finish(hash, digest.as_ref());
        }
        digests
    }
}
