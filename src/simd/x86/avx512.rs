//! The AVX-512 vector: sixteen 32-bit lanes or eight 64-bit ones.

use core::arch::x86_64::*;
use core::marker::PhantomData;

use super::{Avx512, byte_swap_order, count};
use crate::simd::opaque::through_empty_asm;
use crate::simd::vector::{Chunk, Register};
use crate::simd::{Isa, Scalar, Word, cast};

/// Only an [`Avx512`] can make one, so holding one proves that the CPU has AVX-512.
#[derive(Clone, Copy)]
pub(crate) struct Zmm<S>(__m512i, PhantomData<S>);

// `vpternlog` takes the truth table of a function of three bits. These are the tables of the three
// inputs, so a formula over them evaluates to the table of that formula.
const A: i32 = 0b1111_0000;
const B: i32 = 0b1100_1100;
const C: i32 = 0b1010_1010;

impl<S: Scalar> Word for Zmm<S> {
    type Scalar = S;

    inline_methods! {
        fn add(self, b: Self) -> Self = from_intrinsic!(_mm512_add_epi32(self.0, b.0), _mm512_add_epi64(self.0, b.0));
        fn add_constant(self, k: S) -> Self =
            self.add(from_intrinsic!(_mm512_set1_epi32(k.into() as i32), _mm512_set1_epi64(k.into() as i64)));
        fn xor(self, b: Self) -> Self = from_intrinsic!(_mm512_xor_si512(self.0, b.0));
        fn and(self, b: Self) -> Self = from_intrinsic!(_mm512_and_si512(self.0, b.0));
        fn and_not(self, b: Self) -> Self = from_intrinsic!(_mm512_andnot_si512(b.0, self.0));
        fn or_not(self, b: Self) -> Self =
            from_intrinsic!(_mm512_or_si512(self.0, _mm512_xor_si512(b.0, _mm512_set1_epi32(-1))));
        fn shift_right(self, n: u32) -> Self =
            from_intrinsic!(_mm512_srl_epi32(self.0, count(n)), _mm512_srl_epi64(self.0, count(n)));
        fn rotate_right(self, n: u32) -> Self = from_intrinsic!(
            _mm512_rorv_epi32(self.0, _mm512_set1_epi32(n as i32)),
            _mm512_rorv_epi64(self.0, _mm512_set1_epi64(n.into()))
        );
        fn swap_bytes(self) -> Self =
            from_intrinsic!(_mm512_shuffle_epi8(self.0, _mm512_broadcast_i32x4(byte_swap_order::<S>())));
        fn choose(self, b: Self, c: Self) -> Self =
            from_intrinsic!(_mm512_ternarylogic_epi32::<{ A & B | !A & C }>(self.0, b.0, c.0));
        fn majority(self, b: Self, c: Self) -> Self =
            from_intrinsic!(_mm512_ternarylogic_epi32::<{ A & B | A & C | B & C }>(self.0, b.0, c.0));
        fn parity(self, b: Self, c: Self) -> Self =
            from_intrinsic!(_mm512_ternarylogic_epi32::<{ A ^ B ^ C }>(self.0, b.0, c.0));
        fn opaque_with(self, mut b: Self) -> (Self, Self) = (from_intrinsic!(opaque_pair(self.0, &mut b.0)), b);
        fn outline_in_debug(&self, work: impl FnOnce()) -> () = Avx512(()).outline_in_debug(work);
    }
}

#[inline]
#[target_feature(enable = "avx512f")]
fn opaque_pair(mut a: __m512i, b: &mut __m512i) -> __m512i {
    through_empty_asm!(zmm_reg: a, *b);
    a
}

impl<S: Scalar> Register for Zmm<S> {
    type Isa = Avx512;

    inline_methods! {
        fn zero(_: Avx512) -> Self = from_intrinsic!(_mm512_setzero_si512());
        fn interleave(self, b: Self) -> (Self, Self) = (
            from_intrinsic!(_mm512_unpacklo_epi32(self.0, b.0), _mm512_unpacklo_epi64(self.0, b.0)),
            from_intrinsic!(_mm512_unpackhi_epi32(self.0, b.0), _mm512_unpackhi_epi64(self.0, b.0)),
        );
        fn load(_: Avx512, source: impl Fn(usize) -> Chunk) -> Self = from_intrinsic!(_mm512_inserti64x4::<1>(
            _mm512_castsi256_si512(_mm256_setr_m128i(cast(source(0)), cast(source(1)))),
            _mm256_setr_m128i(cast(source(2)), cast(source(3))),
        ));
        fn store(self, mut target: impl FnMut(usize, Chunk)) -> () =
            unroll!(I in 0..4 { target(I, cast(cast::<_, [__m128i; 4]>(self.0)[I])) });
    }
}
