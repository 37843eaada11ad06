//! SHA-256 with the SHA extensions.

use core::arch::x86_64::*;
use core::mem::transmute;

use super::ShaNi;
use crate::kernel::Kernel;
use crate::kernel::rounds::Sha256;
use crate::kernel::rounds::sha2::Sha2;

/// Exchanges the words within each 64-bit half.
const SWAP_NEIGHBOURS: i32 = 0b10_11_00_01;

impl Kernel<Sha256> for ShaNi {
    /// The words ABEF and CDGH, from the highest lane down.
    type State = [__m128i; 2];
    type Block = [__m128i; 4];
    type Frame = [u8; 208];
    type PairFrame = [u8; 384];

    #[inline(always)]
    fn import(self, state: &[u32; 8]) -> [__m128i; 2] {
        // SAFETY: `self` proves the features; both types are 32 plain bytes.
        unsafe {
            let [abcd, efgh]: [__m128i; 2] = transmute(*state);
            [
                _mm_shuffle_epi32(_mm_unpacklo_epi64(efgh, abcd), SWAP_NEIGHBOURS),
                _mm_shuffle_epi32(_mm_unpackhi_epi64(efgh, abcd), SWAP_NEIGHBOURS),
            ]
        }
    }

    #[inline(always)]
    fn export(self, [abef, cdgh]: [__m128i; 2]) -> [u32; 8] {
        // SAFETY: `self` proves the features; both types are 32 plain bytes.
        unsafe {
            let efab: __m128i = _mm_shuffle_epi32(abef, SWAP_NEIGHBOURS);
            let ghcd: __m128i = _mm_shuffle_epi32(cdgh, SWAP_NEIGHBOURS);
            transmute([_mm_unpackhi_epi64(efab, ghcd), _mm_unpacklo_epi64(efab, ghcd)])
        }
    }

    #[inline(always)]
    fn block_from_bytes(self, bytes: &[u8; 64]) -> [__m128i; 4] {
        // SAFETY: `self` proves the features; both types are 64 plain bytes.
        unsafe {
            let swap_bytes: __m128i = super::byte_swap_order::<u32>();
            let mut block: [__m128i; 4] = transmute(*bytes);
            unroll!(I in 0..4 { block[I] = _mm_shuffle_epi8(block[I], swap_bytes) });
            block
        }
    }

    #[inline(always)]
    fn block_from_words(self, words: &[u32; 16]) -> [__m128i; 4] {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute(*words) }
    }

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [[__m128i; 2]; N], blocks: &[[__m128i; 4]; N]) {
        let mut working: [[__m128i; 2]; N] = *states;
        let mut schedules: [[__m128i; 4]; N] = *blocks;
        // SAFETY: `self` proves the features.
        unsafe {
            unroll!(I in 0..16 {
                unroll!(S in 0..2 {
                    if const { S < N } {
                        four_rounds::<I>(&mut working[S], &mut schedules[S]);
                    }
                });
                super::keep_abreast(&mut working);
            });
            for (state, [abef, cdgh]) in states.iter_mut().zip(working) {
                *state = [_mm_add_epi32(state[0], abef), _mm_add_epi32(state[1], cdgh)];
            }
        }
    }
}

/// Rounds `4 * I` to `4 * I + 3`. `w` holds the last 16 words of the schedule.
#[inline]
#[target_feature(enable = "sha,sse4.1")]
fn four_rounds<const I: usize>([abef, cdgh]: &mut [__m128i; 2], w: &mut [__m128i; 4]) {
    if const { I >= 4 } {
        let newest: __m128i = w[const { (I + 3) % 4 }];
        let seven_back: __m128i = _mm_alignr_epi8(newest, w[const { (I + 2) % 4 }], 4);
        let oldest: __m128i = _mm_sha256msg1_epu32(w[const { I % 4 }], w[const { (I + 1) % 4 }]);
        w[const { I % 4 }] = _mm_sha256msg2_epu32(_mm_add_epi32(oldest, seven_back), newest);
    }
    // SAFETY: both types are 16 plain bytes.
    let k: __m128i = unsafe { transmute(const { Sha256::K[I / 4].as_chunks::<4>().0[I % 4] }) };
    let scheduled: __m128i = _mm_add_epi32(w[const { I % 4 }], k);
    *cdgh = _mm_sha256rnds2_epu32(*cdgh, *abef, scheduled);
    *abef = _mm_sha256rnds2_epu32(*abef, *cdgh, _mm_shuffle_epi32(scheduled, 0b11_10));
}
