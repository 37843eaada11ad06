//! x86-64: which kernel serves which hash.
//!
//! Each lane kernel has the fewest streams that it is worth running for. The numbers were
//! measured on Zen 3, except AVX-512's, which follow from instruction counts.

mod avx2;
mod avx512;
mod sha1_ni;
mod sha256_ni;
mod sha512_avx2;
mod sha512_rounds;

use core::arch::asm;
use core::arch::x86_64::{__m128i, _mm_set_epi64x};
use core::mem::transmute;

use super::rounds::{Md5, Ripemd128, Ripemd160, Sha1, Sha256, Sha512};
use super::word::Pair;
use super::{Kernels, LaneKernel, Portable};
use avx2::Ymm;
use avx512::Zmm;

super::cpu::instruction_sets! {
    is_x86_feature_detected;
    /// The SHA-1 and SHA-256 instructions.
    ShaNi = 0, "sha-ni", ["sha", "sse4.1"];
    /// 256-bit vectors, with `andn` and `rorx` for the scalar code beside them.
    Avx2 = 1, "avx2", ["avx2", "bmi1", "bmi2"];
    /// 512-bit vectors, with rotations and three-input logic.
    Avx512 = 2, "avx512", ["avx512f", "avx512bw"];
}

impl Kernels for Md5 {
    type Single = Portable;
    const MANY: &'static [LaneKernel<Self>] = &[
        LaneKernel::vector::<Pair<Zmm<u32>>>(17),
        LaneKernel::vector::<Zmm<u32>>(3),
        LaneKernel::vector::<Pair<Ymm<u32>>>(9),
        LaneKernel::vector::<Ymm<u32>>(3),
        LaneKernel::interleaved(),
    ];
}

impl Kernels for Ripemd128 {
    type Single = Portable;
    const MANY: &'static [LaneKernel<Self>] =
        &[LaneKernel::vector::<Zmm<u32>>(3), LaneKernel::vector::<Ymm<u32>>(2)];
}

impl Kernels for Ripemd160 {
    type Single = Portable;
    const MANY: &'static [LaneKernel<Self>] =
        &[LaneKernel::vector::<Zmm<u32>>(3), LaneKernel::vector::<Ymm<u32>>(2)];
}

impl Kernels for Sha1 {
    type Single = ShaNi;
    const MANY: &'static [LaneKernel<Self>] = &[
        LaneKernel::vector::<Zmm<u32>>(9),
        LaneKernel::vector::<Ymm<u32>>(8).for_bodies_only(),
        LaneKernel::interleaved(),
        LaneKernel::vector::<Ymm<u32>>(2),
    ];
}

impl Kernels for Sha256 {
    type Single = ShaNi;
    const MANY: &'static [LaneKernel<Self>] = &[
        // On Zen 4, 16 lanes of AVX-512 only draw level with this, before transposing.
        LaneKernel::interleaved(),
        LaneKernel::vector::<Zmm<u32>>(3),
        LaneKernel::vector::<Ymm<u32>>(2),
    ];
}

impl Kernels for Sha512 {
    type Single = Avx2;
    const MANY: &'static [LaneKernel<Self>] =
        &[LaneKernel::vector::<Zmm<u64>>(4), LaneKernel::vector::<Ymm<u64>>(3)];
}

/// Writes two little-endian halves in one store. A 16-byte load that spans two
/// recent stores stalls until they retire.
#[inline(always)]
pub(crate) fn store_chunk(chunk: &mut [u8; 16], [low, high]: [u64; 2]) {
    // SAFETY: this module is built only with SSE2, the template is only a comment, and
    // a vector is 16 plain bytes.
    unsafe {
        let mut vector: __m128i = _mm_set_epi64x(high as i64, low as i64);
        asm!("/* {} */", inout(xmm_reg) vector, options(pure, nomem, nostack, preserves_flags));
        *chunk = transmute::<__m128i, [u8; 16]>(vector);
    }
}

/// The `pshufb` operand that reverses the bytes of each `S`.
#[inline(always)]
const fn byte_swap_order<S>() -> __m128i {
    let halves: [u64; 2] = match size_of::<S>() {
        4 => [0x04050607_00010203, 0x0c0d0e0f_08090a0b],
        _ => [0x00010203_04050607, 0x08090a0b_0c0d0e0f],
    };
    // SAFETY: both types are 16 plain bytes.
    unsafe { transmute(halves) }
}

/// Ties two SHA-NI streams together at this point. The optimizer would otherwise finish
/// one before it starts the other, too far apart for the CPU to overlap them.
#[inline(always)]
fn keep_abreast<const N: usize>(states: &mut [[__m128i; 2]; N]) {
    if const { N == 2 } {
        // SAFETY: the template is only a comment.
        unsafe {
            asm!(
                "/* {} {} */",
                inout(xmm_reg) states[0][0],
                inout(xmm_reg) states[N - 1][0],
                options(pure, nomem, nostack, preserves_flags)
            );
        }
    }
}
