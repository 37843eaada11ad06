//! What the built-in hashes share. Each follows the Merkle–Damgård construction: it pads the
//! message to blocks of sixteen words, and a compression function mixes each block into a state.

// From the bottom up: each module uses only those before it.
mod compression;

mod padding;

mod kernel;

mod dispatch;

if_simd_arch!("x86_64", pub(super) mod avx2;);

mod buffer;

mod secret_len;

mod built_in;

mod on_kernel;

mod job;

#[allow(dead_code, reason = "some targets have no vectors")]
mod lanes;

mod scheduler;

use crate::simd::if_simd_arch;
pub(super) use buffer::MerkleDamgard;
pub use built_in::BuiltInHash;
pub(crate) use built_in::Listed;
pub(super) use built_in::{Wrapper, impl_built_in_hash};
pub(super) use compression::*;
pub(super) use dispatch::*;
#[allow(unused_imports, reason = "some targets have no native kernel")]
pub(super) use kernel::Kernel;
pub(super) use on_kernel::{digest, finalize, run};
pub(crate) use scheduler::WINDOW;
pub(super) use scheduler::{batch_helps, run_batch};
