//! `rfc2104-constant-time CHECKER SUBJECT`, as `.ci/steps/constant-time` runs it.

mod calls;
#[cfg(target_arch = "x86_64")]
mod single_step;
mod subjects;
#[allow(dead_code, reason = "its `main` is not called here")]
#[path = "../../../examples/tls_cbc.rs"]
mod tls_cbc;
#[cfg(target_arch = "x86_64")]
mod trap;
#[cfg(target_arch = "x86_64")]
mod unwind;
#[cfg(target_arch = "x86_64")]
mod upper_halves;
#[cfg(target_arch = "x86_64")]
mod valgrind;

use std::hint::black_box;

use calls::Secrets;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let subjects = &subjects::named(&arguments[1]);
    match arguments[0].as_str() {
        #[cfg(target_arch = "x86_64")]
        "single-step" => single_step::check(subjects),
        #[cfg(target_arch = "x86_64")]
        "unwind" => unwind::check(subjects),
        #[cfg(target_arch = "x86_64")]
        "upper-halves" => single_step::check_upper_halves(subjects),
        #[cfg(target_arch = "x86_64")]
        "valgrind" => valgrind::check(subjects),
        // One run, for an emulator to trace.
        seed => {
            let seed = seed.parse().expect("a checker or a seed");
            let all: Vec<_> =
                subjects.iter().map(|subject| Secrets::new(subject.algorithm, seed)).collect();
            trace_starts_here();
            for (subject, secrets) in subjects.iter().zip(&all) {
                calls::assert_right(subject.run(secrets));
            }
        }
    }
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn trace_starts_here() {
    black_box(());
}
