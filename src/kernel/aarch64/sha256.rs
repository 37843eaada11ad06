//! SHA-256 with the Armv8 instructions.

use core::arch::aarch64::*;
use core::mem::transmute;

use super::ArmSha2;
use crate::kernel::Kernel;
use crate::kernel::rounds::Sha256;
use crate::kernel::rounds::sha2::Sha2;

impl Kernel<Sha256> for ArmSha2 {
    type Frame = [u8; 512];
    type PairFrame = [u8; 768];

    natural_layout!(Sha256, uint32x4_t, state: 2, block: 4);

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [Self::State; N], blocks: &[Self::Block; N]) {
        let mut working: [Self::State; N] = *states;
        let mut schedules: [Self::Block; N] = *blocks;
        // SAFETY: `self` proves the features.
        unsafe {
            unroll!(I in 0..16 {
                unroll!(S in 0..2 {
                    if const { S < N } {
                        four_rounds::<I>(&mut working[S], &mut schedules[S]);
                    }
                });
            });
            for (state, [abcd, efgh]) in states.iter_mut().zip(working) {
                *state = [vaddq_u32(state[0], abcd), vaddq_u32(state[1], efgh)];
            }
        }
    }
}

/// Rounds `4 * I` to `4 * I + 3`. `w` holds the last 16 words of the schedule.
#[inline]
#[target_feature(enable = "sha2")]
fn four_rounds<const I: usize>(state: &mut [uint32x4_t; 2], w: &mut [uint32x4_t; 4]) {
    if const { I >= 4 } {
        let older: uint32x4_t = vsha256su0q_u32(w[I % 4], w[(I + 1) % 4]);
        w[I % 4] = vsha256su1q_u32(older, w[(I + 2) % 4], w[(I + 3) % 4]);
    }
    // SAFETY: both types are 16 plain bytes.
    let k: uint32x4_t = unsafe { transmute(const { Sha256::K[I / 4].as_chunks::<4>().0[I % 4] }) };
    let scheduled: uint32x4_t = vaddq_u32(w[I % 4], k);
    let [abcd, efgh]: [uint32x4_t; 2] = *state;
    *state = [vsha256hq_u32(abcd, efgh, scheduled), vsha256h2q_u32(efgh, abcd, scheduled)];
}
