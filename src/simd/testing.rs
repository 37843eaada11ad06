//! Hiding instruction sets from a thread, so that one test process can run every back end.

use std::cell::Cell;
use std::string::String;
use std::vec::Vec;

use crate::config::if_simd_arch;
use crate::cpu::Features;

pub(super) struct Token {
    pub(super) name: &'static str,
    pub(super) bit: Features,
    pub(super) detect: fn() -> bool,
    /// Asks the standard library's macros instead.
    pub(super) std_detects: fn() -> bool,
}

#[allow(unreachable_code, reason = "the last line serves other targets")]
fn tokens() -> &'static [Token] {
    if_simd_arch!("aarch64", return super::aarch64::TOKENS;);
    if_simd_arch!("wasm32", return super::wasm32::TOKENS;);
    if_simd_arch!("x86" | "x86_64", return super::x86::TOKENS;);
    &[]
}

fn detected() -> Features {
    tokens().iter().filter(|token| (token.detect)()).map(|token| token.bit).sum()
}

/// CI runs this on each CPU that it emulates.
#[test]
fn the_probe_agrees_with_std() {
    // Every aarch64 build that has tokens enables NEON, so no probe looks for it.
    for token in tokens().iter().filter(|token| token.name != "neon") {
        let check = |found: Features| {
            assert_eq!(found & token.bit != 0, (token.std_detects)(), "{}", token.name);
        };
        check(crate::cpu::detected());
        #[cfg(target_os = "linux")]
        if_simd_arch!("aarch64", check(crate::cpu::aarch64::read_auxiliary_vector()););
    }
}

std::thread_local! {
    static HIDDEN: Cell<Features> = const { Cell::new(0) };
    static ASKED: Cell<Features> = const { Cell::new(0) };
    static USED: Cell<Features> = const { Cell::new(0) };
}

pub(super) fn hides(features: Features) -> bool {
    ASKED.set(ASKED.get() | features);
    HIDDEN.get() & features != 0
}

/// Notes that a kernel which needs `features` has run.
pub(super) fn record(features: Features) {
    USED.set(USED.get() | features);
}

/// This CPU, with only some of its instruction sets.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct BackEnd(Features);

impl BackEnd {
    pub(crate) const PORTABLE: Self = Self(0);

    /// Runs `work` on this thread as if the CPU had nothing more.
    pub(crate) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        let before = HIDDEN.replace(!self.0);
        let result = work();
        HIDDEN.set(before);
        result
    }

    /// Runs `test` with each subset of the CPU's instruction sets, the empty one first.
    /// Returns the instruction sets whose kernels really ran.
    pub(crate) fn each(mut test: impl FnMut(Self)) -> Self {
        let present = detected();
        let mut exercised = 0;
        let mut runs = Vec::new();
        for subset in (0..=present).filter(|subset| subset & !present == 0) {
            // Skip this subset if it differs from an earlier one only in instruction sets that the
            // earlier run never asked about. The run would be the same.
            if runs.iter().any(|(earlier, asked)| (subset ^ earlier) & asked == 0) {
                continue;
            }
            ASKED.set(0);
            USED.set(0);
            Self(subset).run(|| test(Self(subset)));
            assert_eq!(USED.get() & !subset, 0, "a hidden kernel ran on {:?}", Self(subset));
            exercised |= USED.get();
            runs.push((subset, ASKED.get()));
        }
        Self(exercised)
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Fails unless these are all of the CPU's instruction sets, and the ones that
    /// `RFC2104_BACK_ENDS` lists if it is set.
    pub(crate) fn assert_complete(self) {
        std::println!("exercised: {self:?}; this CPU cannot run: {:?}", Self(!self.0).names());
        assert_eq!(self, Self(detected()));
        if let Ok(expected) = std::env::var("RFC2104_BACK_ENDS") {
            assert_eq!(std::format!("{self:?}"), expected, "not the expected back ends");
        }
    }

    fn names(self) -> Vec<&'static str> {
        tokens().iter().filter(|token| self.0 & token.bit != 0).map(|token| token.name).collect()
    }
}

impl core::fmt::Debug for BackEnd {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let names: String = self.names().iter().flat_map(|name| [",", name]).collect();
        write!(f, "portable{names}")
    }
}
