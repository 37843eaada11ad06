//! SHA-2's scalar rounds, with the steps of a vector message schedule woven in.
//!
//! This restates the shared rounds, and in assembly: the order of the instructions decides
//! their speed. On Zen 3 this order takes 6 cycles a round, with or without the schedule,
//! and the compiler's takes 8 to 9.

#![allow(unsafe_code)]

use core::arch::asm;
use core::arch::x86_64::{__m256i, _mm256_set_epi64x};
use core::marker::PhantomData;

use super::rounds::Sha2;
use crate::hash::merkle_damgard::State;
use crate::simd::{Scalar, Word, unroll};

/// A row is sixteen schedule words plus their constants, for two blocks. Each vector holds 16
/// bytes of the first block's, then 16 of the second's.
pub(super) const fn vectors_in_row<S: Sha2>() -> usize {
    size_of::<S::Word>()
}

/// The working variables a to h, and b XOR c, which each round leaves for the next.
pub(super) struct Working<S>([u64; 8], u64, PhantomData<S>);

/// An instruction on registers of the width that the modifier `$w` names.
macro_rules! op {
    ($w:literal, $name:ident $to:ident $(, $from:ident)? $(; $last:literal)?) => {
        concat!(
            stringify!($name), " {", stringify!($to), $w, "}",
            $(", {", stringify!($from), $w, "}",)? $(", ", $last)?
        )
    };
}

/// One round on the word at `$offset` from `$row`. Twelve more instructions may be
/// given, with their operands, to go between the round's.
macro_rules! round {
    ($w:literal, $working:expr, $row:expr, $offset:expr) => {
        round!($w, $working, $row, $offset, ["", "", "", "", "", "", "", "", "", "", "", ""],)
    };
    (
        $w:literal, $working:expr, $row:expr, $offset:expr,
        [$v0:tt, $v1:tt, $v2:tt, $v3:tt, $v4:tt, $v5:tt, $v6:tt, $v7:tt, $v8:tt, $v9:tt, $v10:tt, $v11:tt],
        $($operands:tt)*
    ) => {{
        let Working([a, b, c, mut d, e, f, g, mut h], b_xor_c, _) = *$working;
        let a_xor_b: u64;
        asm!(
            op!($w, add h; "[{row} + {offset}]"), $v0,
            op!($w, rorx x, e; "{e0}"),
            op!($w, rorx y, e; "{e2}"), $v1, $v2,
            op!($w, rorx z, e; "{e1}"),
            op!($w, xor x, z),
            // Ch's two halves share no bit, so they can be added apart.
            concat!(op!($w, andn z, e), ", {g", $w, "}"),
            op!($w, add h, z), $v3,
            op!($w, mov z, f),
            op!($w, and z, e), $v4,
            op!($w, add h, z),
            op!($w, xor x, y), // Σ1(e)
            op!($w, add h, x), // T1
            op!($w, add d, h), $v5, $v6,
            op!($w, mov z, a), $v7,
            op!($w, rorx y, a; "{a1}"), $v8,
            op!($w, rorx x, a; "{a0}"),
            op!($w, xor x, y),
            op!($w, xor z, b), $v9,
            op!($w, and majority, z), $v10,
            op!($w, xor majority, b), $v11,
            op!($w, add h, majority),
            op!($w, rorx y, a; "{a2}"),
            op!($w, xor x, y), // Σ0(a)
            op!($w, add h, x),
            a = in(reg) a, b = in(reg) b, d = inout(reg) d,
            e = in(reg) e, f = in(reg) f, g = in(reg) g, h = inout(reg) h,
            majority = inout(reg) b_xor_c => _,
            x = out(reg) _, y = out(reg) _, z = out(reg) a_xor_b,
            // Widened, because a pointer fills only half of the register on x32.
            row = in(reg) $row.expose_provenance() as u64, offset = const $offset,
            a0 = const S::BIG_SIGMA[0][0], a1 = const S::BIG_SIGMA[0][1], a2 = const S::BIG_SIGMA[0][2],
            e0 = const S::BIG_SIGMA[1][0], e1 = const S::BIG_SIGMA[1][1], e2 = const S::BIG_SIGMA[1][2],
            $($operands)*
            options(nostack),
        );
        ($working.0, $working.1) = ([h, a, b, c, d, e, f, g], a_xor_b);
    }};
}

impl<S: Sha2> Working<S> {
    #[inline(always)]
    pub(super) fn new(state: &State<S>) -> Self {
        let mut words = [0; 8];
        unroll!(I in 0..8 { words[I] = state[I].into() });
        Self(words, words[1] ^ words[2], PhantomData)
    }

