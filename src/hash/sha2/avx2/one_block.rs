//! SHA-512 on a lone block, as short messages have.
//!
//! The kernel for two blocks would leave half of each vector idle. Here a vector holds four words of
//! the one schedule, which nearly halves the vector work that runs beside the rounds.

#![allow(unsafe_code)]

use super::rounds::Working;
use crate::hash::merkle_damgard::{Block, State};
use crate::hash::sha2::rounds::{Sha2, small_sigma};
use crate::simd::x86::{Avx2, Ymm};
use crate::simd::{Isa, Register, Scalar, Word, mark_outlined_steps, unroll};
use crate::wipe::{StackWiper, in_nested_frame};

/// Mixes `block` into `state`, in a frame that is compiled for the instruction set `target`.
#[inline]
pub(super) fn compress<S: Sha2<Word = u64>>(
    target: impl Isa,
    isa: Avx2,
    wiper: &StackWiper,
    state: &mut State<S>,
    block: &Block<S>,
) {
    in_nested_frame!(wiper, target => {
        mark_outlined_steps::<Ymm<u64>>(wiper);
        // `w` holds the last sixteen words of the schedule. `row` holds them with their constants
        // added, in memory, where the rounds read them.
        let [mut w, mut row] = [[Ymm::<u64>::zero(isa); 4]; 2];
        unroll!(I in 0..4 {
            target.outline_in_debug(#[inline(always)] || {
                w[I] = four_words::<I>(isa, block).swap_bytes();
                row[I] = w[I].add(four_words::<I>(isa, Scalar::as_bytes(&S::K[0])));
            });
        });
        let mut working = Working::new::<S>(isa, state);
        // Four rounds use up a vector of `row`. Meanwhile the words for sixteen rounds later are
        // computed, to take its place. Each word needs σ1 of the word two places back, so that term
        // is added to two words at a time. Those stay in the lower half of `newest`: a move between
        // halves is slow, and the next two words would have to wait for it.
        let mut newest = w[3].upper_half();
        for k in &S::K[1..] {
            unroll!(I in 0..4 {
                // The first step sets `older` for the second, so this initial value is never read.
                let mut older = newest;
                target.outline_in_debug(#[inline(always)] || {
                    older = older_terms::<S, I>(&w);
                    newest = older.add(small_sigma::<S, _, 1>(newest));
                    two_rounds::<S, 0, I>(&mut working, &row);
                });
                target.outline_in_debug(#[inline(always)] || {
                    let first_two = newest;
                    newest = older.upper_half().add(small_sigma::<S, _, 1>(first_two));
                    w[I] = first_two.join_lower_halves(newest);
                    two_rounds::<S, 1, I>(&mut working, &row);
                    row[I] = w[I].add(four_words::<I>(isa, Scalar::as_bytes(k)));
                });
            });
        }
        unroll!(I in 0..4 {
            two_rounds::<S, 0, I>(&mut working, &row);
            two_rounds::<S, 1, I>(&mut working, &row);
        });
        working.add_to::<S>(state);
    });
}

/// Words `4 * I` to `4 * I + 3` of `bytes`.
#[inline(always)]
fn four_words<const I: usize>(isa: Avx2, bytes: &[u8]) -> Ymm<u64> {
    let chunks = [bytes.as_chunks().0[2 * I], bytes.as_chunks().0[2 * I + 1]];
    Ymm::load(isa, |half| chunks[half])
}

/// The next four words of the schedule, without their σ1 terms. `w` has the last sixteen words, with
/// the oldest in `w[I]`.
#[inline(always)]
fn older_terms<S: Sha2, const I: usize>(w: &[Ymm<u64>; 4]) -> Ymm<u64> {
    let (w16, w12) = (w[I], w[const { (I + 1) % 4 }]);
    let (w8, w4) = (w[const { (I + 2) % 4 }], w[const { (I + 3) % 4 }]);
    w16.add(small_sigma::<S, _, 0>(w16.shift_in_word(w12))).add(w8.shift_in_word(w4))
}

/// Runs the rounds whose words are in half 0 or 1 of `row[I]`.
#[inline(always)]
fn two_rounds<S: Sha2<Word = u64>, const HALF: usize, const I: usize>(
    working: &mut Working,
    row: &[Ymm<u64>; 4],
) {
    const { assert!(HALF < 2 && I < 4) };
    // SAFETY: `row` has that vector.
    unsafe { working.rounds::<S, HALF, I>(row.as_ptr()) };
}
