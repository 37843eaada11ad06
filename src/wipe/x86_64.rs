//! Measuring and zeroing the stack on x86-64.
//!
//! Assembly works on the real stack, even where a sanitizer has moved the local variables off it.

#![allow(unsafe_code)]

use core::arch::{asm, naked_asm};
use core::mem::MaybeUninit;

use super::tables::dwarf_or_seh;
use super::wiper::{HELPERS_ROOM, StackWiper};
use crate::cpu;

/// In optimized code, [`zero_down_to`] has no stack slots that a gap would have to cover.
pub(crate) const ALWAYS_LEAVE_GAP: bool = false;

#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    // A local has an address only once the frame is set up, so the result is below the frame.
    let local = MaybeUninit::<u8>::uninit();
    let mut pointer = (&raw const local).addr() as u64;
    // SAFETY: the assembly only copies a register.
    unsafe { asm!("mov {}, rsp", inout(reg) pointer, options(nomem, preserves_flags)) };
    pointer as usize
}

/// Zeroes the stack from the caller's frame down to the address `lowest`, and up to 128 bytes more.
///
/// This runs in drop glue, which an optimizer for size does not inline. So it must have no local
/// variables in memory: their slots would lie over the dead frames, and nothing would zero them.
#[inline(always)]
pub(crate) fn zero_down_to(lowest: usize) {
    /// System V lets a function use this much below the stack pointer, without moving it.
    const RED_ZONE: u64 = 128;

    let lowest = lowest as u64;
    let top: u64;
    // SAFETY: the assembly only copies a register.
    unsafe { asm!("mov {}, rsp", out(reg) top, options(nomem, preserves_flags)) };
    if lowest < top - RED_ZONE {
        return zero_stack(lowest);
    }
    // A kernel's frame often fits there, and a call would cost the shortest messages 4%.
    // SAFETY: assembly without `nostack` may write below the stack pointer, and finds it aligned to
    // 16 bytes. The pointer does not move, so the unwind tables stay true.
    unsafe {
        asm!(
            "mov rax, rsp",
            "xorps xmm0, xmm0",
            "2:",
            "sub rax, 32",
            "movaps [rax + 16], xmm0",
            "movaps [rax], xmm0",
            "cmp rax, {}",
            "ja 2b",
            in(reg) lowest, out("rax") _, out("xmm0") _,
        );
    }
}

// SAFETY: this changes only registers that both calling conventions let a callee change, and runs
// AVX instructions only if the CPU has them. Each loop claims a piece of stack before it writes
// there, so it cannot jump over a guard page.
#[unsafe(naked)]
extern "C" fn zero_stack(lowest: u64) {
    naked_asm!(
        dwarf_or_seh!(".cfi_startproc /* {this} */", ".seh_proc {this}"),
        "push rbp",
        dwarf_or_seh!(".cfi_def_cfa_offset 16; .cfi_offset rbp, -16", ".seh_pushreg rbp"),
        "mov rbp, rsp",
        dwarf_or_seh!(".cfi_def_cfa_register rbp", ".seh_setframe rbp, 0; .seh_endprologue"),
        dwarf_or_seh!("mov rcx, rdi", "/* `lowest` arrives in rcx. */"),
        "lea rax, [rsp - {SHALLOW}]",
        "cmp rcx, rax",
        "jae 3f",
        // A deep wipe asks for AVX, which takes half as many stores. The call needs an aligned
        // stack, and on Windows 32 bytes of room. What it leaves there is zeroed with the rest.
        "sub rsp, 48",
        "mov [rbp - 8], rcx",
        "call {may_use_avx}",
        "mov rcx, [rbp - 8]",
        "test al, al",
        "jz 4f",
        // The first store covers what aligning the stack pointer skips.
        "vxorps xmm0, xmm0, xmm0",
        "vmovups [rbp - 32], ymm0",
        "lea rsp, [rbp - 16]",
        "and rsp, -32",
        "2:",
        "sub rsp, 128",
        "vmovaps [rsp + 96], ymm0",
        "vmovaps [rsp + 64], ymm0",
        "vmovaps [rsp + 32], ymm0",
        "vmovaps [rsp], ymm0",
        "cmp rsp, rcx",
        "ja 2b",
        "vzeroupper",
        "jmp 6f",
        "4:",
        "mov rsp, rbp",
        // This loop's step is small, since a short streamed call is bound by its number of stores.
        "3:",
        "xorps xmm0, xmm0",
        "5:",
        "sub rsp, 32",
        "movaps [rsp + 16], xmm0",
        "movaps [rsp], xmm0",
        "cmp rsp, rcx",
        "ja 5b",
        "6:",
        "mov rsp, rbp",
        "pop rbp",
        dwarf_or_seh!(".cfi_def_cfa rsp, 8; .cfi_restore rbp", ""),
        "ret",
        dwarf_or_seh!(".cfi_endproc", ".seh_endproc"),
        this = sym zero_stack,
        may_use_avx = sym may_use_avx,
        SHALLOW = const 256,
    )
}

extern "C" fn may_use_avx() -> bool {
    let has_avx = cfg!(target_feature = "avx") || cpu::detected() & cpu::x86::AVX2 != 0;
    has_avx && !cfg!(rfc2104_without = "avx2")
}

/// Marks the frame of the kernel that holds it, when it is dropped.
///
/// An optimized kernel usually calls nothing, and zeroing room for helpers below it would take a
/// tenth of a short call's time. So `new` puts a canary just below the frame, where any call would
/// store its return address, and the room is added unless the canary is still there.
///
/// Nothing promises that the canary lasts, since the system may use the stack below a frame at any
/// time. But whatever replaces the canary counts as a call, which only makes the wipe deeper.
///
/// After a call, valgrind reports the canary's place as uninitialized. So frames that are expected
/// to make calls do not use this type, and a debug build ignores the canary.
pub(crate) struct KernelMark<'a> {
    wiper: &'a StackWiper,
    bottom: usize,
}

/// Not zero, which a nested wipe writes. As a return address it would lie in the
/// operating system's half of the address space.
const CANARY: i64 = -0x2104_5c36;

impl<'a> KernelMark<'a> {
    #[inline(always)]
    pub(crate) fn new(wiper: &'a StackWiper) -> Self {
        let bottom = stack_pointer();
        // SAFETY: assembly without `nostack` may write below the stack pointer.
        unsafe { asm!("mov qword ptr [rsp - 8], {}", const CANARY, options(preserves_flags)) };
        Self { wiper, bottom }
    }
}

impl Drop for KernelMark<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        let mut word = self.bottom as u64;
        // SAFETY: the word lies just below this function's frame, in stack that assembly without
        // `nostack` may use. It may hold any value by now, and each is safe to act on.
        unsafe { asm!("mov {0}, [{0} - 8]", inout(reg) word, options(preserves_flags)) };
        let called_nothing = !cfg!(debug_assertions) && word == CANARY as u64;
        self.wiper.mark::<()>(if called_nothing { 0 } else { HELPERS_ROOM });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_canary_that_changes_makes_the_wipe_deeper() {
        for word in [0, u64::MAX] {
            let wiper = &StackWiper::new();
            let bottom = {
                let _mark = KernelMark::new(wiper);
                // SAFETY: assembly without `nostack` may write below the stack pointer.
                unsafe { asm!("mov [rsp - 8], {}", in(reg) word) };
                stack_pointer()
            };
            assert!(wiper.lowest.get() <= bottom - HELPERS_ROOM);
        }
    }
}
