//! Measuring a kernel's frame. A call would make the kernel save registers, and room for
//! helpers that it does not have would be zeroed in vain.

use super::Vector;
use crate::wipe::{HELPERS, StackWiper, below_caller};

/// Includes in `stack` the frames of one [`Word::step`](super::Word::step), where it is a call.
#[inline(always)]
pub(crate) fn mark_steps<V: Vector>(wiper: &StackWiper) {
    wiper.mark_at::<([V; 128], [u8; 16 * 1024])>(stack_pointer);
}

#[inline(always)]
#[allow(unreachable_code, reason = "the last line serves other targets")]
fn stack_pointer() -> usize {
    if_simd_arch!("x86_64", {
        // The local's address cannot be had before the frame is set up.
        let local = core::mem::MaybeUninit::<u8>::uninit();
        let mut pointer = (&raw const local).addr() as u64;
        // SAFETY: it only copies a register.
        unsafe {
            core::arch::asm!("mov {}, rsp", inout(reg) pointer, options(nomem, preserves_flags))
        };
        return pointer as usize;
    });
    below_caller()
}

/// Includes in a [`Stack`] the frame that holds it, when it is dropped. It adds room for helpers
/// unless it is sure that none ran: on x86-64, a call leaves its return address below the frame.
pub(crate) struct Measured<'a> {
    wiper: &'a StackWiper,
    bottom: u64,
}

impl<'a> Measured<'a> {
    #[inline(always)]
    #[allow(unused_mut, unused_assignments, reason = "only x86-64 sets the bottom")]
    pub(crate) fn new(wiper: &'a StackWiper) -> Self {
        let mut bottom = 0;
        if_simd_arch!("x86_64", {
            bottom = stack_pointer() as u64;
            // SAFETY: assembly without `nostack` may write below the stack pointer.
            unsafe { core::arch::asm!("mov qword ptr [rsp - 8], 0", options(preserves_flags)) };
        });
        Self { wiper, bottom }
    }
}

impl Drop for Measured<'_> {
    #[inline(always)]
    #[allow(unreachable_code, reason = "the last line serves other targets")]
    fn drop(&mut self) {
        if_simd_arch!("x86_64", {
            let mut return_address = self.bottom;
            // SAFETY: it only reads the word that `new` wrote.
            unsafe {
                core::arch::asm!("mov {0}, [{0} - 8]", inout(reg) return_address, options(preserves_flags))
            };
            let room = if return_address == 0 { 0 } else { HELPERS };
            return self.wiper.mark_at::<()>(
                #[inline(always)]
                || stack_pointer().wrapping_sub(room),
            );
        });
        self.wiper.mark();
    }
}
