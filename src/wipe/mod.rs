//! Wiping secrets from variables, and from the stack and the registers that a call has used.
//!
//! `docs/wiping.md` explains the scheme, and says which of these macros a new call must use.

if_simd_arch!("aarch64", mod aarch64;);
if_simd_arch!("aarch64" | "x86_64", mod assembly;);
if_simd_arch!("x86_64", mod canary;);
mod copy;
if_simd_arch!(not("aarch64" | "x86_64"), mod portable;);
if_simd_arch!("aarch64" | "x86_64", mod registers;);
mod reserve;
pub(crate) mod target;
mod value;
pub(crate) mod wiper;
if_simd_arch!("x86_64", mod x86_64;);

use crate::config::if_simd_arch;
if_simd_arch! { "x86_64", pub(crate) use canary::mark_kernel; }
if_simd_arch! { not("x86_64"), pub(crate) use wiper::mark_kernel; }
pub(crate) use copy::copy_secret;
pub(crate) use reserve::below_gap;
pub(crate) use value::{overwrite, overwrite_every_byte};
pub use wiper::StackWiper;
pub(crate) use wiper::{OnlyCopies, keep_reads_in_frame};

/// Evaluates `$work`, and then wipes the stack that it used and the registers. With `|wiper|`,
/// `$work` can mark further frames for the same wipe.
macro_rules! wipe_stack_after {
    (|$wiper:ident| $work:expr) => {{
        let $wiper = &$crate::wipe::StackWiper::new();
        $crate::wipe::in_marked_frame!($wiper, $work)
    }};
    ($work:expr) => {
        $crate::wipe::wipe_stack_after!(|wiper| $work)
    };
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

/// Evaluates `$work` below a gap, in a stack frame of its own, which `$wiper` will wipe when it is
/// dropped. With `$isa =>`, the frame is compiled for that token's instruction set.
///
/// This is a macro so that no caller can forget the `#[inline(always)]`. Without it, the work
/// could get a further frame, which nothing has marked.
#[rustfmt::skip]
macro_rules! in_marked_frame {
    ($wiper:expr, $isa:ident => $work:expr) => {
        $crate::wipe::below_gap(#[inline(always)] move || $work, move |work| $isa.frame($wiper, work))
    };
    ($wiper:expr, $work:expr) => {
        $crate::wipe::below_gap(#[inline(always)] || $work, move |work| $wiper.frame(work))
    };
}
pub(crate) use in_marked_frame;

/// [`in_marked_frame`] without the gap, for use inside another frame of the same `$wiper`.
#[rustfmt::skip]
macro_rules! in_nested_frame {
    ($wiper:expr, $isa:ident => $work:expr) => { $isa.frame($wiper, #[inline(always)] move || $work) };
    ($wiper:expr, $work:expr) => { $wiper.frame(#[inline(always)] || $work) };
}
pub(crate) use in_nested_frame;
