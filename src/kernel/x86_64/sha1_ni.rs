//! SHA-1 with the SHA extensions, which keep the first word in the highest lane.

use core::arch::asm;
use core::arch::x86_64::*;
use core::mem::transmute;

use super::ShaNi;
use crate::kernel::Kernel;
use crate::kernel::rounds::Sha1;

const REVERSE_WORDS: i32 = 0b00_01_10_11;

impl Kernel<Sha1> for ShaNi {
    /// ABCD, and E above three zeros.
    type State = [__m128i; 2];
    type Block = [__m128i; 4];
    type Frame = [u8; 208];
    type PairFrame = [u8; 384];

    #[inline(always)]
    fn import(self, state: &[u32; 8]) -> [__m128i; 2] {
        // SAFETY: `self` proves the features; both types are 32 plain bytes.
        unsafe {
            let [abcd, e]: [__m128i; 2] = transmute(*state);
            [_mm_shuffle_epi32(abcd, REVERSE_WORDS), _mm_slli_si128(e, 12)]
        }
    }

    #[inline(always)]
    fn export(self, [abcd, e]: [__m128i; 2]) -> [u32; 8] {
        // SAFETY: `self` proves the features; both types are 32 plain bytes.
        unsafe { transmute([_mm_shuffle_epi32(abcd, REVERSE_WORDS), _mm_srli_si128(e, 12)]) }
    }

    #[inline(always)]
    fn block_from_bytes(self, bytes: &[u8; 64]) -> [__m128i; 4] {
        // SAFETY: `self` proves the features; both types are 64 plain bytes.
        unsafe {
            let reverse_bytes: __m128i = _mm_set_epi64x(0x00010203_04050607, 0x08090a0b_0c0d0e0f);
            let mut block: [__m128i; 4] = transmute(*bytes);
            unroll!(I in 0..4 { block[I] = _mm_shuffle_epi8(block[I], reverse_bytes) });
            block
        }
    }

    #[inline(always)]
    fn block_from_words(self, words: &[u32; 16]) -> [__m128i; 4] {
        // SAFETY: `self` proves the features; both types are 64 plain bytes.
        unsafe {
            let mut block: [__m128i; 4] = transmute(*words);
            unroll!(I in 0..4 { block[I] = _mm_shuffle_epi32(block[I], REVERSE_WORDS) });
            block
        }
    }

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [[__m128i; 2]; N], blocks: &[[__m128i; 4]; N]) {
        let mut working: [[__m128i; 2]; N] = *states;
        let mut schedules: [[__m128i; 4]; N] = *blocks;
        // SAFETY: `self` proves the features.
        unsafe {
            unroll!(FUNCTION in 0..4 {
                unroll!(I in 0..5 {
                    unroll!(S in 0..2 {
                        if const { S < N } {
                            four_steps::<{ 5 * FUNCTION + I }, { FUNCTION as i32 }>(&mut working[S], &mut schedules[S]);
                        }
                    });
                    super::keep_abreast(&mut working);
                });
            });
            unroll!(S in 0..2 {
                if const { S < N } {
                    states[S][0] = _mm_add_epi32(states[S][0], working[S][0]);
                    states[S][1] = _mm_sha1nexte_epu32(working[S][1], states[S][1]);
                }
            });
        }
    }
}

/// Steps `4 * I` to `4 * I + 3`. `w` holds the last 16 words of the schedule.
///
/// After the first call, `e` holds the ABCD of four steps ago, which E derives from.
#[inline]
#[target_feature(enable = "sha,sse4.1")]
fn four_steps<const I: usize, const FUNCTION: i32>(
    [abcd, e]: &mut [__m128i; 2],
    w: &mut [__m128i; 4],
) {
    if const { I >= 4 } {
        // SAFETY: the features are enabled, and only the named registers are touched. As
        // intrinsics these would be three calls in a debug build.
        unsafe {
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
    }
    let scheduled: __m128i = match I {
        0 => _mm_add_epi32(*e, w[0]),
        _ => _mm_sha1nexte_epu32(*e, w[const { I % 4 }]),
    };
    *e = *abcd;
    *abcd = _mm_sha1rnds4_epu32::<FUNCTION>(*abcd, scheduled);
}
