//! The AVX2 vector: eight 32-bit lanes or four 64-bit ones.

use core::arch::x86_64::*;
use core::marker::PhantomData;

use super::{Avx2, byte_swap_order, count};
use crate::simd::opaque::through_empty_asm;
use crate::simd::vector::{Chunk, Register, ScheduleVector};
use crate::simd::{Isa, Scalar, Word, cast};

/// Only an [`Avx2`] can make one, so holding one proves that the CPU has AVX2.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Ymm<S>(__m256i, PhantomData<S>);

impl<S: Scalar> Word for Ymm<S> {
    type Scalar = S;

    inline_methods! {
        fn add(self, b: Self) -> Self = from_intrinsic!(_mm256_add_epi32(self.0, b.0), _mm256_add_epi64(self.0, b.0));
        fn add_constant(self, k: S) -> Self =
            self.add(from_intrinsic!(_mm256_set1_epi32(k.into() as i32), _mm256_set1_epi64x(k.into() as i64)));
        fn xor(self, b: Self) -> Self = from_intrinsic!(_mm256_xor_si256(self.0, b.0));
        fn and(self, b: Self) -> Self = from_intrinsic!(_mm256_and_si256(self.0, b.0));
        fn and_not(self, b: Self) -> Self = from_intrinsic!(_mm256_andnot_si256(b.0, self.0));
        fn or_not(self, b: Self) -> Self =
            from_intrinsic!(_mm256_or_si256(self.0, _mm256_xor_si256(b.0, _mm256_set1_epi32(-1))));
        fn shift_right(self, n: u32) -> Self =
            from_intrinsic!(_mm256_srl_epi32(self.0, count(n)), _mm256_srl_epi64(self.0, count(n)));
        fn rotate_right(self, n: u32) -> Self = self.shift_right(n)
            .xor(from_intrinsic!(_mm256_sll_epi32(self.0, count(32 - n)), _mm256_sll_epi64(self.0, count(64 - n))));
        fn swap_bytes(self) -> Self =
            from_intrinsic!(_mm256_shuffle_epi8(self.0, _mm256_broadcastsi128_si256(byte_swap_order::<S>())));
        fn opaque(self) -> Self = from_intrinsic!(self.0, opaque(self.0));
        fn opaque_with(self, mut b: Self) -> (Self, Self) = (from_intrinsic!(opaque_pair(self.0, &mut b.0)), b);
        fn outline_in_debug(&self, work: impl FnOnce()) -> () = Avx2(()).outline_in_debug(work);
    }
}

/// Only 64-bit words gain from this, in SHA-512's kernel for two states.
#[inline]
#[target_feature(enable = "avx2")]
fn opaque(mut a: __m256i) -> __m256i {
    through_empty_asm!(ymm_reg: a);
    a
}

#[inline]
#[target_feature(enable = "avx2")]
fn opaque_pair(mut a: __m256i, b: &mut __m256i) -> __m256i {
    through_empty_asm!(ymm_reg: a, *b);
    a
}

/// Moves between the two 128-bit halves, for a message schedule that fills the whole vector.
impl Ymm<u64> {
    /// The last three words of `self`, and then the first of `next`.
    #[inline(always)]
    pub(crate) fn shift_in_word(self, next: Self) -> Self {
        self.shift_in::<8>(from_intrinsic!(_mm256_permute2x128_si256::<0x21>(self.0, next.0)))
    }

    /// The last two words, and then zeros.
    #[inline(always)]
    pub(crate) fn upper_half(self) -> Self {
        from_intrinsic!(_mm256_permute2x128_si256::<0x81>(self.0, self.0))
    }

    /// The first two words of `self`, and then the first two of `next`.
    #[inline(always)]
    pub(crate) fn join_lower_halves(self, next: Self) -> Self {
        from_intrinsic!(_mm256_permute2x128_si256::<0x20>(self.0, next.0))
    }
}

impl<S: Scalar> ScheduleVector for Ymm<S> {
    #[inline(always)]
    fn shift_in<const BYTES: i32>(self, next: Self) -> Self {
        from_intrinsic!(_mm256_alignr_epi8::<BYTES>(next.0, self.0))
    }

    inline_methods! {
        fn even_words(self, next: Self) -> Self = from_intrinsic!(_mm256_castps_si256(
            _mm256_shuffle_ps::<0b10_00_10_00>(_mm256_castsi256_ps(self.0), _mm256_castsi256_ps(next.0))
        ));
        fn shift_right_wide(self, n: u32) -> Self = from_intrinsic!(_mm256_srl_epi64(self.0, count(n)));
    }
}

impl<S: Scalar> Register for Ymm<S> {
    type Isa = Avx2;

    inline_methods! {
        fn zero(_: Avx2) -> Self = from_intrinsic!(_mm256_setzero_si256());
        fn interleave(self, b: Self) -> (Self, Self) = (
            from_intrinsic!(_mm256_unpacklo_epi32(self.0, b.0), _mm256_unpacklo_epi64(self.0, b.0)),
            from_intrinsic!(_mm256_unpackhi_epi32(self.0, b.0), _mm256_unpackhi_epi64(self.0, b.0)),
        );
        fn load(_: Avx2, source: impl Fn(usize) -> Chunk) -> Self =
            from_intrinsic!(_mm256_setr_m128i(cast(source(0)), cast(source(1))));
        fn store(self, mut target: impl FnMut(usize, Chunk)) -> () =
            unroll!(I in 0..2 { target(I, cast(cast::<_, [__m128i; 2]>(self.0)[I])) });
    }
}
