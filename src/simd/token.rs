//! Tokens: values that prove that the CPU has an instruction set.

use crate::cpu::Features;
use crate::wipe::{StackWiper, keep_reads_in_frame, mark_kernel};

/// An instruction set. Holding a value proves that the CPU has it.
pub(crate) trait Isa: Copy {
    fn detect() -> Option<Self>;

    /// Runs `work` in a frame that is compiled for this instruction set, and marks that frame. Only
    /// the macros of `wipe` call this.
    fn frame<R>(self, wiper: &StackWiper, work: impl FnOnce() -> R) -> R;

    /// Runs `work` in a function that has this instruction set, and that only an optimizer inlines.
    #[inline(always)]
    fn outline_in_debug(self, work: impl FnOnce()) {
        work();
    }
}

/// The instructions that every CPU of the target has.
#[derive(Clone, Copy)]
pub(crate) struct Baseline;

impl Isa for Baseline {
    inline_methods! { fn detect() -> Option<Self> = Some(Self); }

    #[inline(never)]
    fn frame<R>(self, wiper: &StackWiper, work: impl FnOnce() -> R) -> R {
        keep_reads_in_frame(&work);
        let _mark = mark_kernel(wiper);
        work()
    }
}

/// Stands for an instruction set that the target does not have.
#[derive(Clone, Copy)]
pub(crate) enum Absent {}

impl Isa for Absent {
    inline_methods! { fn detect() -> Option<Self> = None; }

    fn frame<R>(self, _: &StackWiper, _: impl FnOnce() -> R) -> R {
        match self {}
    }
}

/// Whether the CPU has `set`. If the build's target features enable the set, the CPU is not asked.
#[inline(always)]
pub(super) fn has(set: Features, enabled_by_build: bool) -> bool {
    #[cfg(test)]
    if super::testing::hides(set) {
        return false;
    }
    enabled_by_build || crate::cpu::detected() & set != 0
}

/// Defines an architecture's tokens. A line such as
/// `Avx512 = AVX512, "avx512" on "avx2", ["avx512f"]` has:
///
/// - the token's type, and its bit in [`Features`];
/// - the name by which `rfc2104_without` turns it off, and optionally another that does so too;
/// - its CPU features, with all that they imply. A test checks that the probe sets the bit just
///   when std finds all of these.
macro_rules! instruction_sets {
    ($detected:ident; $(
        $(#[$doc:meta])* $Isa:ident = $bit:expr, $name:literal $(on $base:literal)?, [$($feature:tt),+];
    )+) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy)]
            pub(crate) struct $Isa(());

            impl $crate::simd::Isa for $Isa {
                #[inline(always)]
                fn detect() -> Option<Self> {
                    // With a constant condition, even a debug build does not link the probe.
                    if cfg!(any(rfc2104_without = $name $(, rfc2104_without = $base)?)) {
                        return None;
                    }
                    let enabled = cfg!(all($(target_feature = $feature),+));
                    if $crate::simd::token::has($bit, enabled) { Some(Self(())) } else { None }
                }

                #[inline(always)]
                fn frame<R>(self, wiper: &$crate::wipe::StackWiper, work: impl FnOnce() -> R) -> R {
                    #[inline(never)]
                    $(#[target_feature(enable = $feature)])+
                    fn frame<R>(wiper: &$crate::wipe::StackWiper, work: impl FnOnce() -> R) -> R {
                        $crate::wipe::keep_reads_in_frame(&work);
                        let _mark = $crate::wipe::mark_kernel(wiper);
                        work()
                    }
                    #[cfg(test)]
                    $crate::simd::testing::record($bit);
                    // SAFETY: `self` proves that the CPU has these features.
                    unsafe { frame(wiper, work) }
                }

                #[inline(always)]
                fn outline_in_debug(self, work: impl FnOnce()) {
                    #[inline]
                    $(#[target_feature(enable = $feature)])+
                    fn call(work: impl FnOnce()) {
                        work();
                    }
                    // SAFETY: `self` proves that the CPU has these features.
                    unsafe { call(work) }
                }
            }
        )+

        #[cfg(test)]
        pub(crate) const TOKENS: &[$crate::simd::testing::Token] = &[$($crate::simd::testing::Token {
            name: $name,
            bit: $bit,
            detect: || <$Isa as $crate::simd::Isa>::detect().is_some(),
            std_detects: || $(std::arch::$detected!($feature))&&+,
        }),+];
    };
}
pub(super) use instruction_sets;
