//! SHA-1 with the Armv8 instructions.

#![allow(unsafe_code)]

use core::arch::aarch64::*;
use core::arch::asm;

use super::{K, Rounds};
use crate::hash::merkle_damgard::Kernel;
use crate::simd::aarch64::ArmSha2;
use crate::simd::{cast, inline_methods, unroll};

impl Kernel<Rounds> for ArmSha2 {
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
            unroll!(FUNCTION in 0..4 {
                unroll!(I in 0..5 {
                    unroll!(S in 0..2 {
                        if const { S < N } {
                            four_steps::<{ 5 * FUNCTION + I }>(&mut working[S], &mut schedules[S]);
                        }
                    });
                });
            });
            for (state, [abcd, e]) in states.iter_mut().zip(working) {
                *state = [vaddq_u32(state[0], abcd), vaddq_u32(state[1], e)];
            }
        }
    }
}

/// Steps `4 * I` to `4 * I + 3`. `w` holds the last 16 words of the schedule, and the
/// state's second vector holds E in its first lane.
#[inline]
#[target_feature(enable = "sha2")]
fn four_steps<const I: usize>(state: &mut [uint32x4_t; 2], w: &mut [uint32x4_t; 4]) {
    if const { I >= 4 } {
        let older = vsha1su0q_u32(w[I % 4], w[(I + 1) % 4], w[(I + 2) % 4]);
        w[I % 4] = vsha1su1q_u32(older, w[(I + 3) % 4]);
    }
    let scheduled = vaddq_u32(w[I % 4], vdupq_n_u32(K[I / 5]));
    // The intrinsics take E as an integer, which would move it out of the vector registers and back.
    macro_rules! steps {
        ($instruction:literal) => {
            asm!(
                "sha1h {next_e:s}, {abcd:s}",
                concat!($instruction, " {abcd:q}, {e:s}, {scheduled:v}.4s"),
                e = in(vreg) state[1], scheduled = in(vreg) scheduled,
                abcd = inout(vreg) state[0], next_e = out(vreg) state[1],
                options(pure, nomem, nostack, preserves_flags),
            )
        };
    }
    // SAFETY: the function has the feature, and the assembly uses only its operands.
    unsafe {
        match I / 5 {
            0 => steps!("sha1c"),
            2 => steps!("sha1m"),
            _ => steps!("sha1p"),
        }
    }
}
