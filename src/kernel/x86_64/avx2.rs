//! The AVX2 vector: eight 32-bit lanes or four 64-bit ones.

use core::arch::x86_64::*;
use core::marker::PhantomData;

use super::Avx2;
use crate::kernel::lanes::vector::Register;
use crate::kernel::{Isa, Scalar, Word};

/// Only an [`Avx2`] can make one, so holding one proves that the CPU has AVX2.
#[derive(Clone, Copy)]
pub(super) struct Ymm<S>(__m256i, PhantomData<S>);

/// Wraps the result of an intrinsic, or of one for each lane width.
macro_rules! ymm {
    ($narrow:expr, $wide:expr) => {
        ymm!(if const { size_of::<S>() == 4 } { $narrow } else { $wide })
    };
    ($vector:expr) => {
        // SAFETY: each use has a `Ymm` or an `Avx2` at hand, which proves the features.
        Ymm(unsafe { $vector }, PhantomData)
    };
}

impl<S: Scalar> Word for Ymm<S> {
    type Scalar = S;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        ymm!(_mm256_add_epi32(self.0, other.0), _mm256_add_epi64(self.0, other.0))
    }
    #[inline(always)]
    fn add_constant(self, constant: S) -> Self {
        let constant: u64 = constant.into();
        self.add(ymm!(_mm256_set1_epi32(constant as i32), _mm256_set1_epi64x(constant as i64)))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        ymm!(_mm256_xor_si256(self.0, other.0))
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        ymm!(_mm256_and_si256(self.0, other.0))
    }
    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        ymm!(_mm256_andnot_si256(other.0, self.0))
    }
    #[inline(always)]
    fn or_not(self, other: Self) -> Self {
        ymm!(_mm256_or_si256(self.0, _mm256_xor_si256(other.0, _mm256_set1_epi32(-1))))
    }
    #[inline(always)]
    fn rotate_right(self, bits: u32) -> Self {
        let wrapped: Self = ymm!(
            _mm256_sll_epi32(self.0, _mm_cvtsi32_si128(32 - bits as i32)),
            _mm256_sll_epi64(self.0, _mm_cvtsi32_si128(64 - bits as i32))
        );
        let shifted: Self = self.shift_right(bits);
        ymm!(_mm256_or_si256(shifted.0, wrapped.0))
    }
    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        ymm!(
            _mm256_srl_epi32(self.0, _mm_cvtsi32_si128(bits as i32)),
            _mm256_srl_epi64(self.0, _mm_cvtsi32_si128(bits as i32))
        )
    }
    #[inline(always)]
    fn step(self, work: impl FnOnce()) {
        // SAFETY: `self` proves the features.
        unsafe { Avx2::assume() }.enable(work);
    }
}

impl<S: Scalar> Register for Ymm<S> {
    type Isa = Avx2;

    #[inline(always)]
    fn zero(_: Avx2) -> Self {
        ymm!(_mm256_setzero_si256())
    }
    #[inline(always)]
    fn swap_bytes(self) -> Self {
        ymm!(_mm256_shuffle_epi8(
            self.0,
            _mm256_broadcastsi128_si256(super::byte_swap_order::<S>())
        ))
    }
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        (
            ymm!(_mm256_unpacklo_epi32(self.0, other.0), _mm256_unpacklo_epi64(self.0, other.0)),
            ymm!(_mm256_unpackhi_epi32(self.0, other.0), _mm256_unpackhi_epi64(self.0, other.0)),
        )
    }
    #[inline(always)]
    unsafe fn load(_: Avx2, source: impl Fn(usize) -> *const u8) -> Self {
        let (low, high): (*const u8, *const u8) = (source(0), source(1));
        // SAFETY: the `Avx2` proves the features, and the caller vouches for the pointers.
        Self(unsafe { _mm256_loadu2_m128i(high.cast(), low.cast()) }, PhantomData)
    }
    #[inline(always)]
    unsafe fn store(self, target: impl Fn(usize) -> *mut u8) {
        // SAFETY: `self` proves the features, and the caller vouches for the pointers.
        unsafe { _mm256_storeu2_m128i(target(1).cast(), target(0).cast(), self.0) };
    }
}