    #[inline(always)]
    pub(super) fn add_to(self, state: &mut State<S>) {
        // Pinned, or the optimizer would gather the words into vectors to add them.
        unroll!(I in 0..8 { state[I] = state[I].add(Scalar::from_u64(self.0[I])).pin() });
    }

    /// Sixteen rounds of block 0 or 1.
    ///
    /// # Safety
    /// The CPU must have BMI1 and BMI2, and `row` must be filled.
    #[inline(always)]
    pub(super) unsafe fn rounds<const BLOCK: usize>(&mut self, row: *const __m256i) {
        // SAFETY: the caller vouches for the instructions and the row.
        unroll!(I in 0..16 { unsafe { self.round::<BLOCK, I>(row) } });
    }

    #[inline(always)]
    unsafe fn round<const BLOCK: usize, const I: usize>(&mut self, row: *const __m256i) {
        // SAFETY: as for `rounds`, and the word is in the row.
        unsafe {
            if const { size_of::<S::Word>() == 4 } {
                round!(":e", self, row, 32 * (I / 4) + 16 * BLOCK + 4 * (I % 4));
            } else {
                round!(":r", self, row, 32 * (I / 2) + 16 * BLOCK + 8 * (I % 2));
            }
        }
    }

    /// Block 0's rounds on vector `I` of `row`. Meanwhile moves `w[I]` on by sixteen words,
    /// and stores it plus `k` in the next row.
    ///
    /// # Safety
    /// The CPU must have AVX2, BMI1 and BMI2. `row` must be filled, and followed by another.
    #[inline(always)]
    pub(super) unsafe fn rounds_and_schedule<const I: usize>(
        &mut self,
        row: *mut __m256i,
        w: &mut [__m256i; 8],
        k: __m256i,
    ) {
        // SAFETY: the caller vouches for all.
        unsafe {
            if const { size_of::<S::Word>() == 4 } {
                self.four_of_sha256::<I>(row, w, k);
            } else {
                self.two_of_sha512::<I>(row, w, k);
            }
        }
    }

    /// Words 2 and 3 need words 0 and 1, so σ1 runs twice. With each word twice in 64 bits,
    /// one shift rotates it.
    #[inline]
    #[target_feature(enable = "avx2,bmi1,bmi2")]
    unsafe fn four_of_sha256<const I: usize>(
        &mut self,
        row: *mut __m256i,
        w: &mut [__m256i; 8],
        k: __m256i,
    ) {
        let (even_words, mut next) = (0x0b0a0908_03020100, w[I]);
        let newest = w[const { (I + 3) % 4 }];
        // Carried from one round to the next.
        let (mut operand, mut sigma): (__m256i, __m256i);
        // SAFETY: the features are enabled. The reads are within `row`, and the
        // write is within the next row.
        unsafe {
            round!(
                ":e", self, row, 32 * I,
                [
                    "vpalignr {w15}, {w12}, {next}, 4",
                    "vpalignr {t}, {w4}, {w8}, 4", // w7
                    "",
                    "vpaddd {next}, {next}, {t}",
                    "vpsrld {sigma}, {w15}, 3",
                    "vpsrld {t}, {w15}, 7",
                    "",
                    "vpxor {sigma}, {sigma}, {t}",
                    "vpslld {t}, {w15}, 25",
                    "",
                    "vpxor {sigma}, {sigma}, {t}",
                    ""
                ],
                next = inout(ymm_reg) next,
                w12 = in(ymm_reg) w[const { (I + 1) % 4 }],
                w8 = in(ymm_reg) w[const { (I + 2) % 4 }],
                w4 = in(ymm_reg) newest,
                w15 = out(ymm_reg) operand, sigma = out(ymm_reg) sigma, t = out(ymm_reg) _,
            );
            round!(
                ":e", self, row, 32 * I + 4,
                [
                    "vpsrld {t}, {w15}, 18",
                    "vpslld {w15}, {w15}, 14",
                    "",
                    "vpxor {sigma}, {sigma}, {t}",
                    "vpxor {sigma}, {sigma}, {w15}", // σ0(w15)
                    "vpaddd {next}, {next}, {sigma}",
                    "",
                    "vpshufd {w15}, {w4}, 0xfa", // w2, each word twice
                    "vpsrld {sigma}, {w15}, 10",
                    "",
                    "vpsrlq {t}, {w15}, 17",
                    "vpxor {sigma}, {sigma}, {t}"
                ],
                next = inout(ymm_reg) next, w4 = in(ymm_reg) newest,
                w15 = inout(ymm_reg) operand, sigma = inout(ymm_reg) sigma, t = out(ymm_reg) _,
            );
            round!(
                ":e", self, row, 32 * I + 8,
                [
                    "vpsrlq {t}, {w2}, 19",
                    "vpxor {sigma}, {sigma}, {t}",
                    "",
                    "vpshufb {sigma}, {sigma}, {to_low}", // σ1(w2)
                    "vpaddd {next}, {next}, {sigma}",
                    "vpshufd {w2}, {next}, 0x50",
                    "",
                    "vpsrld {sigma}, {w2}, 10",
                    "vpsrlq {t}, {w2}, 17",
                    "",
                    "vpxor {sigma}, {sigma}, {t}",
                    ""
                ],
                next = inout(ymm_reg) next,
                to_low = in(ymm_reg) _mm256_set_epi64x(-1, even_words, -1, even_words),
                w2 = inout(ymm_reg) operand, sigma = inout(ymm_reg) sigma, t = out(ymm_reg) _,
            );
            round!(
                ":e", self, row, 32 * I + 12,
                [
                    "vpsrlq {w2}, {w2}, 19",
                    "vpxor {sigma}, {sigma}, {w2}",
                    "",
                    "vpshufb {sigma}, {sigma}, {to_high}", // σ1(w2)
                    "",
                    "vpaddd {next}, {next}, {sigma}",
                    "",
                    "",
                    "vpaddd {sigma}, {next}, {k}",
                    "",
                    "",
                    "vmovdqa [{row} + {slot}], {sigma}"
                ],
                next = inout(ymm_reg) next, k = in(ymm_reg) k, slot = const 32 * (4 + I),
                to_high = in(ymm_reg) _mm256_set_epi64x(even_words, -1, even_words, -1),
                w2 = inout(ymm_reg) operand => _, sigma = inout(ymm_reg) sigma => _,
            );
        }
        w[I] = next;
    }

