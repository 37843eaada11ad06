//! Architectures with portable kernels only.

use super::cpu::Features;
use super::{Compression, Kernels, LaneKernel, Portable};

impl<C: Compression> Kernels for C {
    type Single = Portable;
    const MANY: &'static [LaneKernel<Self>] = &[];
}

#[cfg(test)]
pub(super) const NAMES: &[(&str, Features)] = &[];

pub(super) fn probe() -> Features {
    0
}

/// Writes two little-endian halves.
#[inline(always)]
pub(crate) fn store_chunk(chunk: &mut [u8; 16], [low, high]: [u64; 2]) {
    chunk[..8].copy_from_slice(&low.to_le_bytes());
    chunk[8..].copy_from_slice(&high.to_le_bytes());
}
