//! The instruction sets of each CPU, and the word types that run on them: plain integers and
//! vectors. No hash's rounds are here, but `x86/sha_ni.rs` has what the two kernels for SHA-NI share.

#![allow(unsafe_code)]
#![allow(dead_code, unused_imports, unused_macros, reason = "each target uses a part")]

/// A `for` loop, written out in full with its counter as a constant. Array indices and rotations
/// are then known at compile time, whatever the optimizer thinks of unrolling.
///
/// It takes the ranges below, or any values as a list: `unroll!(I in [0 1 2 3 4 5] { … })`.
///
/// The compiler refuses a constant index that is out of bounds, even behind an `if` that is false.
/// So some bodies take an index modulo the array's length, where that changes no result.
macro_rules! unroll {
    ($i:ident in 0..2 $body:block) => { $crate::simd::unroll!($i in [0 1] $body) };
    ($i:ident in 0..3 $body:block) => { $crate::simd::unroll!($i in [0 1 2] $body) };
    ($i:ident in 0..4 $body:block) => { $crate::simd::unroll!($i in [0 1 2 3] $body) };
    ($i:ident in 0..5 $body:block) => { $crate::simd::unroll!($i in [0 1 2 3 4] $body) };
    ($i:ident in 0..8 $body:block) => { $crate::simd::unroll!($i in [0 1 2 3 4 5 6 7] $body) };
    ($i:ident in 0..16 $body:block) => {
        $crate::simd::unroll!($i in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] $body)
    };
    ($i:ident in 0..20 $body:block) => {
        $crate::simd::unroll!($i in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19] $body)
    };
    ($i:ident in $start:tt..$end:tt $body:block) => {
        compile_error!("`unroll!` has no rule for this range: add one, or list the values as in `[0 1 2]`")
    };
    ($i:ident in [$($value:literal)+] $body:block) => {{
        $({ const $i: usize = $value; $body })+
    }};
}
pub(crate) use unroll;

/// [`unroll`], except in a compact build, where it is an ordinary loop.
#[cfg(not(rfc2104_backend = "compact"))]
pub(crate) use unroll as unroll_unless_compact;
#[cfg(rfc2104_backend = "compact")]
macro_rules! unroll_unless_compact {
    ($i:ident in 0..$end:tt $body:block) => {{
        #[allow(non_snake_case, clippy::needless_range_loop, reason = "it is a constant in other builds")]
        for $i in 0..$end $body
    }};
}
#[cfg(rfc2104_backend = "compact")]
pub(crate) use unroll_unless_compact;

/// `const { $value }`, for a value that depends on the counter of [`unroll_unless_compact`]. In a
/// compact build that counter is a variable, so there the value is computed at run time.
macro_rules! const_unless_compact {
    ($value:expr) => {{
        #[cfg(not(rfc2104_backend = "compact"))]
        {
            const { $value }
        }
        #[cfg(rfc2104_backend = "compact")]
        {
            $value
        }
    }};
}
pub(crate) use const_unless_compact;

/// Defines `#[inline(always)]` methods of one expression each, on one line each.
macro_rules! inline_methods {
    ($(fn $name:ident($($parameters:tt)*) -> $Result:ty = $body:expr;)+) => {
        $(#[inline(always)] fn $name($($parameters)*) -> $Result { $body })+
    };
}
pub(crate) use inline_methods;

/// Calls an intrinsic and wraps its result in `Self`. Given two, it takes the first for 32-bit
/// lanes and the second for 64-bit lanes.
macro_rules! from_intrinsic {
    ($narrow:expr, $wide:expr) => {
        from_intrinsic!(if const { size_of::<S>() == 4 } { $narrow } else { $wide })
    };
    ($vector:expr) => {
        // SAFETY: each caller holds a vector of this type or its token, which proves that the CPU
        // has the instructions.
        Self(unsafe { $vector }, PhantomData)
    };
}

mod array_vec;
mod cast;
mod opaque;
mod pair;
#[cfg(test)]
pub(crate) mod testing;
mod token;
mod vector;
mod word;
if_simd_arch!("aarch64", pub(crate) mod aarch64;);
if_simd_arch!("wasm32", pub(crate) mod wasm32;);
if_simd_arch!("x86" | "x86_64", pub(crate) mod x86;);

pub(crate) use crate::config::{COMPACT, if_simd_arch};
pub(crate) use array_vec::ArrayVec;
pub(crate) use cast::cast;
pub(crate) use opaque::{hide_len, hide_table, or_chunk, whole_chunk};
pub(crate) use pair::Pair;
pub(crate) use token::{Absent, Baseline, Isa};
pub(crate) use vector::{
    LaneSlices, MOST_LANES, Register, ScheduleVector, Vector, gather, mark_outlined_steps, scatter,
};
pub(crate) use word::{Scalar, Word};

// `ShaExtension` is the token of the target's instructions for SHA-1 and SHA-256, and
// `Sha512Extension` is that for SHA-512.
if_simd_arch! { "aarch64", pub(crate) use aarch64::{ArmSha2 as ShaExtension, ArmSha3 as Sha512Extension}; }
if_simd_arch! { "x86" | "x86_64", pub(crate) use x86::ShaNi as ShaExtension; }
if_simd_arch! { not("aarch64" | "x86" | "x86_64"), pub(crate) use Absent as ShaExtension; }
if_simd_arch! { not("aarch64"), pub(crate) use Absent as Sha512Extension; }

/// Whether to use the kernels that compute a single message's schedule in vectors. In a debug build
/// each intrinsic is a call, so plain integers are faster. The unit tests use them even so.
pub(crate) const USE_VECTOR_SCHEDULES: bool = cfg!(any(test, not(debug_assertions)));
