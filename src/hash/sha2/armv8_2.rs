//! SHA-512 with the Armv8.2 instructions.

#![allow(unsafe_code)]

use core::arch::aarch64::*;

use super::rounds::Sha2;
use super::sha512::Rounds512;
use crate::hash::merkle_damgard::Kernel;
use crate::simd::aarch64::ArmSha3;
use crate::simd::{cast, inline_methods, unroll};

impl Kernel<Rounds512> for ArmSha3 {
    type State = [uint64x2_t; 4];

    inline_methods! {
        fn import(self, state: &[u64; 8]) -> Self::State = cast(*state);
        fn export(self, state: Self::State) -> [u64; 8] = cast(state);
    }

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [Self::State; N], blocks: &[[u8; 128]; N]) {
        let (mut working, mut schedules) = (*states, cast::<_, [[uint64x2_t; 8]; N]>(*blocks));
        // SAFETY: `self` proves the features.
        unsafe {
            for w in schedules.as_flattened_mut() {
                *w = vreinterpretq_u64_u8(vrev64q_u8(vreinterpretq_u8_u64(*w)));
            }
            for (group, k) in Rounds512::K.iter().enumerate() {
                unroll!(I in 0..8 {
                    unroll!(S in 0..2 {
                        if const { S < N } {
                            two_rounds::<I>(&mut working[S], &mut schedules[S], k, group > 0);
                        }
                    });
                });
            }
            for (state, working) in states.iter_mut().zip(working) {
                unroll!(I in 0..4 { state[I] = vaddq_u64(state[I], working[I]) });
            }
        }
    }
}

/// Rounds `2 * I` and `2 * I + 1` of a group of 16. `w` holds the last 16 words of the schedule.
#[inline]
#[target_feature(enable = "sha3")]
fn two_rounds<const I: usize>(
    state: &mut [uint64x2_t; 4],
    w: &mut [uint64x2_t; 8],
    k: &[u64; 16],
    extend: bool,
) {
    if extend {
        let seven_back = vextq_u64(w[(I + 4) % 8], w[(I + 5) % 8], 1);
        w[I] = vsha512su1q_u64(vsha512su0q_u64(w[I], w[(I + 1) % 8]), w[(I + 7) % 8], seven_back);
    }
    let scheduled = vaddq_u64(w[I], cast([k[2 * I], k[2 * I + 1]]));
    let [ab, cd, ef, gh] = *state;
    let sums = vaddq_u64(gh, vextq_u64(scheduled, scheduled, 1));
    let t1 = vsha512hq_u64(sums, vextq_u64(ef, gh, 1), vextq_u64(cd, ef, 1));
    *state = [vsha512h2q_u64(t1, cd, ab), ab, vaddq_u64(cd, t1), ef];
}
