//! A message in a batch, and what a kernel with several lanes can do to a group of them.

use super::compression::{Block, Compression, State};
use crate::bytes::ByteArray;

/// One message on its way through a batch.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(super) struct Job<'a, C: Compression> {
    pub(super) state: State<C>,
    /// The bytes that are not yet absorbed.
    pub(super) rest: &'a [u8],
    /// The length of all the input that the digest covers.
    pub(super) total: u64,
    /// The message's place in the batch.
    pub(super) index: usize,
}

/// A kernel that works on a group of 1 to `LANES` jobs at once.
pub(super) trait LaneKernel<C: Compression>: Copy {
    const LANES: usize;

    /// Absorbs the first `count` blocks of each job's `rest`. The caller then shortens `rest`.
    fn absorb_whole_blocks(self, group: &mut [Job<'_, C>], count: usize);

    /// Absorbs `blocks[i]` into the state of `group[i]`.
    fn absorb_one(self, group: &mut [Job<'_, C>], blocks: &[Block<C>]);

    /// Absorbs the last block of each job, which is `blocks[i]` for `group[i]`. Then hashes that
    /// job's digest from the state `second[job.index]`, and writes the result to `out[job.index]`.
    /// It may overwrite `blocks`.
    fn finish_nested<D: ByteArray>(
        self,
        group: &mut [Job<'_, C>],
        blocks: &mut [Block<C>],
        second: &[&State<C>],
        out: &mut [D],
    );
}
