//! SHA-512 with the Armv8.2 instructions.

use core::arch::aarch64::*;
use core::mem::transmute;

use super::ArmSha3;
use crate::kernel::Kernel;
use crate::kernel::rounds::Sha512;
use crate::kernel::rounds::sha2::Sha2;

impl Kernel<Sha512> for ArmSha3 {
    type Frame = [u8; 1024];
    type PairFrame = [u8; 2048];

    natural_layout!(Sha512, uint64x2_t, state: 4, block: 8);

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [Self::State; N], blocks: &[Self::Block; N]) {
        let mut working: [Self::State; N] = *states;
        let mut schedules: [Self::Block; N] = *blocks;
        // SAFETY: `self` proves the features.
        unsafe {
            for (lap, k) in Sha512::K.iter().enumerate() {
                unroll!(I in 0..8 {
                    unroll!(S in 0..2 {
                        if const { S < N } {
                            two_rounds::<I>(&mut working[S], &mut schedules[S], k, lap > 0);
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

/// Rounds `2 * I` and `2 * I + 1` of a lap of 16. `w` holds the last 16 words of the schedule.
#[inline]
#[target_feature(enable = "sha3")]
fn two_rounds<const I: usize>(
    state: &mut [uint64x2_t; 4],
    w: &mut [uint64x2_t; 8],
    k: &[u64; 16],
    extend: bool,
) {
    if extend {
        let seven_back: uint64x2_t = vextq_u64(w[(I + 4) % 8], w[(I + 5) % 8], 1);
        w[I] = vsha512su1q_u64(vsha512su0q_u64(w[I], w[(I + 1) % 8]), w[(I + 7) % 8], seven_back);
    }
    // SAFETY: both types are 16 plain bytes.
    let k: uint64x2_t = unsafe { transmute([k[2 * I], k[2 * I + 1]]) };
    let scheduled: uint64x2_t = vaddq_u64(w[I], k);
    let [ab, cd, ef, gh]: [uint64x2_t; 4] = *state;
    let sums: uint64x2_t = vaddq_u64(gh, vextq_u64(scheduled, scheduled, 1));
    let t1: uint64x2_t = vsha512hq_u64(sums, vextq_u64(ef, gh, 1), vextq_u64(cd, ef, 1));
    *state = [vsha512h2q_u64(t1, cd, ab), ab, vaddq_u64(cd, t1), ef];
}
