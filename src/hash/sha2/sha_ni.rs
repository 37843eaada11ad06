//! SHA-256 with the SHA extensions.

#![allow(unsafe_code)]

use super::rounds::Sha2;
use super::sha256::Rounds256;
use crate::cpu::x86::arch::*;
use crate::hash::merkle_damgard::Kernel;
use crate::simd::x86::{ShaNi, byte_swap_order, clear_upper_halves, keep_interleaved};
use crate::simd::{cast, unroll};

/// Exchanges the words within each 64-bit half.
const SWAP_NEIGHBOURS: i32 = 0b10_11_00_01;

impl Kernel<Rounds256> for ShaNi {
    /// The words ABEF and CDGH, from the highest lane down.
    type State = [__m128i; 2];

    #[inline(always)]
    fn import(self, state: &[u32; 8]) -> [__m128i; 2] {
        // SAFETY: `self` proves the features.
        unsafe {
            let [abcd, efgh] = cast(*state);
            [
                _mm_shuffle_epi32(_mm_unpacklo_epi64(efgh, abcd), SWAP_NEIGHBOURS),
                _mm_shuffle_epi32(_mm_unpackhi_epi64(efgh, abcd), SWAP_NEIGHBOURS),
            ]
        }
    }

    #[inline(always)]
    fn export(self, [abef, cdgh]: [__m128i; 2]) -> [u32; 8] {
        // SAFETY: `self` proves the features.
        unsafe {
            let efab = _mm_shuffle_epi32(abef, SWAP_NEIGHBOURS);
            let ghcd = _mm_shuffle_epi32(cdgh, SWAP_NEIGHBOURS);
            cast([_mm_unpackhi_epi64(efab, ghcd), _mm_unpacklo_epi64(efab, ghcd)])
        }
    }

    #[inline(always)]
    fn export_ordered(self, state: [__m128i; 2]) -> [u32; 8] {
        self.swap_bytes(Kernel::<Rounds256>::export(self, state))
    }

    #[inline(always)]
    fn append(self, block: &mut [u8; 64], offset: usize, bytes: &[u8]) {
        self.insert(block, offset, bytes);
    }

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [[__m128i; 2]; N], blocks: &[[u8; 64]; N]) {
        // SAFETY: `self` proves the features.
        unsafe {
            let mut schedules: [[__m128i; 4]; N] = cast(*blocks);
            for w in &mut schedules {
                unroll!(I in 0..4 { w[I] = _mm_shuffle_epi8(w[I], const { byte_swap_order::<u32>() }) });
            }
            clear_upper_halves(states, &mut schedules);
            let mut working = *states;
            unroll!(I in 0..16 {
                unroll!(S in 0..2 {
                    if const { S < N } {
                        four_rounds::<I>(&mut working[S], &mut schedules[S]);
                    }
                });
                keep_interleaved(&mut working);
            });
            for (state, [abef, cdgh]) in states.iter_mut().zip(working) {
                *state = [_mm_add_epi32(state[0], abef), _mm_add_epi32(state[1], cdgh)];
            }
            clear_upper_halves(states, &mut schedules);
        }
    }
}

/// Rounds `4 * I` to `4 * I + 3`. `w` holds the last 16 words of the schedule.
///
/// # Safety
/// The CPU must have [`ShaNi`].
#[inline(always)]
#[allow(unsafe_op_in_unsafe_fn, reason = "each line needs only what the caller vouches for")]
unsafe fn four_rounds<const I: usize>([abef, cdgh]: &mut [__m128i; 2], w: &mut [__m128i; 4]) {
    if const { I >= 4 } {
        let newest = w[const { (I + 3) % 4 }];
        let seven_back = _mm_alignr_epi8(newest, w[const { (I + 2) % 4 }], 4);
        let oldest = _mm_sha256msg1_epu32(w[const { I % 4 }], w[const { (I + 1) % 4 }]);
        w[const { I % 4 }] = _mm_sha256msg2_epu32(_mm_add_epi32(oldest, seven_back), newest);
    }
    let k = const { cast(Rounds256::K[I / 4].as_chunks::<4>().0[I % 4]) };
    let scheduled = _mm_add_epi32(w[const { I % 4 }], k);
    *cdgh = _mm_sha256rnds2_epu32(*cdgh, *abef, scheduled);
    *abef = _mm_sha256rnds2_epu32(*abef, *cdgh, _mm_shuffle_epi32(scheduled, 0b11_10));
}
