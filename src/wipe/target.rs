//! The parts of a wipe that depend on the target. A named import overrides the glob.

#[allow(unused_imports, reason = "targets with assembly override every name")]
pub(crate) use super::portable::*;
use crate::config::if_simd_arch;
if_simd_arch! { "aarch64" | "x86_64", pub(crate) use super::assembly::{OPTIMIZED_GAP, stack_pointer, zero_down_to}; }
