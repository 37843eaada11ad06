//! SHA-512 with its message schedule in AVX2, beside scalar rounds.
//!
//! A vector holds two schedule words of each of two blocks. The second block's rounds
//! find their schedule ready.

use core::arch::x86_64::*;
use core::mem::MaybeUninit;

use super::sha512_rounds::{Row, Working};
use super::{Avx2, byte_swap_order, store_chunk};
use crate::kernel::Kernel;
use crate::kernel::rounds::Sha512;
use crate::kernel::rounds::sha2::Sha2;

type Schedule = [MaybeUninit<Row>; 5];

impl Kernel<Sha512> for Avx2 {
    type State = [u64; 8];
    type Block = [u8; 128];
    // From 2 KiB up, glibc clears with `rep stosb`, which is slow to start.
    type Frame = [u8; 2032];
    type PairFrame = [u8; 3584];

    #[inline(always)]
    fn import(self, state: &[u64; 8]) -> [u64; 8] {
        *state
    }

    #[inline(always)]
    fn export(self, state: [u64; 8]) -> [u64; 8] {
        state
    }

    #[inline(always)]
    fn block_from_bytes(self, bytes: &[u8; 128]) -> [u8; 128] {
        *bytes
    }

    #[inline(always)]
    fn block_from_words(self, words: &[u64; 16]) -> [u8; 128] {
        let mut block: [u8; 128] = [0; 128];
        let chunks: &mut [[u8; 16]] = block.as_chunks_mut().0;
        unroll!(I in 0..8 {
            store_chunk(&mut chunks[I], [words[2 * I].swap_bytes(), words[2 * I + 1].swap_bytes()]);
        });
        block
    }

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [[u64; 8]; N], blocks: &[[u8; 128]; N]) {
        let mut schedule: Schedule = [MaybeUninit::uninit(); 5];
        // SAFETY: `self` proves the features, and the first call fills the schedule.
        unsafe {
            compress_first(&mut states[0], [&blocks[0], &blocks[N - 1]], &mut schedule);
            if N == 2 {
                compress_second(&mut states[N - 1], &schedule);
            }
        }
    }

    #[inline(always)]
    fn compress_all(self, state: &mut [u64; 8], blocks: &[[u8; 128]]) {
        let mut schedule: Schedule = [MaybeUninit::uninit(); 5];
        for pair in blocks.chunks(2) {
            // SAFETY: `self` proves the features, and the first call fills the schedule.
            unsafe {
                compress_first(state, [&pair[0], &pair[pair.len() - 1]], &mut schedule);
                if pair.len() == 2 {
                    compress_second(state, &schedule);
                }
            }
        }
    }
}

/// Schedules both blocks, and mixes the first into `state`.
#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2")]
fn compress_first(state: &mut [u64; 8], [first, second]: [&[u8; 128]; 2], rows: &mut Schedule) {
    let swap_bytes: __m256i = _mm256_broadcastsi128_si256(byte_swap_order::<u64>());
    let mut w: Row = [_mm256_setzero_si256(); 8];
    let mut row: *mut Row = rows.as_mut_ptr().cast();
    let mut working: Working = Working::new(state);
    // SAFETY: the loads stay within the blocks. `row` visits the five rows in turn, and
    // each is filled before the rounds read it.
    unsafe {
        let (first, second): (*const __m128i, *const __m128i) =
            (first.as_ptr().cast(), second.as_ptr().cast());
        unroll!(I in 0..8 {
            w[I] = _mm256_shuffle_epi8(_mm256_loadu2_m128i(second.add(I), first.add(I)), swap_bytes);
            (*row)[I] = _mm256_add_epi64(w[I], two_constants::<I>(&Sha512::K[0]));
        });
        for k in &Sha512::K[1..] {
            unroll!(I in 0..8 { working.rounds_and_schedule::<I>(row, &mut w, two_constants::<I>(k)) });
            row = row.add(1);
        }
        working.rounds::<0>(row);
    }
    working.add_to(state);
}

/// # Safety
/// [`compress_first`] must have filled `rows`.
#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2")]
unsafe fn compress_second(state: &mut [u64; 8], rows: &Schedule) {
    let mut working: Working = Working::new(state);
    for row in rows {
        // SAFETY: the features are enabled, and the caller vouches that the row is filled.
        unsafe { working.rounds::<1>(row.as_ptr()) };
    }
    working.add_to(state);
}

/// The constants of rounds `2 * I` and `2 * I + 1`, once for each block.
#[inline]
#[target_feature(enable = "avx2")]
fn two_constants<const I: usize>(k: &[u64; 16]) -> __m256i {
    // SAFETY: the slice has 16 bytes.
    _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(k[2 * I..][..2].as_ptr().cast()) })
}
