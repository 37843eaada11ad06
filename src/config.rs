//! What the target and the `--cfg` switches allow.

/// Keeps one item or statement if the build may use the intrinsics and assembly of an `$arch`.
/// With `not(…)` around the architectures, it keeps the code in just the other builds.
///
/// The target must have vector registers. x86 and x86-64 with no operating system, and UEFI, are
/// soft-float targets, on which LLVM cannot compile vector code even when `sse2` is turned on.
macro_rules! if_simd_arch {
    ($($arch:literal)|+, $($code:tt)+) => {
        $crate::config::if_simd_arch! { all($($arch)|+), $($code)+ }
    };
    ($all_or_not:ident($($arch:literal)|+), $($code:tt)+) => {
        #[cfg($all_or_not(all(
            any($(target_arch = $arch),+),
            target_endian = "little",
            any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128"),
            not(all(any(target_arch = "x86", target_arch = "x86_64"), any(target_os = "none", target_os = "uefi"))),
            not(target_abi = "softfloat"),
            not(any(miri, rfc2104_backend = "portable", rfc2104_backend = "compact")),
        )))]
        $($code)+
    };
}
pub(crate) use if_simd_arch;

/// Whether the build asks for the least code.
pub(crate) const COMPACT: bool = cfg!(rfc2104_backend = "compact");
