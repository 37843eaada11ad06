//! `rfc2104-constant-time CHECKER SUBJECT`, as `.ci/steps/constant-time` runs it.

mod calls;
#[cfg(target_arch = "x86_64")]
mod single_step;
#[cfg(target_arch = "x86_64")]
mod valgrind;

use std::hint::black_box;

use calls::Secrets;

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let subjects = match arguments[1].as_str() {
        "every-call" => calls::EVERY_CALL,
        "every-kernel" => &calls::EVERY_CALL[..6],
        "sha1-and-sha256" => &calls::EVERY_CALL[..2],
        "early-exit" => calls::EARLY_EXIT,
        "table-lookup" => calls::TABLE_LOOKUP,
        other => panic!("no subject {other}"),
    };
    match arguments[0].as_str() {
        #[cfg(target_arch = "x86_64")]
        "single-step" => single_step::check(subjects),
        #[cfg(target_arch = "x86_64")]
        "valgrind" => valgrind::check(subjects),
        // One run, for an emulator to trace.
        seed => {
            let seed = seed.parse().expect("a checker or a seed");
            let all: Vec<_> =
                subjects.iter().map(|(algorithm, _)| Secrets::new(*algorithm, seed)).collect();
            trace_starts_here();
            for ((_, work), secrets) in subjects.iter().zip(&all) {
                calls::assert_right(work(secrets));
            }
        }
    }
}

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn trace_starts_here() {
    black_box(());
}
