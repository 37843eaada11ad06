//! Tokens: values that prove that the CPU has an instruction set.

use crate::wipe::StackWiper;
use crate::wipe::target::KernelMark;

/// An instruction set. Holding a value proves that the CPU has it.
pub(crate) trait Isa: Copy {
    fn detect() -> Option<Self>;

    /// Runs `work` in a frame that is compiled for this instruction set, and marks that frame. Only
    /// `in_marked_frame!` calls this.
    fn frame<R>(self, wiper: &StackWiper, work: impl FnOnce() -> R) -> R;
}

/// The instructions that every CPU of the target has.
#[derive(Clone, Copy)]
pub(crate) struct Baseline;

impl Isa for Baseline {
    inline_methods! { fn detect() -> Option<Self> = Some(Self); }

    #[inline(never)]
    fn frame<R>(self, wiper: &StackWiper, work: impl FnOnce() -> R) -> R {
        let _mark = KernelMark::new(wiper);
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

/// A set of the architecture's instruction sets, one bit each.
pub(super) type Features = u8;

#[inline(always)]
pub(super) fn has(feature: Features, probe: impl FnOnce() -> Features) -> bool {
    #[cfg(test)]
    if super::testing::hides(feature) {
        return false;
    }
    cached(probe) & feature != 0
}

/// Caches the result of `probe`. A check then takes one load, where the standard library's macros
/// would take one for each CPU feature.
#[cfg(feature = "std")]
#[inline(always)]
fn cached(probe: impl FnOnce() -> Features) -> Features {
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

    const PROBED: Features = 0x80;
    static CACHE: AtomicU8 = AtomicU8::new(0);

    #[cold]
    fn fill_cache(probe: impl FnOnce() -> Features) -> Features {
        let features = probe() | PROBED;
        CACHE.store(features, Relaxed);
        features
    }

    match CACHE.load(Relaxed) {
        0 => fill_cache(probe),
        features => features,
    }
}

#[cfg(not(feature = "std"))]
#[inline(always)]
fn cached(probe: impl FnOnce() -> Features) -> Features {
    probe()
}

/// Defines an architecture's tokens. A line such as `Avx512 = 2, "avx512" on "avx2", ["avx512f"]`
/// has:
///
/// - the token's type, and its bit in [`Features`];
/// - the name by which `rfc2104_without` turns it off, and optionally another that does so too;
/// - its CPU features. One list serves to detect them and to enable them, so the two cannot differ.
macro_rules! instruction_sets {
    ($detected:ident; $(
        $(#[$doc:meta])* $Isa:ident = $bit:literal, $name:literal $(on $base:literal)?, [$($feature:tt),+];
    )+) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy)]
            pub(crate) struct $Isa(());

            impl $crate::simd::Isa for $Isa {
                #[inline(always)]
                fn detect() -> Option<Self> {
                    let allowed = !cfg!(any(rfc2104_without = $name $(, rfc2104_without = $base)?));
                    if allowed && $crate::simd::cpu::has(1 << $bit, probe) { Some(Self(())) } else { None }
                }

                #[inline(always)]
                fn frame<R>(self, wiper: &$crate::wipe::StackWiper, work: impl FnOnce() -> R) -> R {
                    #[inline(never)]
                    $(#[target_feature(enable = $feature)])+
                    fn frame<R>(wiper: &$crate::wipe::StackWiper, work: impl FnOnce() -> R) -> R {
                        let _mark = $crate::wipe::target::KernelMark::new(wiper);
                        work()
                    }
                    #[cfg(test)]
                    $crate::simd::testing::record(1 << $bit);
                    // SAFETY: `self` proves that the CPU has these features.
                    unsafe { frame(wiper, work) }
                }
            }

            impl $Isa {
                /// Runs `work` in a function that has this instruction set, and that only an
                /// optimizer inlines.
                #[inline(always)]
                pub(crate) fn outline_in_debug(self, work: impl FnOnce()) {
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

        /// Each token's name, its bit, and a function that detects it.
        #[cfg(test)]
        pub(super) const TOKENS: &[$crate::simd::testing::Token] =
            &[$(($name, 1 << $bit, || <$Isa as $crate::simd::Isa>::detect().is_some())),+];

        #[inline]
        fn probe() -> $crate::simd::cpu::Features {
            #[cfg(all(feature = "std", not(target_arch = "wasm32")))]
            return 0 $(| u8::from(true $(& std::arch::$detected!($feature))+) << $bit)+;
            #[cfg(not(all(feature = "std", not(target_arch = "wasm32"))))]
            return 0 $(| u8::from(cfg!(all($(target_feature = $feature),+))) << $bit)+;
        }
    };
}
pub(super) use instruction_sets;
