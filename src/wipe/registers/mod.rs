//! Zeroing registers, on the targets where assembly can name them.
//!
//! Only the registers that a function need not preserve are zeroed. The others hold the caller's own
//! values again once the marked frame has returned.

use crate::config::if_simd_arch;

if_simd_arch!("aarch64", mod aarch64;);
if_simd_arch!("x86_64", mod x86_64;);

if_simd_arch! { "aarch64", pub(crate) use aarch64::{copy_piece, zero_registers}; }
if_simd_arch! { "x86_64", pub(crate) use x86_64::{copy_piece, zero_registers}; }
