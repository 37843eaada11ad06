//! SHA-512's scalar rounds, with the steps of a vector message schedule woven in.
//!
//! This is the one place that restates the shared rounds, and in assembly: the order of
//! the instructions decides their speed. On Zen 3 this order takes 6 cycles a round, with
//! or without the schedule, and the compiler's takes 8 to 9.

use core::arch::asm;
use core::arch::x86_64::{__m256i, _mm256_set_epi64x};

use crate::kernel::Word;

/// Sixteen schedule words plus their constants, for two blocks. Each vector holds two
/// words of the first block, then two of the second.
pub(super) type Row = [__m256i; 8];

/// The working variables a to h, and b XOR c, which each round leaves for the next.
pub(super) struct Working([u64; 8], u64);

/// One round on the word at `$offset` from `$row`. Twelve more instructions may be
/// given, with their operands, to go between the round's.
macro_rules! round {
    ($working:expr, $row:expr, $offset:expr) => {
        round!($working, $row, $offset, ["", "", "", "", "", "", "", "", "", "", "", ""],)
    };
    (
        $working:expr, $row:expr, $offset:expr,
        [$v0:tt, $v1:tt, $v2:tt, $v3:tt, $v4:tt, $v5:tt, $v6:tt, $v7:tt, $v8:tt, $v9:tt, $v10:tt, $v11:tt],
        $($operands:tt)*
    ) => {{
        let Working([a, b, c, mut d, e, f, g, mut h], b_xor_c) = *$working;
        let a_xor_b: u64;
        asm!(
            "add {h}, [{row} + {offset}]", $v0,
            "rorx {x}, {e}, 14",
            "rorx {y}, {e}, 41", $v1, $v2,
            "rorx {z}, {e}, 18",
            "xor {x}, {z}",
            // Ch's two halves share no bit, so they can be added apart.
            "andn {z}, {e}, {g}",
            "add {h}, {z}", $v3,
            "mov {z}, {f}",
            "and {z}, {e}", $v4,
            "add {h}, {z}",
            "xor {x}, {y}", // Σ1(e)
            "add {h}, {x}", // T1
            "add {d}, {h}", $v5, $v6,
            "mov {z}, {a}", $v7,
            "rorx {y}, {a}, 34", $v8,
            "rorx {x}, {a}, 28",
            "xor {x}, {y}",
            "xor {z}, {b}", $v9,
            "and {majority}, {z}", $v10,
            "xor {majority}, {b}", $v11,
            "add {h}, {majority}",
            "rorx {y}, {a}, 39",
            "xor {x}, {y}", // Σ0(a)
            "add {h}, {x}",
            a = in(reg) a, b = in(reg) b, d = inout(reg) d,
            e = in(reg) e, f = in(reg) f, g = in(reg) g, h = inout(reg) h,
            majority = inout(reg) b_xor_c => _,
            x = out(reg) _, y = out(reg) _, z = out(reg) a_xor_b,
            row = in(reg) $row, offset = const $offset,
            $($operands)*
            options(nostack),
        );
        *$working = Working([h, a, b, c, d, e, f, g], a_xor_b);
    }};
}

impl Working {
    #[inline(always)]
    pub(super) fn new(state: &[u64; 8]) -> Self {
        Self(*state, state[1] ^ state[2])
    }

    #[inline(always)]
    pub(super) fn add_to(self, state: &mut [u64; 8]) {
        // Pinned, or the optimizer would gather the words into vectors to add them.
        unroll!(I in 0..8 { state[I] = state[I].add(self.0[I]).pin() });
    }

    /// Sixteen rounds of block 0 or 1.
    ///
    /// # Safety
    /// The CPU must have BMI1 and BMI2, and `row` must be filled.
    #[inline(always)]
    pub(super) unsafe fn rounds<const BLOCK: usize>(&mut self, row: *const Row) {
        unroll!(I in 0..16 {
            // SAFETY: the caller vouches for the instructions, and the word is in the row.
            unsafe { round!(self, row, 32 * (I / 2) + 16 * BLOCK + 8 * (I % 2)) };
        });
    }

    /// Rounds `2 * I` and `2 * I + 1` of block 0. Meanwhile moves `w[I]` on by sixteen
    /// words, and stores it plus `k` in the next row.
    ///
    /// # Safety
    /// `row` must be filled, and followed by another row.
    #[inline]
    #[target_feature(enable = "avx2,bmi1,bmi2")]
    pub(super) unsafe fn rounds_and_schedule<const I: usize>(
        &mut self,
        row: *mut Row,
        w: &mut Row,
        k: __m256i,
    ) {
        let (low, high): (i64, i64) = (0x00070605_04030201, 0x080f0e0d_0c0b0a09);
        let mut next: __m256i = w[I];
        // SAFETY: the features are enabled. The reads are within `row`, and the
        // write is within the next row.
        unsafe {
            round!(
                self, row, 32 * I,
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
                self, row, 32 * I + 8,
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
                slot = const size_of::<Row>() + 32 * I,
                sigma = out(ymm_reg) _, t = out(ymm_reg) _, u = out(ymm_reg) _,
            );
        }
        w[I] = next;
    }
}
