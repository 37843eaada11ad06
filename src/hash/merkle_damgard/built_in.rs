//! What makes a type a built-in hash.

use super::buffer::MerkleDamgard;
use super::compression::{Block, Compression, State};
use crate::hash::BlockHash;

/// A public type around a [`MerkleDamgard`]. [`forward`] implements it.
pub(crate) trait BuiltIn: BlockHash<Block = Block<<Self as BuiltIn>::Rounds>> {
    type Rounds: Compression;
    const INITIAL: State<Self::Rounds>;

    fn wrap(core: MerkleDamgard<Self::Rounds>) -> Self;
    fn core(&self) -> &MerkleDamgard<Self::Rounds>;
}

/// Forwards the calls of `struct $Hash(MerkleDamgard<$Rounds>)` to this module. A blanket
/// impl could not give inherent items, which need no trait in scope.
macro_rules! forward {
    ($Hash:ident($Rounds:ty), B = $B:literal, L = $L:literal, $initial:expr) => {
        const _: () = {
            use $crate::hash::engine::{BatchTask, Task};
            use $crate::hash::merkle_damgard::{self as shared, BuiltIn, MerkleDamgard, State};
            use $crate::wipe::Stack;

            impl $Hash {
                /// B, the block size in bytes.
                pub const BLOCK_SIZE: usize = $B;

                /// L, the output size in bytes.
                pub const OUTPUT_SIZE: usize = $L;

                /// Hashes `data` in one call. There is no key: this is not a MAC.
                #[must_use]
                #[inline]
                pub fn digest(data: &[u8]) -> [u8; $L] {
                    shared::run::<Self, _>(&Stack::new(), &shared::Digest(data))
                }
            }

            impl BuiltIn for $Hash {
                type Rounds = $Rounds;
                const INITIAL: State<$Rounds> = $initial;

                #[inline(always)]
                fn wrap(core: MerkleDamgard<$Rounds>) -> Self {
                    Self(core)
                }
                #[inline(always)]
                fn core(&self) -> &MerkleDamgard<$Rounds> {
                    &self.0
                }
            }

            impl $crate::hash::BlockHash for $Hash {
                type Block = [u8; $B];
                type Output = [u8; $L];
                const RFC2104_WIPES_ITSELF: bool = true;

                #[inline]
                fn init() -> Self {
                    Self(MerkleDamgard::resume(Self::INITIAL, 0))
                }
                #[inline]
                fn update(&mut self, data: &[u8]) {
                    self.0.update(data);
                }
                #[inline]
                fn finalize(self) -> [u8; $L] {
                    shared::run(&Stack::new(), &shared::Finalize(&self))
                }
                #[inline]
                fn digest(data: &[u8]) -> [u8; $L] {
                    Self::digest(data)
                }
                #[inline(always)]
                fn rfc2104_run<T: Task<Self>>(stack: &Stack, task: &T) -> T::Output {
                    shared::run(stack, task)
                }
                #[inline(always)]
                fn rfc2104_run_batch<'a>(
                    task: &impl BatchTask<'a, Self>,
                    bytes: usize,
                    out: &mut [[u8; $L]],
                ) -> bool
                where
                    Self: 'a,
                {
                    shared::run_batch(task, bytes, out)
                }
            }

            impl Clone for $Hash {
                #[inline(always)]
                fn clone(&self) -> Self {
                    Self(self.0.clone())
                }
            }

            impl Drop for $Hash {
                #[inline]
                fn drop(&mut self) {
                    self.0.wipe();
                }
            }

            impl core::fmt::Debug for $Hash {
                #[inline]
                fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                    f.debug_struct(stringify!($Hash)).finish_non_exhaustive()
                }
            }
        };
    };
}
pub(crate) use forward;
