//! SHA-2's part of the kernel that takes two blocks at a time, in `merkle_damgard/avx2.rs`.

#![allow(unsafe_code)]

use super::rounds::Working;
use crate::hash::merkle_damgard::State;
use crate::hash::merkle_damgard::avx2::Avx2Schedule;
use crate::hash::sha2::rounds::{Sha2, constants, next_chunk};
use crate::simd::x86::{Avx2, Ymm};
use crate::simd::{Isa, Word, unroll};

/// A row holds the schedule for sixteen rounds of both blocks. Each of its vectors has one chunk
/// of the first block's schedule, and the same chunk of the second's.
impl<S: Sha2> Avx2Schedule for S {
    #[inline(always)]
    unsafe fn first_block(
        target: impl Isa,
        isa: Avx2,
        state: &mut State<S>,
        mut w: [Ymm<S::Word>; 8],
        mut row: *mut Ymm<S::Word>,
    ) {
        let mut working = Working::new::<S>(isa, state);
        // SAFETY: `row` visits the rows in turn, and each is filled before the rounds read it.
        unsafe {
            unroll!(I in 0..8 {
                if const { I < S::CHUNKS_PER_ROW } {
                    row.add(I).write(w[I].add(constants::<S, _, I>(isa, &S::K[0])));
                }
            });
            for k in &S::K[1..] {
                unroll!(I in 0..8 {
                    if const { I < S::CHUNKS_PER_ROW } {
                        target.outline_in_debug(#[inline(always)] || {
                            w[I] = next_chunk::<S, _, I>(&w);
                            row.add(S::CHUNKS_PER_ROW + I).write(w[I].add(constants::<S, _, I>(isa, k)));
                            working.rounds::<S, 0, I>(row);
                        });
                    }
                });
                row = row.add(S::CHUNKS_PER_ROW);
            }
            unroll!(I in 0..8 { working.rounds::<S, 0, I>(row) });
        }
        working.add_to::<S>(state);
    }

    #[inline(always)]
    unsafe fn second_block(isa: Avx2, state: &mut State<S>, rows: *const Ymm<S::Word>) {
        let mut working = Working::new::<S>(isa, state);
        for row in 0..S::K.len() {
            // SAFETY: the caller vouches for the rows.
            unroll!(I in 0..8 { unsafe { working.rounds::<S, 1, I>(rows.add(row * S::CHUNKS_PER_ROW)) } });
        }
        working.add_to::<S>(state);
    }
}
