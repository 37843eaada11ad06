//! A message in a batch, and what a kernel with several lanes does to a group of them.

use super::compression::{Block, Compression, State};
use crate::bytes::ByteArray;

/// One message on its way through a batch.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct Job<'a, C: Compression> {
    pub(super) state: State<C>,
    /// The bytes that are not yet absorbed.
    pub(super) rest: &'a [u8],
    /// The length of all that the digest covers.
    pub(super) total: u64,
    /// The message's place in the batch.
    pub(super) index: usize,
}

/// A kernel for groups of 1 to `LANES` streams.
pub(super) trait LaneKernel<C: Compression>: Copy {
    const LANES: usize;

    /// Absorbs the first `count` blocks of each stream's `rest`, which it leaves as it is.
    fn absorb_bodies(self, group: &mut [Job<'_, C>], count: usize);

    /// Absorbs one of `blocks` into each stream.
    fn absorb_one(self, group: &mut [Job<'_, C>], blocks: &[Block<C>]);

    /// Ends each stream with one of `blocks`, and with that digest finishes `next[index]`,
    /// which has absorbed one block. The result goes to `out[index]`. May overwrite `blocks`.
    fn chain<D: ByteArray>(
        self,
        group: &mut [Job<'_, C>],
        blocks: &mut [Block<C>],
        next: &[&State<C>],
        out: &mut [D],
    );
}
