//! aarch64's instruction sets, and the NEON vector: four 32-bit lanes. Two 64-bit lanes
//! would be slower than plain integers.

use core::arch::aarch64::*;

use super::vector::{Chunk, Register};
use super::{Isa, Word, cast};
use crate::cpu::aarch64::{NEON, SHA2, SHA3};

super::cast::impl_pod!(uint32x4_t, uint64x2_t);

super::token::instruction_sets! {
    is_aarch64_feature_detected;
    /// 128-bit vectors.
    Neon = NEON, "neon", ["neon"];
    /// The SHA-1 and SHA-256 instructions.
    ArmSha2 = SHA2, "sha2" on "neon", ["sha2"];
    /// The extension that brings the SHA-512 instructions.
    ArmSha3 = SHA3, "sha3" on "neon", ["sha3"];
}

#[derive(Clone, Copy)]
pub(crate) struct U32x4(uint32x4_t);

/// Wraps the result of an intrinsic.
macro_rules! from_neon {
    ($vector:expr) => {
        // SAFETY: this module is built only for targets that have NEON.
        U32x4(unsafe { $vector })
    };
}

impl Word for U32x4 {
    type Scalar = u32;

    inline_methods! {
        fn add(self, b: Self) -> Self = from_neon!(vaddq_u32(self.0, b.0));
        fn add_constant(self, k: u32) -> Self = from_neon!(vaddq_u32(self.0, vdupq_n_u32(k)));
        fn xor(self, b: Self) -> Self = from_neon!(veorq_u32(self.0, b.0));
        fn and(self, b: Self) -> Self = from_neon!(vandq_u32(self.0, b.0));
        fn and_not(self, b: Self) -> Self = from_neon!(vbicq_u32(self.0, b.0));
        fn or_not(self, b: Self) -> Self = from_neon!(vornq_u32(self.0, b.0));
        fn shift_right(self, n: u32) -> Self = from_neon!(vshlq_u32(self.0, vdupq_n_s32(-(n as i32))));
        fn rotate_right(self, n: u32) -> Self =
            from_neon!(vorrq_u32(self.shift_right(n).0, vshlq_u32(self.0, vdupq_n_s32(32 - n as i32))));
        fn swap_bytes(self) -> Self = from_neon!(vreinterpretq_u32_u8(vrev32q_u8(vreinterpretq_u8_u32(self.0))));
        fn choose(self, b: Self, c: Self) -> Self = from_neon!(vbslq_u32(self.0, b.0, c.0));
        fn outline_in_debug(&self, work: impl FnOnce()) -> () = Neon(()).outline_in_debug(work);
    }
}

impl Register for U32x4 {
    type Isa = Neon;

    inline_methods! {
        fn zero(_: Neon) -> Self = from_neon!(vdupq_n_u32(0));
        fn interleave(self, b: Self) -> (Self, Self) =
            (from_neon!(vzip1q_u32(self.0, b.0)), from_neon!(vzip2q_u32(self.0, b.0)));
        fn load(_: Neon, source: impl Fn(usize) -> Chunk) -> Self = Self(cast(source(0)));
        fn store(self, mut target: impl FnMut(usize, Chunk)) -> () = target(0, cast(self.0));
    }
}
