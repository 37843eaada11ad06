//! What the built-in hashes share: each is a compression function over sixteen words, an
//! initial value and an output size.

if_simd_arch!("x86_64", pub(super) mod avx2;);
mod buffer;
mod built_in;
mod compression;
mod engine;
mod kernel;
mod lanes;
mod padding;
mod scheduler;
mod streams;

use crate::simd::if_simd_arch;
pub(super) use buffer::MerkleDamgard;
pub(crate) use built_in::Resumable;
pub(super) use built_in::{BuiltIn, impl_built_in_hash};
pub(super) use compression::*;
pub(super) use engine::{Finalize, digest, run};
#[allow(unused_imports, reason = "some targets have no native kernel")]
pub(super) use kernel::{Kernel, try_native_in_debug};
pub(crate) use scheduler::WINDOW;
pub(super) use scheduler::{batch_helps, run_batch};
