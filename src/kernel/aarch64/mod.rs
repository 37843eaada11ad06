//! aarch64: which kernel serves which hash. The order follows from instruction counts;
//! it has not been timed.

/// The items of a `Kernel` whose vectors hold the words in their natural order.
macro_rules! natural_layout {
    ($C:ty, $Vector:ty, state: $state:literal, block: $block:literal) => {
        type State = [$Vector; $state];
        type Block = [$Vector; $block];

        #[inline(always)]
        fn import(self, state: &$crate::kernel::State<$C>) -> Self::State {
            // SAFETY: both types are plain bytes, and of one size.
            unsafe { core::mem::transmute(*state) }
        }

        #[inline(always)]
        fn export(self, state: Self::State) -> $crate::kernel::State<$C> {
            // SAFETY: both types are plain bytes, and of one size.
            unsafe { core::mem::transmute(state) }
        }

        #[inline(always)]
        fn block_from_bytes(self, bytes: &$crate::kernel::Block<$C>) -> Self::Block {
            $crate::kernel::Kernel::<$C>::block_from_words(
                self,
                &$crate::kernel::Scalar::decode(bytes, true),
            )
        }

        #[inline(always)]
        fn block_from_words(
            self,
            words: &[<$C as $crate::kernel::Compression>::Word; 16],
        ) -> Self::Block {
            // SAFETY: both types are plain bytes, and of one size.
            unsafe { core::mem::transmute(*words) }
        }
    };
}

mod neon;
mod sha1;
mod sha256;
mod sha512;

use super::rounds::{Md5, Ripemd128, Ripemd160, Sha1, Sha256, Sha512};
use super::word::Pair;
use super::{Kernels, LaneKernel, Portable};
use neon::U32x4;

super::cpu::instruction_sets! {
    is_aarch64_feature_detected;
    /// 128-bit vectors.
    Neon = 0, "neon", ["neon"];
    /// The SHA-1 and SHA-256 instructions.
    ArmSha2 = 1, "sha2", ["sha2"];
    /// The extension that brings the SHA-512 instructions.
    ArmSha3 = 2, "sha3", ["sha3"];
}

impl Kernels for Md5 {
    type Single = Portable;
    const MANY: &'static [LaneKernel<Self>] = &[
        LaneKernel::vector::<Pair<Pair<U32x4>>>(12),
        LaneKernel::vector::<Pair<U32x4>>(6),
        LaneKernel::interleaved(),
    ];
}

impl Kernels for Ripemd128 {
    type Single = Portable;
    const MANY: &'static [LaneKernel<Self>] =
        &[LaneKernel::vector::<Pair<U32x4>>(5), LaneKernel::vector::<U32x4>(3)];
}

impl Kernels for Ripemd160 {
    type Single = Portable;
    const MANY: &'static [LaneKernel<Self>] =
        &[LaneKernel::vector::<Pair<U32x4>>(5), LaneKernel::vector::<U32x4>(3)];
}

impl Kernels for Sha1 {
    type Single = ArmSha2;
    const MANY: &'static [LaneKernel<Self>] =
        &[LaneKernel::interleaved(), LaneKernel::vector::<U32x4>(4)];
}

impl Kernels for Sha256 {
    type Single = ArmSha2;
    const MANY: &'static [LaneKernel<Self>] =
        &[LaneKernel::interleaved(), LaneKernel::vector::<U32x4>(4)];
}

impl Kernels for Sha512 {
    type Single = ArmSha3;
    const MANY: &'static [LaneKernel<Self>] = &[LaneKernel::interleaved()];
}

/// Writes two little-endian halves.
#[inline(always)]
pub(crate) fn store_chunk(chunk: &mut [u8; 16], [low, high]: [u64; 2]) {
    *chunk = (u128::from(high) << 64 | u128::from(low)).to_le_bytes();
}
