//! x86-64's instruction sets and vectors.

mod avx2;
mod avx512;
mod sha_ni;

use core::arch::x86_64::*;

use super::cast;
pub(crate) use avx2::Ymm;
pub(crate) use avx512::Zmm;
pub(crate) use sha_ni::{clear_upper_halves, keep_interleaved};

super::cast::impl_pod!(__m128i, __m256i, __m512i);

super::cpu::instruction_sets! {
    is_x86_feature_detected;
    /// The SHA-1 and SHA-256 instructions.
    ShaNi = 0, "sha-ni", ["sha", "sse4.1"];
    /// 256-bit vectors, with `andn` and `rorx` for the scalar code beside them.
    Avx2 = 1, "avx2", ["avx2", "bmi1", "bmi2"];
    /// 512-bit vectors, with rotations and three-input logic.
    Avx512 = 2, "avx512" on "avx2", ["avx512f", "avx512bw"];
}

/// The operand that tells a shift instruction its number of bits.
#[inline(always)]
fn count(bits: u32) -> __m128i {
    cast([bits, 0, 0, 0])
}

/// The `pshufb` operand that reverses the bytes of each `S`.
#[inline(always)]
pub(crate) const fn byte_swap_order<S>() -> __m128i {
    cast::<[u64; 2], _>(match size_of::<S>() {
        4 => [0x04050607_00010203, 0x0c0d0e0f_08090a0b],
        _ => [0x00010203_04050607, 0x08090a0b_0c0d0e0f],
    })
}
