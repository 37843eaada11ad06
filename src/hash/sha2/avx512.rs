//! SHA-512 on two states at once, such as those of a new key. With the rotations and three-way logic
//! of AVX-512, a round takes little longer on a vector than on integers. The vectors have only 256
//! bits, because a CPU runs more of those in a cycle.

use super::rounds::{Sha2, constants, next_chunk, round};
use crate::hash::merkle_damgard::{Block, State};
use crate::simd::x86::{Avx2, Avx512, Ymm};
use crate::simd::{Isa, Register, Word, cast, mark_outlined_steps, unroll};
use crate::wipe::{StackWiper, in_nested_frame};

/// Mixes one block into each of two states. Each half of a vector serves one block. It holds two words
/// of the schedule, or a working variable in its first lane and nothing useful in its second.
#[inline]
pub(super) fn compress_pair<S: Sha2<Word = u64>>(
    (avx512, avx2): (Avx512, Avx2),
    wiper: &StackWiper,
    states: &mut [State<S>; 2],
    blocks: &[Block<S>; 2],
) {
    in_nested_frame!(wiper, avx512 => {
        mark_outlined_steps::<Ymm<u64>>(wiper);
        let [mut state, mut w] = [[Ymm::<u64>::zero(avx2); 8]; 2];
        // `gather` and `scatter` would not do here. Their steps are compiled for AVX2, so an optimizer for
        // size does not inline them into this frame, and they need more than the helpers' room.
        unroll!(I in 0..8 {
            state[I] = Ymm::load(avx2, |half| cast([states[half][I], 0]));
            w[I] = Ymm::load(avx2, |half| blocks[half].as_chunks().0[I]).swap_bytes();
        });
        let mut working = state;
        for (row, k) in S::K.iter().enumerate() {
            unroll!(I in 0..8 {
                // Unoptimized, a step with both rounds would outgrow the room that is marked for it.
                let mut scheduled = w[I];
                avx512.outline_in_debug(#[inline(always)] || {
                    scheduled = scheduled.add(constants::<S, _, I>(avx2, k));
                    if row + 1 < S::K.len() {
                        w[I] = next_chunk::<S, _, I>(&w);
                    }
                    round::<S, _>(&mut working, scheduled);
                });
                avx512.outline_in_debug(#[inline(always)] || round::<S, _>(&mut working, scheduled.interleave(scheduled).1));
            });
        }
        unroll!(I in 0..8 {
            state[I].add(working[I]).store(|half, chunk| states[half][I] = cast::<_, [u64; 2]>(chunk)[0]);
        });
    });
}
