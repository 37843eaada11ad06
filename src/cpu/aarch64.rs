//! The probe for aarch64, where only the operating system can tell what the CPU has.

use super::Features;

pub(crate) const NEON: Features = 1;
pub(crate) const SHA2: Features = 2;
pub(crate) const SHA3: Features = 4;

const HAS_AUXILIARY_VECTOR: bool =
    cfg!(all(any(target_os = "linux", target_os = "android"), target_pointer_width = "64"));

pub(super) const CAN_PROBE: bool = cfg!(feature = "std") || HAS_AUXILIARY_VECTOR;

#[cfg(feature = "std")]
#[inline]
pub(super) fn probe() -> Features {
    use std::arch::is_aarch64_feature_detected as has;
    (u8::from(has!("sha2")) * SHA2) | (u8::from(has!("sha3")) * SHA3)
}

#[cfg(not(feature = "std"))]
pub(super) use read_auxiliary_vector as probe;

/// Reads Linux's `AT_HWCAP` through libc. It finds nothing in a program that has no libc.
///
/// The reference to `getauxval` is weak, so the linker leaves it null if nothing defines the symbol.
/// Stable Rust can write one only in assembly. Declaring the symbol `.weak` would not do: under LTO,
/// that would make other crates' references to it weak too. The call is in the assembly as well,
/// since control-flow integrity would trap a call from Rust through that pointer.
#[inline(always)]
pub(crate) fn read_auxiliary_vector() -> Features {
    const AT_HWCAP: u64 = 16;
    const SHA1_AND_SHA256: u64 = 1 << 5 | 1 << 6;
    const SHA3_AND_SHA512: u64 = SHA1_AND_SHA256 | 1 << 17 | 1 << 21;

    #[allow(unused_assignments, unused_mut, reason = "other systems have no such vector")]
    let mut capabilities: u64 = 0;
    #[cfg(all(any(target_os = "linux", target_os = "android"), target_pointer_width = "64"))]
    // SAFETY: this calls libc's `getauxval` by the C convention, and only if it exists.
    unsafe {
        core::arch::asm!(
            // One object may hold this assembly several times, as with two versions of the crate.
            ".ifndef .Lrfc2104_getauxval",
            ".weakref .Lrfc2104_getauxval, getauxval",
            ".endif",
            "adrp x0, :got:.Lrfc2104_getauxval",
            "ldr x0, [x0, :got_lo12:.Lrfc2104_getauxval]",
            "cbz x0, 2f",
            "mov x16, x0",
            "mov x0, {AT_HWCAP}",
            "blr x16",
            "2:",
            AT_HWCAP = const AT_HWCAP, out("x0") capabilities, clobber_abi("C"),
        );
    }
    let has = |bits: u64| u8::from(capabilities & bits == bits);
    (has(SHA1_AND_SHA256) * SHA2) | (has(SHA3_AND_SHA512) * SHA3)
}
