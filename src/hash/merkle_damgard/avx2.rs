//! Scalar rounds beside a message schedule in AVX2, for SHA-1 and SHA-2.
//!
//! Blocks are taken two at a time. Each half of a vector holds 16 bytes of one block's schedule.
//! The vector work is spread between the first block's rounds, where it is almost free, and is
//! stored in `rows`. The second block's rounds then find their schedule ready.

#![allow(unsafe_code)]

use core::arch::asm;
use core::mem::MaybeUninit;

use super::compression::{Block, Compression, State};
use crate::simd::x86::{Avx2, Ymm};
use crate::simd::{Isa, Register, Word, mark_outlined_steps, unroll};
use crate::wipe::{StackWiper, in_nested_frame};

/// A compression function with such a kernel.
pub(crate) trait Avx2Schedule: Compression {
    /// Fills `rows` from `w`, which has the blocks' words, and mixes the first block into `state`.
    ///
    /// Its steps are outlined for `target`, the instruction set of the frame, so that each frame has
    /// steps of its own. At `opt-level` 1, `"s"` and `"z"`, a step that two frames share is not
    /// inlined, and it can then reach below the stack that they have marked.
    ///
    /// # Safety
    /// `rows` must have room for all of the schedule.
    unsafe fn first_block(
        target: impl Isa,
        isa: Avx2,
        state: &mut State<Self>,
        w: [Ymm<Self::Word>; 8],
        rows: *mut Ymm<Self::Word>,
    );

    /// Mixes the second block into `state`.
    ///
    /// # Safety
    /// [`first_block`](Self::first_block) must have filled `rows`.
    unsafe fn second_block(isa: Avx2, state: &mut State<Self>, rows: *const Ymm<Self::Word>);
}

/// Mixes `blocks` into `state`, in a frame that is compiled for the instruction set `target`.
#[inline(always)]
pub(crate) fn compress<C: Avx2Schedule>(
    target: impl Isa,
    isa: Avx2,
    wiper: &StackWiper,
    state: &mut State<C>,
    blocks: &[Block<C>],
) {
    in_nested_frame!(wiper, target => {
        mark_outlined_steps::<Ymm<u32>>(wiper);
        // Room for the words of both schedules, each with its round constant added: at most 80 for
        // a block. The empty array aligns them as vectors.
        let mut rows = MaybeUninit::<([Ymm<u32>; 0], [C::Word; 160])>::uninit();
        let rows = rows.as_mut_ptr().cast();
        // The loop's speed depends on where its code starts in a 64-byte cache line. On Zen 3,
        // SHA-512 is fast at offsets from 0 to 40, and 6% slower beyond. So this aligns the code to
        // a line, and then adds 16 bytes of padding, to land well inside that range.
        // SAFETY: the assembly is only padding.
        unsafe { asm!(".p2align 6", ".nops 16", options(nomem, nostack, preserves_flags)) };
        for pair in blocks.chunks(2) {
            let Some(last) = pair.last() else { return };
            let mut w = [Ymm::zero(isa); 8];
            unroll!(I in 0..8 {
                if const { 16 * I < size_of::<Block<C>>() } {
                    target.outline_in_debug(#[inline(always)] || {
                        let chunks = [pair[0].as_ref().as_chunks().0[I], last.as_ref().as_chunks().0[I]];
                        w[I] = Ymm::load(isa, |block| chunks[block]).swap_bytes();
                    });
                }
            });
            // SAFETY: `rows` has room for the longest schedule.
            unsafe { C::first_block(target, isa, state, w, rows) };
            if pair.len() == 2 {
                // SAFETY: the rows are now filled.
                unsafe { C::second_block(isa, state, rows) };
            }
        }
    });
}
