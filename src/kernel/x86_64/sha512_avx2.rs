//! SHA-512 with its message schedule in AVX2, beside scalar rounds.
//!
//! A vector holds two schedule words of each of two blocks. The second block's rounds
//! find their schedule ready.

use core::mem::{MaybeUninit, transmute};

use super::Avx2;
use super::avx2::Ymm;
use crate::kernel::lanes::Register;
use crate::kernel::rounds::Sha512;
use crate::kernel::rounds::sha2::{Sha2, round, schedule};
use crate::kernel::{Kernel, Word, store_chunk};

/// Sixteen schedule words plus their constants: `[pair of rounds][block][round]`.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Row([[[u64; 2]; 2]; 8]);

type Schedule = [MaybeUninit<Row>; 5];

impl Kernel<Sha512> for Avx2 {
    type State = [u64; 8];
    type Block = [u8; 128];
    type Frame = [u8; 3072];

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
            compress_first(self, &mut states[0], [&blocks[0], &blocks[N - 1]], &mut schedule);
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
                compress_first(self, state, [&pair[0], &pair[pair.len() - 1]], &mut schedule);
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
fn compress_first(isa: Avx2, state: &mut [u64; 8], blocks: [&[u8; 128]; 2], rows: &mut Schedule) {
    let mut w: [Ymm<u64>; 8] = [Ymm::zero(isa); 8];
    let mut row: *mut Row = rows.as_mut_ptr().cast();
    let mut working: [u64; 8] = *state;
    // SAFETY: the loads stay within the blocks. `row` visits the five rows in turn, and
    // each entry is written before it is read.
    unsafe {
        unroll!(I in 0..8 {
            w[I] = Ymm::load(isa, |block| blocks[block].as_ptr().add(16 * I)).swap_bytes();
            (*row).0[I] = add_constants(isa, w[I], &Sha512::K[0], I);
        });
        for k in &Sha512::K[1..] {
            unroll!(I in 0..8 {
                let w15: Ymm<u64> = w[I].straddle(w[const { (I + 1) % 8 }]);
                let w7: Ymm<u64> = w[const { (I + 4) % 8 }].straddle(w[const { (I + 5) % 8 }]);
                w[I] = schedule::<Sha512, _>(w[I], w15, w7, w[const { (I + 7) % 8 }]);
                (*row.add(1)).0[I] = add_constants(isa, w[I], k, I);
                two_rounds(&mut working, &raw const (*row).0[I][0]);
            });
            row = row.add(1);
        }
        unroll!(I in 0..8 { two_rounds(&mut working, &raw const (*row).0[I][0]) });
    }
    unroll!(I in 0..8 { state[I] = state[I].add(working[I]).pin() });
}

/// # Safety
/// [`compress_first`] must have filled `rows`.
#[inline(never)]
#[target_feature(enable = "avx2,bmi1,bmi2")]
unsafe fn compress_second(state: &mut [u64; 8], rows: &Schedule) {
    let mut working: [u64; 8] = *state;
    for row in rows {
        // SAFETY: the caller vouches that the row is filled.
        unroll!(I in 0..8 { unsafe { two_rounds(&mut working, &raw const (*row.as_ptr()).0[I][1]) } });
    }
    unroll!(I in 0..8 { state[I] = state[I].add(working[I]).pin() });
}

#[inline]
#[target_feature(enable = "avx2")]
fn add_constants(isa: Avx2, words: Ymm<u64>, k: &[u64; 16], pair: usize) -> [[u64; 2]; 2] {
    let constants: &[u64] = &k[2 * pair..][..2];
    // SAFETY: `constants` has 16 bytes, and a vector is 32 plain bytes.
    unsafe { transmute(words.add(Ymm::load(isa, |_| constants.as_ptr().cast()))) }
}

/// # Safety
/// `scheduled` must be readable and filled.
#[inline(always)]
unsafe fn two_rounds(working: &mut [u64; 8], scheduled: *const [u64; 2]) {
    unroll!(I in 0..2 {
        // SAFETY: the caller vouches for the pointer. The read is volatile because the
        // optimizer would extract the word from its vector, which is slower.
        round::<Sha512, u64>(working, unsafe { (&raw const (*scheduled)[I]).read_volatile() });
    });
}
