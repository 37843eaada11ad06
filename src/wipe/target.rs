//! The parts of a wipe that depend on the target.

use crate::config::if_simd_arch;

if_simd_arch! { "aarch64" | "x86_64", pub(crate) use super::{
    assembly::{OPTIMIZED_GAP, stack_pointer, zero_down_to},
    registers::copy_piece,
}; }
if_simd_arch! { not("aarch64" | "x86_64"), pub(crate) use super::portable::{
    OPTIMIZED_GAP, copy_piece, stack_pointer, zero_down_to,
}; }
