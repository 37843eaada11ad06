//! Walks the stack from each instruction of a call, as a sampling profiler's signal handler might.

use std::collections::BTreeSet;
use std::ffi::c_void;
use std::sync::Mutex;

use crate::calls::{Secrets, Subject, assert_right};
use crate::trap::step_through;

type Context = *mut c_void;

unsafe extern "C" {
    safe fn _Unwind_Backtrace(
        visit: extern "C" fn(Context, &mut bool) -> i32,
        reached: &mut bool,
    ) -> i32;
    fn _Unwind_GetRegionStart(context: Context) -> usize;
}

struct Walks {
    /// The instruction and the stack pointer of each walk. A loop that leaves both as they were
    /// is walked only once.
    starts: BTreeSet<[i64; 2]>,
    /// The instructions from which a walk did not reach [`caller`].
    lost: Vec<i64>,
}

/// The traced code neither locks nor allocates, so the handler may.
static WALKS: Mutex<Walks> = Mutex::new(Walks { starts: BTreeSet::new(), lost: Vec::new() });

extern "C" fn on_trap(_: i32, _: *mut libc::siginfo_t, context: &libc::ucontext_t) {
    let [rip, rsp] = [libc::REG_RIP, libc::REG_RSP].map(|i| context.uc_mcontext.gregs[i as usize]);
    let mut walks = WALKS.lock().expect("no panic");
    if walks.starts.insert([rip, rsp]) {
        let mut reached = false;
        _Unwind_Backtrace(visit_frame, &mut reached);
        walks.lost.extend((!reached).then_some(rip));
    }
}

/// Returns 0 for the walk to go on.
extern "C" fn visit_frame(context: Context, reached: &mut bool) -> i32 {
    // SAFETY: the unwinder has just passed this context.
    *reached = unsafe { _Unwind_GetRegionStart(context) } == (caller as *const ()).addr();
    (*reached).into()
}

#[inline(never)]
fn caller(subject: &Subject, secrets: &Secrets) {
    assert_right(step_through(on_trap, &|| subject.run(secrets)));
}

pub fn check(subjects: &[Subject]) {
    for subject in subjects {
        caller(subject, &Secrets::new(subject.algorithm, 0));
    }
    let Walks { starts, lost } = &*WALKS.lock().expect("no panic");
    println!("{} of {} stacks were lost", lost.len(), starts.len());
    assert!(starts.len() > 1000, "too few stacks were walked");
    // The compiler's own tables for unoptimized code lose a few stacks, so there the check is only
    // that the unwinder did not crash.
    if !cfg!(debug_assertions) {
        assert!(lost.is_empty(), "a stack does not reach the caller, from {:#x}", lost[0]);
    }
}
