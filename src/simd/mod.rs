//! CPU tokens, words and vectors. Nothing here knows a hash.

#![allow(unsafe_code)]
#![allow(dead_code, unused_imports, unused_macros, reason = "each target uses a part")]

/// Repeats a block with its counter as a constant, so that indices and rotations fold.
macro_rules! unroll {
    ($i:ident in 0..2 $body:block) => { $crate::simd::unroll!($i in [0 1] $body) };
    ($i:ident in 0..4 $body:block) => { $crate::simd::unroll!($i in [0 1 2 3] $body) };
    ($i:ident in 0..5 $body:block) => { $crate::simd::unroll!($i in [0 1 2 3 4] $body) };
    ($i:ident in 0..8 $body:block) => { $crate::simd::unroll!($i in [0 1 2 3 4 5 6 7] $body) };
    ($i:ident in 0..16 $body:block) => {
        $crate::simd::unroll!($i in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] $body)
    };
    ($i:ident in 0..20 $body:block) => {
        $crate::simd::unroll!($i in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19] $body)
    };
    ($i:ident in [$($value:literal)+] $body:block) => {{
        $({ const $i: usize = $value; $body })+
    }};
}
pub(crate) use unroll;

/// [`unroll`], but a compact build keeps the loop.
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

/// A value that follows from a [`repeat`]'s counter: a constant, where that is one.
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

/// A table of methods that are one expression each, and always inlined.
macro_rules! inline_methods {
    ($(fn $name:ident($($parameters:tt)*) -> $Result:ty = $body:expr;)+) => {
        $(#[inline(always)] fn $name($($parameters)*) -> $Result { $body })+
    };
}
pub(crate) use inline_methods;

/// A vector from the result of an intrinsic, or of one for each lane width.
macro_rules! from_intrinsic {
    ($narrow:expr, $wide:expr) => {
        from_intrinsic!(if const { size_of::<S>() == 4 } { $narrow } else { $wide })
    };
    ($vector:expr) => {
        // SAFETY: each use has a vector of this type or its token, which proves the features.
        Self(unsafe { $vector }, PhantomData)
    };
}

mod array_vec;
mod cast;
mod cpu;
mod opaque;
mod pair;
#[cfg(test)]
pub(crate) mod testing;
mod vector;
mod word;
if_simd_arch!("aarch64", pub(crate) mod aarch64;);
if_simd_arch!("wasm32", pub(crate) mod wasm32;);
if_simd_arch!("x86_64", pub(crate) mod x86_64;);

pub(crate) use crate::config::{COMPACT, if_simd_arch};
pub(crate) use array_vec::ArrayVec;
pub(crate) use cast::cast;
pub(crate) use cpu::{Absent, Baseline, Isa};
pub(crate) use opaque::{hide_len, or_chunk, whole_chunk};
pub(crate) use pair::Pair;
pub(crate) use vector::{
    LaneSlices, MOST_LANES, Register, ScheduleVector, Vector, gather, mark_outlined_steps, scatter,
};
pub(crate) use word::{Scalar, Word};

// The target's instructions for SHA-1 and SHA-256, and for SHA-512. A named import overrides these.
mod fallback {
    pub(crate) use super::{Absent as ShaExtension, Absent as Sha512Extension};
}
pub(crate) use fallback::*;
if_simd_arch! { "aarch64", pub(crate) use aarch64::{ArmSha2 as ShaExtension, ArmSha3 as Sha512Extension}; }
if_simd_arch! { "x86_64", pub(crate) use x86_64::ShaNi as ShaExtension; }

/// False in a debug build, where each intrinsic is a call and one message is faster in plain
/// integers. The unit tests run every kernel all the same.
pub(crate) const USE_VECTOR_SCHEDULES: bool = cfg!(any(test, not(debug_assertions)));
