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
#[inline]
pub(crate) fn read_auxiliary_vector() -> Features {
    const AT_HWCAP: u64 = 16;
    const SHA1_AND_SHA256: u64 = 1 << 5 | 1 << 6;
    const SHA3_AND_SHA512: u64 = SHA1_AND_SHA256 | 1 << 17 | 1 << 21;

    let capabilities = find_getauxval().map_or(0, |getauxval| getauxval(AT_HWCAP));
    let has = |bits: u64| u8::from(capabilities & bits == bits);
    (has(SHA1_AND_SHA256) * SHA2) | (has(SHA3_AND_SHA512) * SHA3)
}

/// Takes the address of `getauxval` by a weak reference, which the linker leaves null if nothing
/// defines the symbol. Stable Rust has no other way to write one. Declaring the symbol `.weak`
/// would not do: under LTO, that would make other crates' references to it weak too.
#[cfg(all(any(target_os = "linux", target_os = "android"), target_pointer_width = "64"))]
// SAFETY: this changes only x0, to null or to the address of a function of this type.
#[unsafe(naked)]
extern "C" fn find_getauxval() -> Option<extern "C" fn(u64) -> u64> {
    core::arch::naked_asm!(
        ".cfi_startproc",
        ".weakref {this}.target, getauxval",
        "bti c",
        "adrp x0, :got:{this}.target",
        "ldr x0, [x0, :got_lo12:{this}.target]",
        "ret",
        ".cfi_endproc",
        this = sym find_getauxval,
    )
}

#[cfg(not(all(any(target_os = "linux", target_os = "android"), target_pointer_width = "64")))]
fn find_getauxval() -> Option<extern "C" fn(u64) -> u64> {
    None
}
