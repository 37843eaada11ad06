//! SHA-256 and SHA-512 with the message schedule in AVX2, beside rounds on integers.

mod one_block;
mod rounds;
mod two_blocks;

use super::rounds::Sha2;
use crate::hash::merkle_damgard::{Block, State, avx2};
use crate::simd::Isa;
use crate::simd::x86::Avx2;
use crate::wipe::StackWiper;

/// Mixes SHA-512's `blocks` into `state`, with a kernel that is compiled for the instruction set `target`.
#[inline(always)]
pub(super) fn compress<S: Sha2<Word = u64>>(
    target: impl Isa,
    isa: Avx2,
    wiper: &StackWiper,
    state: &mut State<S>,
    blocks: &[Block<S>],
) {
    match blocks {
        [block] => one_block::compress::<S>(target, isa, wiper, state, block),
        // If the number of blocks is odd, the kernel for two blocks takes the last block too. Passing
        // that block to `one_block` was no faster.
        _ => avx2::compress::<S>(target, isa, wiper, state, blocks),
    }
}
