//! Running code one instruction at a time. The trap flag raises a signal after each.

use std::arch::naked_asm;
use std::ptr::null_mut;

/// Gets the registers as they are before the next instruction.
pub type Handler = extern "C" fn(i32, *mut libc::siginfo_t, &libc::ucontext_t);

/// Runs `work`, and calls `handler` between each two of its instructions.
#[inline(never)]
pub fn step_through<R>(handler: Handler, work: &dyn Fn() -> R) -> R {
    // SAFETY: zeros are a valid `sigaction`, and the handler has the form that `SA_SIGINFO` needs.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (handler as usize, libc::SA_SIGINFO);
        assert_eq!(libc::sigaction(libc::SIGTRAP, &action, null_mut()), 0);
    }
    flip_trap_flag();
    let result = std::hint::black_box(work)();
    flip_trap_flag();
    result
}

/// It has unwind tables, since the last traps fall within it.
// SAFETY: it changes only the trap flag, whose signals `step_through` handles.
#[unsafe(naked)]
extern "C" fn flip_trap_flag() {
    naked_asm!(
        ".cfi_startproc",
        "pushfq",
        ".cfi_adjust_cfa_offset 8",
        "xor qword ptr [rsp], 0x100",
        "popfq",
        ".cfi_adjust_cfa_offset -8",
        "ret",
        ".cfi_endproc",
    )
}
