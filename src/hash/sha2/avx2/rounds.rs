//! The rounds of both AVX2 kernels.
//!
//! The round is written here a second time, in assembly, because its speed depends on the order of
//! its instructions. This order first computes what the next round will wait for.

#![allow(unsafe_code)]

use core::arch::asm;

use crate::hash::merkle_damgard::State;
use crate::hash::sha2::rounds::Sha2;
use crate::simd::x86::{Avx2, Ymm};
use crate::simd::{Scalar, Word, unroll};

/// The working variables a to h, and b XOR c, which each round leaves for the next.
pub(super) struct Working([u64; 8], u64);

/// An instruction on registers of the width that the modifier `$w` names.
macro_rules! instruction {
    ($w:literal, $name:ident $to:ident $(, $from:ident)* $(; $last:literal)?) => {
        concat!(
            stringify!($name), " {", stringify!($to), $w, "}",
            $(", {", stringify!($from), $w, "}",)* $(", ", $last)?
        )
    };
}

/// One round on the word at `$offset` from `$row`.
macro_rules! round_in_assembly {
    ($w:literal, $working:expr, $row:expr, $offset:expr) => {{
        let Working([a, b, c, mut d, e, f, g, mut h], b_xor_c) = *$working;
        let a_xor_b: u64;
        asm!(
            instruction!($w, add h; "[{row} + {offset}]"),
            instruction!($w, rorx x, e; "{e0}"),
            instruction!($w, rorx y, e; "{e1}"),
            // Ch's two halves share no bit, so they can be added separately.
            instruction!($w, andn z, e, g),
            instruction!($w, xor x, y),
            instruction!($w, mov y, f),
            instruction!($w, and y, e),
            instruction!($w, add h, z),
            instruction!($w, rorx z, e; "{e2}"),
            instruction!($w, add h, y),
            instruction!($w, xor x, z), // Σ1(e)
            instruction!($w, mov z, a),
            instruction!($w, xor z, b),
            instruction!($w, rorx y, a; "{a0}"),
            instruction!($w, add h, x), // T1
            instruction!($w, rorx x, a; "{a1}"),
            instruction!($w, and majority, z),
            instruction!($w, add d, h),
            instruction!($w, xor y, x),
            instruction!($w, rorx x, a; "{a2}"),
            instruction!($w, xor majority, b),
            instruction!($w, xor y, x), // Σ0(a)
            instruction!($w, add h, majority),
            instruction!($w, add h, y),
            a = in(reg) a, b = in(reg) b, d = inout(reg) d,
            e = in(reg) e, f = in(reg) f, g = in(reg) g, h = inout(reg) h,
            majority = inout(reg) b_xor_c => _,
            x = out(reg) _, y = out(reg) _, z = out(reg) a_xor_b,
            // Widened, because a pointer fills only half of the register on x32.
            row = in(reg) $row.expose_provenance() as u64, offset = const $offset,
            a0 = const S::BIG_SIGMA[0][0], a1 = const S::BIG_SIGMA[0][1], a2 = const S::BIG_SIGMA[0][2],
            e0 = const S::BIG_SIGMA[1][0], e1 = const S::BIG_SIGMA[1][1], e2 = const S::BIG_SIGMA[1][2],
            options(nostack),
        );
        ($working.0, $working.1) = ([h, a, b, c, d, e, f, g], a_xor_b);
    }};
}

impl Working {
    /// The token proves that the CPU has `rorx` and `andn`.
    #[inline(always)]
    pub(super) fn new<S: Sha2>(_: Avx2, state: &State<S>) -> Self {
        let mut words = [0; 8];
        unroll!(I in 0..8 { words[I] = state[I].into() });
        Self(words, words[1] ^ words[2])
    }

    #[inline(always)]
    pub(super) fn add_to<S: Sha2>(self, state: &mut State<S>) {
        // Without `opaque`, the optimizer would move the words into vectors to add them, which is
        // slower.
        unroll!(I in 0..8 { state[I] = state[I].add(Scalar::from_u64(self.0[I])).opaque() });
    }

    /// Runs the rounds whose words are in half 0 or 1 of vector `I` of `row`. It does nothing if a
    /// row has no such vector.
    ///
    /// # Safety
    /// That vector must be filled.
    #[inline(always)]
    pub(super) unsafe fn rounds<S: Sha2, const HALF: usize, const I: usize>(
        &mut self,
        row: *const Ymm<S::Word>,
    ) {
        // SAFETY: `self` proves the features, and each word is in the row.
        unsafe {
            if const { size_of::<S::Word>() == 8 } {
                unroll!(J in 0..2 { round_in_assembly!(":r", self, row, 32 * I + 16 * HALF + 8 * J) });
            } else if const { I < S::CHUNKS_PER_ROW } {
                unroll!(J in 0..4 { round_in_assembly!(":e", self, row, 32 * I + 16 * HALF + 4 * J) });
            }
        }
    }
}
