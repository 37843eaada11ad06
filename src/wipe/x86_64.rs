//! Measuring and zeroing the stack on x86-64.
//!
//! Assembly works on the real stack, even where a sanitizer has moved the local variables off it.

#![allow(unsafe_code)]

use core::arch::asm;
use core::arch::x86_64::_mm_setzero_si128;
use core::mem::MaybeUninit;

use super::wiper::{HELPERS_ROOM, StackWiper};

/// In optimized code [`zero_down_to`] is inlined, and has no frame that a gap would have to cover.
pub(crate) const ALWAYS_LEAVE_GAP: bool = false;

#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    // The assembly takes a local's address only so that it cannot run before the frame is set up.
    let local = MaybeUninit::<u8>::uninit();
    let mut pointer = (&raw const local).addr() as u64;
    // SAFETY: the assembly only copies a register.
    unsafe { asm!("mov {}, rsp", inout(reg) pointer, options(nomem, preserves_flags)) };
    pointer as usize
}

/// Zeroes the stack from the caller's frame down to the address `lowest`, and up to 128 bytes more.
#[inline(always)]
pub(crate) fn zero_down_to(lowest: usize) {
    if stack_pointer().saturating_sub(lowest) > 256 && has_avx() {
        // SAFETY: the CPU has AVX.
        unsafe { zero_with_avx(lowest) }
    } else {
        zero_with_sse(lowest);
    }
}

#[inline(always)]
fn has_avx() -> bool {
    #[cfg(feature = "std")]
    let detected = std::is_x86_feature_detected!("avx");
    #[cfg(not(feature = "std"))]
    let detected = cfg!(target_feature = "avx");
    detected && !cfg!(rfc2104_without = "avx2")
}

/// The step is small, since the speed of a short streamed call is bound by its number of stores.
#[inline(always)]
fn zero_with_sse(lowest: usize) {
    // SAFETY: assembly without `nostack` may use the stack, and finds it aligned to 16 bytes. The
    // loop claims each piece before it writes there, so it cannot jump over a guard page, and the
    // stack pointer is restored.
    unsafe {
        asm!(
            "mov {top}, rsp",
            "2:",
            "sub rsp, 32",
            "movaps [rsp + 16], {zero}",
            "movaps [rsp], {zero}",
            "cmp rsp, {lowest}",
            "ja 2b",
            "mov rsp, {top}",
            top = out(reg) _,
            lowest = in(reg) lowest as u64,
            zero = in(xmm_reg) _mm_setzero_si128(),
        );
    }
}

/// Takes half as many stores, which makes a small batch about 5% faster.
///
/// # Safety
/// The CPU must have AVX.
#[inline(always)]
unsafe fn zero_with_avx(lowest: usize) {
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
            in("rcx") lowest as u64,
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

/// Not zero, which a nested wipe writes. As a return address it would be in the kernel's half.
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
