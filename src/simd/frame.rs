//! Measuring a kernel's frame. A call would make the kernel save registers, and room for
//! helpers that it does not have would be zeroed in vain.

use super::Vector;
use crate::wipe::{HELPERS, Stack, below_caller};

/// Runs `work`, and includes in `stack` the frame that both are inlined into.
#[inline(always)]
pub(super) fn measured<R>(stack: &Stack, work: impl FnOnce() -> R) -> R {
    stack.mark_at::<()>(stack_pointer);
    let _watch = CallWatch::start(stack);
    work()
}

/// Includes in `stack` the frames of one [`Word::step`](super::Word::step), where it is a call.
#[inline(always)]
pub(crate) fn mark_steps<V: Vector>(stack: &Stack) {
    stack.mark_at::<([V; 128], [u8; 16 * 1024])>(stack_pointer);
}

#[inline(always)]
#[allow(unreachable_code, reason = "the last line serves other targets")]
fn stack_pointer() -> usize {
    on!("x86_64", {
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

/// When dropped, adds room for helpers, unless it is sure that none was called. On x86-64, any
/// call leaves its return address just below the frame.
struct CallWatch<'a>(&'a Stack);

impl<'a> CallWatch<'a> {
    #[inline(always)]
    fn start(stack: &'a Stack) -> Self {
        // SAFETY: assembly without `nostack` may write below the stack pointer.
        on!("x86_64", unsafe { core::arch::asm!("mov qword ptr [rsp - 8], 0", options(preserves_flags)) };);
        Self(stack)
    }
}

impl Drop for CallWatch<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        on!("x86_64", {
            let return_address: u64;
            // SAFETY: it only reads the word that `start` wrote.
            unsafe {
                core::arch::asm!("mov {}, [rsp - 8]", out(reg) return_address, options(preserves_flags))
            };
            if return_address == 0 {
                return;
            }
        });
        self.0.extend(HELPERS);
    }
}
