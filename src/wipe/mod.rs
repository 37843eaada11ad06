//! Wiping secrets from variables, and from the stack that a call has used.
//!
//! `docs/wiping.md` explains the scheme, and says which of these macros a new call must use.

if_simd_arch!("aarch64", mod aarch64;);
#[allow(dead_code, reason = "targets with assembly use only a part")]
mod portable;
mod reserve;
if_simd_arch!("aarch64" | "x86_64", mod tables;);
mod value;
mod wiper;
if_simd_arch!("x86_64", mod x86_64;);

use crate::config::if_simd_arch;
pub(crate) use reserve::below_gap;
pub(crate) use value::{overwrite, overwrite_every_byte};
pub(crate) use wiper::OnlyCopies;
pub use wiper::StackWiper;

/// The parts that depend on the target. A named import overrides the glob.
pub(crate) mod target {
    #[allow(unused_imports, reason = "x86-64 overrides every name")]
    pub(crate) use super::portable::*;
    use crate::config::if_simd_arch;
    if_simd_arch! { "aarch64", pub(crate) use super::aarch64::{ALWAYS_LEAVE_GAP, stack_pointer, zero_down_to}; }
    if_simd_arch! { "x86_64", pub(crate) use super::x86_64::{ALWAYS_LEAVE_GAP, KernelMark, stack_pointer, zero_down_to}; }
}

/// Evaluates `$work`, and then wipes the stack that it used.
macro_rules! wipe_stack_after {
    ($work:expr) => {{
        let wiper = &$crate::wipe::StackWiper::new();
        $crate::wipe::in_marked_frame!(wiper, $work)
    }};
}
pub(crate) use wipe_stack_after;

/// [`wipe_stack_after`], for `$work` that only copies. Its wipe is shallower.
macro_rules! wipe_stack_after_copying {
    ($work:expr) => {{
        use $crate::wipe::OnlyCopies;
        let wiper = &$crate::wipe::StackWiper::new();
        $crate::wipe::in_marked_frame!(wiper, OnlyCopies => $work)
    }};
}
pub(crate) use wipe_stack_after_copying;

/// Evaluates `$work` in a stack frame of its own, which `$wiper` will wipe when it is dropped.
/// With `$isa =>`, the frame is compiled for that token's instruction set.
///
/// This is a macro so that no caller can forget the `#[inline(always)]`. Without it, the work
/// could get a further frame, which nothing has marked.
macro_rules! in_marked_frame {
    ($wiper:expr, $isa:ident => $work:expr) => {
        $crate::wipe::below_gap(move || {
            $isa.frame(
                $wiper,
                #[inline(always)]
                move || $work,
            )
        })
    };
    ($wiper:expr, $work:expr) => {
        $crate::wipe::below_gap(|| {
            $wiper.frame(
                #[inline(always)]
                || $work,
            )
        })
    };
}
pub(crate) use in_marked_frame;
