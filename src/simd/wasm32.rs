//! WebAssembly's vector: four 32-bit lanes or two 64-bit ones.

#![allow(unused_unsafe, reason = "here a target feature needs no proof")]

use core::arch::wasm32::*;
use core::marker::PhantomData;

use super::opaque::force_store;
use super::vector::{Chunk, Register, ScheduleVector};
use super::{Isa, Scalar, Word, cast};

super::cast::impl_pod!(v128);

super::token::instruction_sets! {
    is_wasm_feature_detected;
    /// 128-bit vectors. A module that uses them loads only where they work.
    Simd128 = 1, "simd128", ["simd128"];
}

#[derive(Clone, Copy)]
pub(crate) struct V128<S>(v128, PhantomData<S>);

impl<S: Scalar> Word for V128<S> {
    type Scalar = S;

    inline_methods! {
        fn add(self, b: Self) -> Self = from_intrinsic!(u32x4_add(self.0, b.0), u64x2_add(self.0, b.0));
        fn add_constant(self, k: S) -> Self =
            self.add(from_intrinsic!(u32x4_splat(k.into() as u32), u64x2_splat(k.into())));
        fn xor(self, b: Self) -> Self = from_intrinsic!(v128_xor(self.0, b.0));
        fn and(self, b: Self) -> Self = from_intrinsic!(v128_and(self.0, b.0));
        fn and_not(self, b: Self) -> Self = from_intrinsic!(v128_andnot(self.0, b.0));
        fn or_not(self, b: Self) -> Self = from_intrinsic!(v128_or(self.0, v128_not(b.0)));
        fn shift_right(self, n: u32) -> Self = from_intrinsic!(u32x4_shr(self.0, n), u64x2_shr(self.0, n));
        fn rotate_right(self, n: u32) -> Self =
            self.shift_right(n).xor(from_intrinsic!(u32x4_shl(self.0, 32 - n), u64x2_shl(self.0, 64 - n)));
        fn swap_bytes(self) -> Self = from_intrinsic!(
            u8x16_shuffle::<3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12>(self.0, self.0),
            u8x16_shuffle::<7, 6, 5, 4, 3, 2, 1, 0, 15, 14, 13, 12, 11, 10, 9, 8>(self.0, self.0)
        );
        fn opaque(self) -> Self = { force_store(self); self };
        fn outline_in_debug(&self, work: impl FnOnce()) -> () = Simd128(()).outline_in_debug(work);
    }
}

impl<S: Scalar> ScheduleVector for V128<S> {
    #[inline(always)]
    fn shift_in<const BYTES: i32>(self, next: Self) -> Self {
        const { assert!(BYTES == 4 || BYTES == 8) };
        from_intrinsic!(match BYTES {
            4 => u32x4_shuffle::<1, 2, 3, 4>(self.0, next.0),
            _ => u32x4_shuffle::<2, 3, 4, 5>(self.0, next.0),
        })
    }

    inline_methods! {
        fn even_words(self, next: Self) -> Self = from_intrinsic!(u32x4_shuffle::<0, 2, 4, 6>(self.0, next.0));
        fn shift_right_wide(self, n: u32) -> Self = from_intrinsic!(u64x2_shr(self.0, n));
    }
}

impl<S: Scalar> Register for V128<S> {
    type Isa = Simd128;

    inline_methods! {
        fn zero(_: Simd128) -> Self = from_intrinsic!(u32x4_splat(0));
        fn interleave(self, b: Self) -> (Self, Self) = (
            from_intrinsic!(u32x4_shuffle::<0, 4, 1, 5>(self.0, b.0), u64x2_shuffle::<0, 2>(self.0, b.0)),
            from_intrinsic!(u32x4_shuffle::<2, 6, 3, 7>(self.0, b.0), u64x2_shuffle::<1, 3>(self.0, b.0)),
        );
        fn load(_: Simd128, source: impl Fn(usize) -> Chunk) -> Self = from_intrinsic!(cast(source(0)));
        fn store(self, mut target: impl FnMut(usize, Chunk)) -> () = target(0, cast(self.0));
    }
}
