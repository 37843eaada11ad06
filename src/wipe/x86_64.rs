//! Measuring and zeroing the stack on x86-64.
//!
//! Assembly works on the real stack, even where a sanitizer has moved the local variables off it.

#![allow(unsafe_code)]

use core::arch::asm;
use core::arch::x86_64::_mm_setzero_si128;
use core::mem::MaybeUninit;

use super::wiper::{HELPERS_ROOM, StackWiper};

/// In optimized code, [`zero_down_to`] has no stack slots that a gap would have to cover.
pub(crate) const ALWAYS_LEAVE_GAP: bool = false;

#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    // A local has an address only once the frame is set up, so the result is below the frame.
    let local = MaybeUninit::<u8>::uninit();
    read_rsp((&raw const local).addr() as u64) as usize
}

/// Reads the stack pointer, at some point after `register` has been computed.
#[inline(always)]
fn read_rsp(mut register: u64) -> u64 {
    // SAFETY: the assembly only copies a register.
    unsafe { asm!("mov {}, rsp", inout(reg) register, options(nomem, preserves_flags)) };
    register
}

/// Zeroes the stack from the caller's frame down to the address `lowest`, and up to 128 bytes more.
///
/// This runs in drop glue, which an optimizer for size does not inline. So it must have no local
/// variables in memory: their slots would lie over the dead frames, and nothing would zero them.
#[inline(always)]
pub(crate) fn zero_down_to(lowest: usize) {
    /// Beyond this depth, the call to `zero_deep` pays.
    const SHALLOW: usize = 256;
    /// More than the frame of `zero_deep`, which on Windows saves ten vector registers.
    const FRAME: usize = if cfg!(any(windows, target_os = "cygwin")) { 256 } else { 64 };

    let lowest = lowest as u64;
    if lowest >= read_rsp(0) - SHALLOW as u64 {
        // The step is small, since a short streamed call is bound by its number of stores.
        zero_with_sse::<32>(lowest);
    } else {
        zero_with_sse::<FRAME>(u64::MAX);
        zero_deep(lowest);
    }
}

/// This is generic only so that it is compiled in the crate that calls it. If it were not optimized
/// and its caller were, its frame would be larger than the caller allows for.
#[inline(never)]
fn zero_deep(lowest: impl Into<u64>) {
    #[cfg(feature = "std")]
    let has_avx = std::is_x86_feature_detected!("avx");
    #[cfg(not(feature = "std"))]
    let has_avx = cfg!(target_feature = "avx");

    if has_avx && !cfg!(rfc2104_without = "avx2") {
        // SAFETY: the CPU has AVX.
        unsafe { zero_with_avx(lowest.into()) }
    } else {
        zero_with_sse::<64>(lowest.into());
    }
}

/// Zeroes down to `lowest` in steps of `STEP` bytes, and always takes at least one step.
#[inline(always)]
fn zero_with_sse<const STEP: usize>(lowest: u64) {
    // SAFETY: assembly without `nostack` may use the stack, and finds it aligned to 16 bytes. The
    // loop claims each piece before it writes there, so it cannot jump over a guard page, and the
    // stack pointer is restored.
    unsafe {
        asm!(
            "mov {top}, rsp",
            "2:",
            ".rept {pieces}",
            "sub rsp, 32",
            "movaps [rsp + 16], {zero}",
            "movaps [rsp], {zero}",
            ".endr",
            "cmp rsp, {lowest}",
            "ja 2b",
            "mov rsp, {top}",
            top = out(reg) _,
            pieces = const STEP / 32,
            lowest = in(reg) lowest,
            zero = in(xmm_reg) _mm_setzero_si128(),
        );
    }
}

/// Takes half as many stores, which makes a small batch about 5% faster.
///
/// # Safety
/// The CPU must have AVX.
#[inline(always)]
unsafe fn zero_with_avx(lowest: u64) {
    // SAFETY: as in `zero_with_sse`. The first store covers what aligning the stack pointer skips.
    unsafe {
        asm!(
            "mov rax, rsp",
            "vxorps xmm0, xmm0, xmm0",
            "vmovaps [rsp - 16], xmm0",
            "and rsp, -32",
            "2:",
            "sub rsp, 128",
            "vmovaps [rsp + 96], ymm0",
            "vmovaps [rsp + 64], ymm0",
            "vmovaps [rsp + 32], ymm0",
            "vmovaps [rsp], ymm0",
            "cmp rsp, rcx",
            "ja 2b",
            "mov rsp, rax",
            "vzeroupper",
            in("rcx") lowest,
            clobber_abi("C"),
        );
    }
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
