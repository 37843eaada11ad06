//! WebAssembly's vector: four 32-bit lanes. Two 64-bit lanes would lose to scalar code.

use core::arch::wasm32::*;

use super::vector::{Chunk, Register};
use super::{Word, cast};

super::cast::plain!(v128);

super::cpu::instruction_sets! {
    is_never_detected;
    /// 128-bit vectors. A module that uses them loads only where they work.
    Simd128 = 0, "simd128", ["simd128"];
}

#[derive(Clone, Copy)]
pub(crate) struct U32x4(v128);

impl Word for U32x4 {
    type Scalar = u32;

    operations! {
        fn add(self, b: Self) -> Self = Self(u32x4_add(self.0, b.0));
        fn add_constant(self, k: u32) -> Self = Self(u32x4_add(self.0, u32x4_splat(k)));
        fn xor(self, b: Self) -> Self = Self(v128_xor(self.0, b.0));
        fn and(self, b: Self) -> Self = Self(v128_and(self.0, b.0));
        fn and_not(self, b: Self) -> Self = Self(v128_andnot(self.0, b.0));
        fn or_not(self, b: Self) -> Self = Self(v128_or(self.0, v128_not(b.0)));
        fn shift_right(self, n: u32) -> Self = Self(u32x4_shr(self.0, n));
        fn rotate_right(self, n: u32) -> Self = Self(v128_or(u32x4_shr(self.0, n), u32x4_shl(self.0, 32 - n)));
        fn swap_bytes(self) -> Self =
            Self(u8x16_shuffle::<3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12>(self.0, self.0));
        fn step(&self, work: impl FnOnce()) -> () = Simd128(()).call(work);
    }
}

impl Register for U32x4 {
    type Isa = Simd128;

    operations! {
        fn zero(_: Simd128) -> Self = Self(u32x4_splat(0));
        fn interleave(self, b: Self) -> (Self, Self) =
            (Self(u32x4_shuffle::<0, 4, 1, 5>(self.0, b.0)), Self(u32x4_shuffle::<2, 6, 3, 7>(self.0, b.0)));
        fn load(_: Simd128, source: impl Fn(usize) -> Chunk) -> Self = Self(cast(source(0)));
        fn store(self, mut target: impl FnMut(usize, Chunk)) -> () = target(0, cast(self.0));
    }
}
