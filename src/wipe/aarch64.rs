//! Measuring and zeroing the stack on aarch64. `x86_64.rs` has the reasons for each part.

#![allow(unsafe_code)]

use core::arch::{asm, naked_asm};
use core::mem::MaybeUninit;

use super::tables::dwarf_or_seh;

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
    zero_stack(lowest as u64);
}

// SAFETY: this changes only v0 and the flags. The loop claims each piece of stack as it writes
// there, so it cannot jump over a guard page.
#[unsafe(naked)]
extern "C" fn zero_stack(lowest: u64) {
    naked_asm!(
        dwarf_or_seh!(".cfi_startproc /* {this} */", ".seh_proc {this}"),
        // A program with branch protection may call only this landing pad through a pointer.
        "bti c",
        dwarf_or_seh!("", ".seh_nop"),
        "stp x29, x30, [sp, -16]!",
        dwarf_or_seh!(".cfi_def_cfa_offset 16", ".seh_save_fplr_x 16"),
        dwarf_or_seh!(".cfi_offset x30, -8\n.cfi_offset x29, -16", ""),
        "mov x29, sp",
        dwarf_or_seh!(".cfi_def_cfa_register x29", ".seh_set_fp\n.seh_endprologue"),
        "movi v0.2d, 0",
        "2:",
        "stp q0, q0, [sp, -128]!",
        "stp q0, q0, [sp, 32]",
        "stp q0, q0, [sp, 64]",
        "stp q0, q0, [sp, 96]",
        "cmp sp, x0",
        "b.hi 2b",
        dwarf_or_seh!("", ".seh_startepilogue"),
        "mov sp, x29",
        dwarf_or_seh!(".cfi_def_cfa_register sp", ".seh_set_fp"),
        "ldp x29, x30, [sp], 16",
        dwarf_or_seh!(".cfi_def_cfa_offset 0", ".seh_save_fplr_x 16"),
        dwarf_or_seh!(".cfi_restore x30\n.cfi_restore x29", ".seh_endepilogue"),
        "ret",
        dwarf_or_seh!(".cfi_endproc", ".seh_endproc"),
        this = sym zero_stack,
    )
}
