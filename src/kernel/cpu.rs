//! Which instruction sets the CPU has, and values that prove it.

/// A set of the architecture's optional instruction sets, one bit each.
pub(crate) type Features = u8;

/// An instruction set. Holding a value proves that the CPU has it.
pub(crate) trait Isa: Copy {
    const NEEDS: Features;

    /// # Safety
    /// The CPU must have `NEEDS`.
    unsafe fn assume() -> Self;

    /// Runs `work`, which must be `#[inline(always)]`, compiled for this instruction set.
    fn enable<R>(self, work: impl FnOnce() -> R) -> R;

    #[inline(always)]
    fn detect() -> Option<Self> {
        if has(Self::NEEDS) {
            // SAFETY: `has` found the features.
            Some(unsafe { Self::assume() })
        } else {
            None
        }
    }
}

#[inline(always)]
pub(super) fn has(needs: Features) -> bool {
    #[cfg(test)]
    if super::testing::hides_any(needs) {
        return false;
    }
    needs == 0 || present() & needs == needs
}

/// One load, where the standard library's macros take one for each feature.
#[cfg(feature = "std")]
#[inline(always)]
fn present() -> Features {
    use core::sync::atomic::{AtomicU8, Ordering::Relaxed};

    const PROBED: Features = 0x80;
    static CACHE: AtomicU8 = AtomicU8::new(0);

    #[cold]
    fn fill_cache() -> Features {
        let features: Features = super::arch::probe() | PROBED;
        CACHE.store(features, Relaxed);
        features
    }

    match CACHE.load(Relaxed) {
        0 => fill_cache(),
        features => features,
    }
}

#[cfg(not(feature = "std"))]
#[inline(always)]
fn present() -> Features {
    super::arch::probe()
}

/// Defines an architecture's [`Isa`] types and its `probe`, so that what each type
/// enables and what is detected for it are one list.
#[allow(unused_macros, reason = "some architectures have only portable kernels")]
macro_rules! instruction_sets {
    ($detected:ident; $($(#[$doc:meta])* $Isa:ident = $bit:literal, $name:literal, [$($feature:tt),+];)+) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy)]
            pub(crate) struct $Isa(());

            impl $crate::kernel::Isa for $Isa {
                const NEEDS: $crate::kernel::cpu::Features = 1 << $bit;

                #[inline(always)]
                unsafe fn assume() -> Self {
                    Self(())
                }

                #[inline(always)]
                fn enable<R>(self, work: impl FnOnce() -> R) -> R {
                    #[inline]
                    $(#[target_feature(enable = $feature)])+
                    fn enabled<R>(work: impl FnOnce() -> R) -> R {
                        work()
                    }
                    // SAFETY: `self` proves that the CPU has these features.
                    unsafe { enabled(work) }
                }
            }
        )+

        #[cfg(test)]
        pub(super) const NAMES: &[(&str, $crate::kernel::cpu::Features)] = &[$(($name, 1 << $bit)),+];

        #[inline]
        pub(super) fn probe() -> $crate::kernel::cpu::Features {
            #[cfg(feature = "std")]
            return 0 $(| u8::from(true $(& std::arch::$detected!($feature))+) << $bit)+;
            #[cfg(not(feature = "std"))]
            return 0 $(| u8::from(cfg!(all($(target_feature = $feature),+))) << $bit)+;
        }
    };
}
#[allow(unused_imports, reason = "some architectures have only portable kernels")]
pub(super) use instruction_sets;
