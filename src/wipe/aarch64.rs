//! Measuring and zeroing the stack on aarch64. `x86_64.rs` has the reasons for each part.

#![allow(unsafe_code)]

use core::arch::asm;
use core::mem::MaybeUninit;

pub(crate) const ALWAYS_LEAVE_GAP: bool = false;

#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    let local = MaybeUninit::<u8>::uninit();
    let mut pointer = (&raw const local).addr() as u64;
    // SAFETY: the assembly only copies a register.
    unsafe { asm!("mov {}, sp", inout(reg) pointer, options(nomem, preserves_flags)) };
    pointer as usize
}

#[inline(always)]
pub(crate) fn zero_down_to(lowest: usize) {
    // SAFETY: assembly without `nostack` may use the stack. The loop claims each piece as it
    // writes there, so it cannot jump over a guard page, and the stack pointer is restored.
    unsafe {
        asm!(
            "mov {top}, sp",
            "2:",
            "stp xzr, xzr, [sp, -64]!",
            "stp xzr, xzr, [sp, 16]",
            "stp xzr, xzr, [sp, 32]",
            "stp xzr, xzr, [sp, 48]",
            "cmp sp, {lowest}",
            "b.hi 2b",
            "mov sp, {top}",
            top = out(reg) _,
            lowest = in(reg) lowest as u64,
        );
    }
}
