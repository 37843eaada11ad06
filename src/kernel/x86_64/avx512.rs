//! The AVX-512 vector: sixteen 32-bit lanes or eight 64-bit ones.

use core::arch::x86_64::*;
use core::marker::PhantomData;

use super::Avx512;
use crate::kernel::lanes::vector::Register;
use crate::kernel::{Isa, Scalar, Word};

/// Only an [`Avx512`] can make one, so holding one proves that the CPU has AVX-512.
#[derive(Clone, Copy)]
pub(super) struct Zmm<S>(__m512i, PhantomData<S>);

/// Wraps the result of an intrinsic, or of one for each lane width.
macro_rules! zmm {
    ($narrow:expr, $wide:expr) => {
        zmm!(if const { size_of::<S>() == 4 } { $narrow } else { $wide })
    };
    ($vector:expr) => {
        // SAFETY: each use has a `Zmm` or an `Avx512` at hand, which proves the features.
        Zmm(unsafe { $vector }, PhantomData)
    };
}

// The inputs' columns in a truth table: a formula over them is its own table.
const A: i32 = 0b1111_0000;
const B: i32 = 0b1100_1100;
const C: i32 = 0b1010_1010;

impl<S: Scalar> Word for Zmm<S> {
    type Scalar = S;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        zmm!(_mm512_add_epi32(self.0, other.0), _mm512_add_epi64(self.0, other.0))
    }
    #[inline(always)]
    fn add_constant(self, constant: S) -> Self {
        let constant: u64 = constant.into();
        self.add(zmm!(_mm512_set1_epi32(constant as i32), _mm512_set1_epi64(constant as i64)))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        zmm!(_mm512_xor_si512(self.0, other.0))
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        zmm!(_mm512_and_si512(self.0, other.0))
    }
    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        zmm!(_mm512_andnot_si512(other.0, self.0))
    }
    #[inline(always)]
    fn or_not(self, other: Self) -> Self {
        zmm!(_mm512_or_si512(self.0, _mm512_xor_si512(other.0, _mm512_set1_epi32(-1))))
    }
    #[inline(always)]
    fn rotate_right(self, bits: u32) -> Self {
        zmm!(
            _mm512_rorv_epi32(self.0, _mm512_set1_epi32(bits as i32)),
            _mm512_rorv_epi64(self.0, _mm512_set1_epi64(bits.into()))
        )
    }
    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        zmm!(
            _mm512_srl_epi32(self.0, _mm_cvtsi32_si128(bits as i32)),
            _mm512_srl_epi64(self.0, _mm_cvtsi32_si128(bits as i32))
        )
    }
    #[inline(always)]
    fn step(self, work: impl FnOnce()) {
        // SAFETY: `self` proves the features.
        unsafe { Avx512::assume() }.enable(work);
    }
    #[inline(always)]
    fn choose(self, ones: Self, zeros: Self) -> Self {
        zmm!(_mm512_ternarylogic_epi32::<{ A & B | !A & C }>(self.0, ones.0, zeros.0))
    }
    #[inline(always)]
    fn majority(self, b: Self, c: Self) -> Self {
        zmm!(_mm512_ternarylogic_epi32::<{ A & B | A & C | B & C }>(self.0, b.0, c.0))
    }
    #[inline(always)]
    fn parity(self, b: Self, c: Self) -> Self {
        zmm!(_mm512_ternarylogic_epi32::<{ A ^ B ^ C }>(self.0, b.0, c.0))
    }
}

impl<S: Scalar> Register for Zmm<S> {
    type Isa = Avx512;

    #[inline(always)]
    fn zero(_: Avx512) -> Self {
        zmm!(_mm512_setzero_si512())
    }
    #[inline(always)]
    fn swap_bytes(self) -> Self {
        zmm!(_mm512_shuffle_epi8(self.0, _mm512_broadcast_i32x4(super::byte_swap_order::<S>())))
    }
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        (
            zmm!(_mm512_unpacklo_epi32(self.0, other.0), _mm512_unpacklo_epi64(self.0, other.0)),
            zmm!(_mm512_unpackhi_epi32(self.0, other.0), _mm512_unpackhi_epi64(self.0, other.0)),
        )
    }
    #[inline(always)]
    unsafe fn load(_: Avx512, source: impl Fn(usize) -> *const u8) -> Self {
        // SAFETY: the `Avx512` proves the features, and the caller vouches for the pointers.
        unsafe {
            let low: __m256i = _mm256_loadu2_m128i(source(1).cast(), source(0).cast());
            let high: __m256i = _mm256_loadu2_m128i(source(3).cast(), source(2).cast());
            Self(_mm512_inserti64x4(_mm512_castsi256_si512(low), high, 1), PhantomData)
        }
    }
    #[inline(always)]
    unsafe fn store(self, target: impl Fn(usize) -> *mut u8) {
        unroll!(I in 0..4 {
            // SAFETY: `self` proves the features, and the caller vouches for the pointers.
            unsafe { _mm_storeu_si128(target(I).cast(), _mm512_extracti32x4_epi32(self.0, I as i32)) };
        });
    }
}
