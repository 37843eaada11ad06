//! Running a test with each subset of the CPU's instruction sets.

use std::string::String;
use std::vec::Vec;

use crate::config::if_simd_arch;
use crate::cpu::Features;
use crate::simd::testing::{ASKED, HIDDEN, Token, USED};

#[allow(unreachable_code, reason = "the last line serves other targets")]
pub(super) fn tokens() -> &'static [Token] {
    if_simd_arch!("aarch64", return crate::simd::aarch64::TOKENS;);
    if_simd_arch!("wasm32", return crate::simd::wasm32::TOKENS;);
    if_simd_arch!("x86" | "x86_64", return crate::simd::x86::TOKENS;);
    &[]
}

fn detected() -> Features {
    tokens().iter().filter(|token| (token.detect)()).map(|token| token.bit).sum()
}

/// This CPU, with only some of its instruction sets.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct BackEnd(Features);

impl BackEnd {
    pub(super) const PORTABLE: Self = Self(0);

    /// Runs `work` on this thread as if the CPU had nothing more.
    pub(super) fn run<R>(self, work: impl FnOnce() -> R) -> R {
        let before = HIDDEN.replace(!self.0);
        let result = work();
        HIDDEN.set(before);
        result
    }

    /// Runs `test` with each subset of the CPU's instruction sets, the empty one first.
    /// Returns the instruction sets whose kernels really ran.
    pub(super) fn each(mut test: impl FnMut(Self)) -> Self {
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

    pub(super) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Fails unless these are all of the CPU's instruction sets, and the ones that
    /// `RFC2104_BACK_ENDS` lists if it is set.
    pub(super) fn assert_complete(self) {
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
