//! The NEON vector: four 32-bit lanes. Two 64-bit lanes would lose to scalar code.

use core::arch::aarch64::*;

use super::Neon;
use crate::kernel::Word;
use crate::kernel::lanes::vector::Register;

#[derive(Clone, Copy)]
pub(super) struct U32x4(uint32x4_t);

/// Wraps the result of an intrinsic.
macro_rules! neon {
    ($vector:expr) => {
        // SAFETY: this module is built only for targets that have NEON.
        U32x4(unsafe { $vector })
    };
}

impl Word for U32x4 {
    type Scalar = u32;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        neon!(vaddq_u32(self.0, other.0))
    }
    #[inline(always)]
    fn add_constant(self, constant: u32) -> Self {
        neon!(vaddq_u32(self.0, vdupq_n_u32(constant)))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        neon!(veorq_u32(self.0, other.0))
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        neon!(vandq_u32(self.0, other.0))
    }
    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        neon!(vbicq_u32(self.0, other.0))
    }
    #[inline(always)]
    fn or_not(self, other: Self) -> Self {
        neon!(vornq_u32(self.0, other.0))
    }
    #[inline(always)]
    fn rotate_right(self, bits: u32) -> Self {
        let shifted: Self = self.shift_right(bits);
        neon!(vorrq_u32(shifted.0, vshlq_u32(self.0, vdupq_n_s32(32 - bits as i32))))
    }
    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        neon!(vshlq_u32(self.0, vdupq_n_s32(-(bits as i32))))
    }
    #[inline]
    fn step(self, work: impl FnOnce()) {
        work();
    }
    #[inline(always)]
    fn choose(self, ones: Self, zeros: Self) -> Self {
        neon!(vbslq_u32(self.0, ones.0, zeros.0))
    }
}

impl Register for U32x4 {
    type Isa = Neon;

    #[inline(always)]
    fn zero(_: Neon) -> Self {
        neon!(vdupq_n_u32(0))
    }
    #[inline(always)]
    fn swap_bytes(self) -> Self {
        neon!(vreinterpretq_u32_u8(vrev32q_u8(vreinterpretq_u8_u32(self.0))))
    }
    #[inline(always)]
    fn interleave(self, other: Self) -> (Self, Self) {
        (neon!(vzip1q_u32(self.0, other.0)), neon!(vzip2q_u32(self.0, other.0)))
    }
    #[inline(always)]
    unsafe fn load(_: Neon, source: impl Fn(usize) -> *const u8) -> Self {
        // SAFETY: the caller vouches for the pointer.
        Self(unsafe { source(0).cast::<uint32x4_t>().read_unaligned() })
    }
    #[inline(always)]
    unsafe fn store(self, target: impl Fn(usize) -> *mut u8) {
        // SAFETY: the caller vouches for the pointer.
        unsafe { target(0).cast::<uint32x4_t>().write_unaligned(self.0) };
    }
}
