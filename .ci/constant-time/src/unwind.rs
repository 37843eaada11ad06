//! Walks the stack from each instruction of a call, as a sampling profiler's signal handler might.

use std::collections::BTreeSet;
use std::ffi::c_void;
use std::ops::Range;
use std::sync::Mutex;

use object::{Object, ObjectSection, ObjectSegment};

use crate::calls::{Secrets, Subject, assert_right};
use crate::trap::step_through;

type Context = *mut c_void;

unsafe extern "C" {
    safe fn _Unwind_Backtrace(
        visit: extern "C" fn(Context, &mut bool) -> i32,
        reached: &mut bool,
    ) -> i32;
    fn _Unwind_GetRegionStart(context: Context) -> usize;
    /// The linker puts this at the program's first byte in memory.
    static __ehdr_start: u8;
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
    let stubs = linker_stubs();
    let (in_stubs, lost): (Vec<i64>, _) =
        lost.iter().partition(|&&at| stubs.iter().any(|stubs| stubs.contains(&(at as u64))));
    println!("of {} stacks, {} were lost in the linker's stubs", starts.len(), in_stubs.len());
    assert!(starts.len() > 1000, "too few stacks were walked");
    assert!(lost.is_empty(), "a stack does not reach the caller, from {:#x}", lost[0]);
}

/// The addresses of this program's procedure linkage table, through which a debug build calls libc.
/// The linker writes that code, and gives it no unwind tables.
fn linker_stubs() -> Vec<Range<u64>> {
    let bytes = std::fs::read("/proc/self/exe").expect("this program");
    let file = object::File::parse(&*bytes).expect("an ELF file");
    let first_segment = file.segments().next().expect("a segment").address();
    let offset = (&raw const __ehdr_start).addr() as u64 - first_segment;
    file.sections()
        .filter(|section| section.name().is_ok_and(|name| name.starts_with(".plt")))
        .map(|section| offset + section.address()..offset + section.address() + section.size())
        .collect()
}