    #[inline]
    #[target_feature(enable = "avx2,bmi1,bmi2")]
    unsafe fn two_of_sha512<const I: usize>(
        &mut self,
        row: *mut __m256i,
        w: &mut [__m256i; 8],
        k: __m256i,
    ) {
        let (low, high) = (0x00070605_04030201, 0x080f0e0d_0c0b0a09);
        let mut next = w[I];
        // SAFETY: the features are enabled. The reads are within `row`, and the
        // write is within the next row.
        unsafe {
            round!(
                ":r", self, row, 32 * I,
                [
                    "vpalignr {w15}, {w14}, {next}, 8",
                    "vpalignr {t}, {w6}, {w8}, 8", // w7
                    "vpsrlq {sigma}, {w15}, 1",
                    "vpsllq {u}, {w15}, 63",
                    "vpaddq {next}, {next}, {t}",
                    "vpor {sigma}, {sigma}, {u}",
                    "vpshufb {u}, {w15}, {rotate_8}",
                    "vpsrlq {w15}, {w15}, 7",
                    "vpxor {sigma}, {sigma}, {u}",
                    "vpxor {sigma}, {sigma}, {w15}", // σ0(w15)
                    "vpaddq {next}, {next}, {sigma}",
                    ""
                ],
                next = inout(ymm_reg) next,
                w14 = in(ymm_reg) w[const { (I + 1) % 8 }],
                w8 = in(ymm_reg) w[const { (I + 4) % 8 }],
                w6 = in(ymm_reg) w[const { (I + 5) % 8 }],
                rotate_8 = in(ymm_reg) _mm256_set_epi64x(high, low, high, low),
                w15 = out(ymm_reg) _, sigma = out(ymm_reg) _, t = out(ymm_reg) _, u = out(ymm_reg) _,
            );
            round!(
                ":r", self, row, 32 * I + 8,
                [
                    "vpsrlq {sigma}, {w2}, 19",
                    "vpsllq {t}, {w2}, 45",
                    "vpor {sigma}, {sigma}, {t}",
                    "vpsrlq {u}, {w2}, 61",
                    "vpsllq {t}, {w2}, 3",
                    "vpor {u}, {u}, {t}",
                    "vpsrlq {t}, {w2}, 6",
                    "vpxor {sigma}, {sigma}, {u}",
                    "vpxor {sigma}, {sigma}, {t}", // σ1(w2)
                    "vpaddq {next}, {next}, {sigma}",
                    "vpaddq {t}, {next}, {k}",
                    "vmovdqa [{row} + {slot}], {t}"
                ],
                next = inout(ymm_reg) next,
                w2 = in(ymm_reg) w[const { (I + 7) % 8 }],
                k = in(ymm_reg) k,
                slot = const 32 * (8 + I),
                sigma = out(ymm_reg) _, t = out(ymm_reg) _, u = out(ymm_reg) _,
            );
        }
        w[I] = next;
    }
}
