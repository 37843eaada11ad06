//! SHA-256 with the Armv8 instructions.

#![allow(unsafe_code)]

use core::arch::aarch64::*;
use core::arch::asm;

use super::constants::K256;
use super::sha256::Rounds256;
use crate::hash::merkle_damgard::Kernel;
use crate::simd::aarch64::ArmSha2;
use crate::simd::{cast, hide_table, inline_methods, unroll};

impl Kernel<Rounds256> for ArmSha2 {
    type State = [uint32x4_t; 2];

    inline_methods! {
        fn import(self, state: &[u32; 8]) -> Self::State = cast(*state);
        fn export(self, state: Self::State) -> [u32; 8] = cast(state);
    }

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [Self::State; N], blocks: &[[u8; 64]; N]) {
        let (mut working, mut schedules) = (*states, cast::<_, [[uint32x4_t; 4]; N]>(*blocks));
        // SAFETY: `self` proves the features.
        unsafe {
            for w in schedules.as_flattened_mut() {
                *w = vreinterpretq_u32_u8(vrev32q_u8(vreinterpretq_u8_u32(*w)));
            }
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
        let older = vsha256su0q_u32(w[I % 4], w[(I + 1) % 4]);
        w[I % 4] = vsha256su1q_u32(older, w[(I + 2) % 4], w[(I + 3) % 4]);
    }
    let k = cast(hide_table(&K256).as_chunks::<4>().0[I]);
    let scheduled = vaddq_u32(w[I % 4], k);
    // Each instruction overwrites its first operand, and the second needs the old ABCD. Given
    // intrinsics, the compiler runs `sha256h` on the copy, so the next rounds wait for a `mov` too.
    // SAFETY: the function has the feature, and the assembly uses only its operands.
    unsafe {
        asm!(
            "mov {old_abcd:v}.16b, {abcd:v}.16b",
            "sha256h {abcd:q}, {efgh:q}, {scheduled:v}.4s",
            "sha256h2 {efgh:q}, {old_abcd:q}, {scheduled:v}.4s",
            abcd = inout(vreg) state[0], efgh = inout(vreg) state[1],
            scheduled = in(vreg) scheduled, old_abcd = out(vreg) _,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
}
