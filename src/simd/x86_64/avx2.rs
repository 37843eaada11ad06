//! The AVX2 vector: eight 32-bit lanes or four 64-bit ones.

use core::arch::x86_64::*;
use core::marker::PhantomData;

use super::{Avx2, byte_swap_order, count};
use crate::simd::opaque::hide;
use crate::simd::vector::{Chunk, Register, Slide};
use crate::simd::{Scalar, Word, cast};

/// Only an [`Avx2`] can make one, so holding one proves that the CPU has AVX2.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Ymm<S>(__m256i, PhantomData<S>);

impl<S: Scalar> Word for Ymm<S> {
    type Scalar = S;

    operations! {
        fn add(self, b: Self) -> Self = wrap!(_mm256_add_epi32(self.0, b.0), _mm256_add_epi64(self.0, b.0));
        fn add_constant(self, k: S) -> Self =
            self.add(wrap!(_mm256_set1_epi32(k.into() as i32), _mm256_set1_epi64x(k.into() as i64)));
        fn xor(self, b: Self) -> Self = wrap!(_mm256_xor_si256(self.0, b.0));
        fn and(self, b: Self) -> Self = wrap!(_mm256_and_si256(self.0, b.0));
        fn and_not(self, b: Self) -> Self = wrap!(_mm256_andnot_si256(b.0, self.0));
        fn or_not(self, b: Self) -> Self =
            wrap!(_mm256_or_si256(self.0, _mm256_xor_si256(b.0, _mm256_set1_epi32(-1))));
        fn shift_right(self, n: u32) -> Self =
            wrap!(_mm256_srl_epi32(self.0, count(n)), _mm256_srl_epi64(self.0, count(n)));
        fn rotate_right(self, n: u32) -> Self = self.shift_right(n)
            .xor(wrap!(_mm256_sll_epi32(self.0, count(32 - n)), _mm256_sll_epi64(self.0, count(64 - n))));
        fn swap_bytes(self) -> Self =
            wrap!(_mm256_shuffle_epi8(self.0, _mm256_broadcastsi128_si256(byte_swap_order::<S>())));
        fn pin_with(self, mut b: Self) -> (Self, Self) = (wrap!(tie(self.0, &mut b.0)), b);
        fn step(&self, work: impl FnOnce()) -> () = Avx2(()).call(work);
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn tie(mut a: __m256i, b: &mut __m256i) -> __m256i {
    hide!(ymm_reg: a, *b);
    a
}

impl<S: Scalar> Slide for Ymm<S> {
    #[inline(always)]
    fn slide<const BYTES: i32>(self, next: Self) -> Self {
        wrap!(_mm256_alignr_epi8::<BYTES>(next.0, self.0))
    }

    operations! {
        fn evens(self, next: Self) -> Self = wrap!(_mm256_castps_si256(
            _mm256_shuffle_ps::<0b10_00_10_00>(_mm256_castsi256_ps(self.0), _mm256_castsi256_ps(next.0))
        ));
        fn shift_right_wide(self, n: u32) -> Self = wrap!(_mm256_srl_epi64(self.0, count(n)));
    }
}

impl<S: Scalar> Register for Ymm<S> {
    type Isa = Avx2;

    operations! {
        fn zero(_: Avx2) -> Self = wrap!(_mm256_setzero_si256());
        fn interleave(self, b: Self) -> (Self, Self) = (
            wrap!(_mm256_unpacklo_epi32(self.0, b.0), _mm256_unpacklo_epi64(self.0, b.0)),
            wrap!(_mm256_unpackhi_epi32(self.0, b.0), _mm256_unpackhi_epi64(self.0, b.0)),
        );
        fn load(_: Avx2, source: impl Fn(usize) -> Chunk) -> Self =
            wrap!(_mm256_setr_m128i(cast(source(0)), cast(source(1))));
        fn store(self, mut target: impl FnMut(usize, Chunk)) -> () =
            unroll!(I in 0..2 { target(I, cast(cast::<_, [__m128i; 2]>(self.0)[I])) });
    }
}
