//! SHA-1 with the SHA extensions, which keep the first word in the highest lane.

#![allow(unsafe_code)]

use core::arch::asm;

use super::Rounds;
use crate::cpu::x86::arch::*;
use crate::hash::merkle_damgard::Kernel;
use crate::simd::x86::{ShaNi, clear_upper_halves, keep_interleaved};
use crate::simd::{cast, unroll};

const REVERSE_WORDS: i32 = 0b00_01_10_11;

impl Kernel<Rounds> for ShaNi {
    /// The words ABCD, and a vector with E in its highest lane.
    type State = [__m128i; 2];

    #[inline(always)]
    fn import(self, state: &[u32; 8]) -> [__m128i; 2] {
        let [abcd, e] = cast(*state);
        // SAFETY: `self` proves the features.
        unsafe { [_mm_shuffle_epi32(abcd, REVERSE_WORDS), _mm_slli_si128(e, 12)] }
    }

    #[inline(always)]
    fn export(self, [abcd, e]: [__m128i; 2]) -> [u32; 8] {
        // SAFETY: `self` proves the features.
        unsafe { cast([_mm_shuffle_epi32(abcd, REVERSE_WORDS), _mm_srli_si128(e, 12)]) }
    }

    #[inline(always)]
    fn export_ordered(self, state: [__m128i; 2]) -> [u32; 8] {
        self.swap_bytes(Kernel::<Rounds>::export(self, state))
    }

    #[inline(always)]
    fn append(self, block: &mut [u8; 64], offset: usize, bytes: &[u8]) {
        self.insert(block, offset, bytes);
    }

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [[__m128i; 2]; N], blocks: &[[u8; 64]; N]) {
        // SAFETY: `self` proves the features.
        unsafe {
            let reverse_bytes = _mm_set_epi64x(0x00010203_04050607, 0x08090a0b_0c0d0e0f);
            let mut schedules: [[__m128i; 4]; N] = cast(*blocks);
            for w in &mut schedules {
                unroll!(I in 0..4 { w[I] = _mm_shuffle_epi8(w[I], reverse_bytes) });
            }
            clear_upper_halves(states, &mut schedules);
            let mut working = *states;
            unroll!(FUNCTION in 0..4 {
                unroll!(I in 0..5 {
                    unroll!(S in 0..2 {
                        if const { S < N } {
                            four_steps::<{ 5 * FUNCTION + I }, { FUNCTION as i32 }>(&mut working[S], &mut schedules[S]);
                        }
                    });
                    keep_interleaved(&mut working);
                });
            });
            unroll!(S in 0..2 {
                if const { S < N } {
                    states[S][0] = _mm_add_epi32(states[S][0], working[S][0]);
                    states[S][1] = _mm_sha1nexte_epu32(working[S][1], states[S][1]);
                }
            });
            clear_upper_halves(states, &mut schedules);
        }
    }
}

/// Steps `4 * I` to `4 * I + 3`. `w` holds the last 16 words of the schedule.
///
/// After the first call, `e` holds the ABCD of four steps ago, which E derives from.
///
/// # Safety
/// The CPU must have [`ShaNi`].
#[inline(always)]
#[allow(unsafe_op_in_unsafe_fn, reason = "each line needs only what the caller vouches for")]
unsafe fn four_steps<const I: usize, const FUNCTION: i32>(
    [abcd, e]: &mut [__m128i; 2],
    w: &mut [__m128i; 4],
) {
    if const { I >= 4 } {
        // As intrinsics these would be three calls in a debug build.
        asm!(
            "sha1msg1 {w16}, {w12}",
            "pxor {w16}, {w8}",
            "sha1msg2 {w16}, {w4}",
            w16 = inout(xmm_reg) w[const { I % 4 }],
            w12 = in(xmm_reg) w[const { (I + 1) % 4 }],
            w8 = in(xmm_reg) w[const { (I + 2) % 4 }],
            w4 = in(xmm_reg) w[const { (I + 3) % 4 }],
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    let scheduled = match I {
        0 => _mm_add_epi32(*e, w[0]),
        _ => _mm_sha1nexte_epu32(*e, w[const { I % 4 }]),
    };
    *e = *abcd;
    *abcd = _mm_sha1rnds4_epu32::<FUNCTION>(*abcd, scheduled);
}
