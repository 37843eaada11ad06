//! Asking the CPU which instruction sets it has. Each architecture gives each of its sets one bit.

#![allow(unsafe_code)]
#![allow(dead_code, unused_imports, reason = "each target uses a part")]

if_simd_arch!("aarch64", pub(crate) mod aarch64;);
if_simd_arch!("x86" | "x86_64", pub(crate) mod x86;);

use core::sync::atomic::{self, Ordering::Relaxed};

use crate::config::if_simd_arch;

/// A set of the architecture's instruction sets.
pub(crate) type Features = u8;

/// The instruction sets that the CPU is known to have, beyond those that the build enables.
#[inline(always)]
#[allow(unreachable_code, reason = "the last line serves other targets")]
pub(crate) fn detected() -> Features {
    if_simd_arch!("aarch64", return if aarch64::CAN_PROBE { cached(aarch64::probe) } else { 0 };);
    if_simd_arch!("x86" | "x86_64", return if x86::CAN_PROBE { cached(x86::probe) } else { 0 };);
    0
}

/// What [`detected`] has found, or 0 before its first call.
#[cfg(target_has_atomic = "8")]
pub(crate) static CACHE: atomic::AtomicU8 = atomic::AtomicU8::new(0);

/// Caches the result of `probe`, so that a check takes one load.
#[cfg(target_has_atomic = "8")]
#[inline(always)]
fn cached(probe: fn() -> Features) -> Features {
    const PROBED: Features = 0x80;

    #[cold]
    #[inline(never)]
    fn fill_cache(probe: fn() -> Features) -> Features {
        let features = probe() | PROBED;
        CACHE.store(features, Relaxed);
        features
    }

    match CACHE.load(Relaxed) {
        0 => fill_cache(probe),
        features => features,
    }
}
