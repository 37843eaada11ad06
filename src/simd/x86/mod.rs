//! The instruction sets and vectors of x86-64. On 32-bit x86, only SHA-NI is used.

if_simd_arch!("x86_64", mod avx2;);
if_simd_arch!("x86_64", mod avx512;);
mod sha_ni;

use super::{cast, if_simd_arch};
use crate::cpu::x86::arch::*;
use crate::cpu::x86::{AVX2, AVX512, SHA_NI};
if_simd_arch! { "x86_64", pub(crate) use {avx2::Ymm, avx512::Zmm}; }
pub(crate) use sha_ni::{clear_upper_halves, keep_interleaved};

super::cast::impl_pod!(__m128i, __m256i, __m512i);

#[cfg(target_arch = "x86")]
super::token::instruction_sets! {
    is_x86_feature_detected;
    ShaNi = SHA_NI, "sha-ni", ["sha", "sse3", "ssse3", "sse4.1"];
}

#[cfg(target_arch = "x86_64")]
super::token::instruction_sets! {
    is_x86_feature_detected;
    /// The SHA-1 and SHA-256 instructions.
    ShaNi = SHA_NI, "sha-ni", ["sha", "sse3", "ssse3", "sse4.1"];
    /// 256-bit vectors, with `andn` and `rorx` for the scalar code beside them.
    Avx2 = AVX2, "avx2", ["avx2", "bmi1", "bmi2", "sse3", "ssse3", "sse4.1", "sse4.2", "avx"];
    /// 512-bit vectors, and rotations and three-input logic at every width. It has all that `Avx2`
    /// has, so that code for that token can be inlined into its frames.
    Avx512 = AVX512, "avx512" on "avx2", ["avx512f", "avx512bw", "avx512vl", "bmi1", "bmi2"];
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
