//! What makes a type a built-in hash.

use super::buffer::MerkleDamgard;
use super::compression::{Block, Compression, State};
use crate::bytes::ByteArray;
use crate::hash::BlockHash;

/// A public type around a [`MerkleDamgard`]. [`impl_built_in_hash`] implements it.
pub(crate) trait BuiltIn: BlockHash<Block = Block<<Self as BuiltIn>::Rounds>> {
    type Rounds: Compression;
    const INITIAL: State<Self::Rounds>;

    fn wrap(core: MerkleDamgard<Self::Rounds>) -> Self;
    fn core(&self) -> &MerkleDamgard<Self::Rounds>;
}

/// A hash whose chaining value can be stored. Sealed: no path outside the crate names it.
#[diagnostic::on_unimplemented(
    message = "the state of `{Self}` cannot be stored: it is not a built-in hash"
)]
pub trait Resumable: BlockHash {
    /// Room for two chaining values.
    type TwoStates: ByteArray;

    fn save(&self, out: &mut [u8]);
    fn after_one_block(saved: &[u8]) -> Self;
}

/// Forwards the calls of `struct $Hash(MerkleDamgard<$Rounds>)` to this module. A blanket
/// impl could not give inherent items, which need no trait in scope.
macro_rules! impl_built_in_hash {
    ($Hash:ident($Rounds:ty), B = $B:literal, L = $L:literal, $initial:expr) => {
        const _: () = {
            use $crate::hash::engine::{BatchTask, Task};
            use $crate::hash::merkle_damgard::{self as shared, BuiltIn, MerkleDamgard, State};
            use $crate::simd::inline_methods;
            use $crate::wipe::StackWiper;

            impl $Hash {
                /// B, the block size in bytes.
                pub const BLOCK_SIZE: usize = $B;

                /// L, the output size in bytes.
                pub const OUTPUT_SIZE: usize = $L;

                /// Hashes `data` in one call. There is no key: this is not a MAC.
                #[must_use]
                #[inline]
                pub fn digest(data: &[u8]) -> [u8; $L] {
                    shared::digest::<Self>(data)
                }

                /// Starts a hash of input that comes in parts.
                ///
                /// ```
                #[doc = concat!("use rfc2104::", stringify!($Hash), ";\n\nlet mut hash = ", stringify!($Hash), "::new();")]
                /// hash.update(b"two ");
                /// hash.update(b"parts");
                #[doc = concat!("assert_eq!(hash.finalize(), ", stringify!($Hash), "::digest(b\"two parts\"));")]
                /// ```
                #[must_use]
                #[inline]
                pub fn new() -> Self {
                    Self(MerkleDamgard::resume(Self::INITIAL, 0))
                }

                /// Appends `data` to the input.
                #[inline]
                pub fn update(&mut self, data: &[u8]) {
                    self.0.update(data);
                }

                /// Gives the hash of the input. The move can leave a copy of the state in your frame.
                #[must_use]
                #[inline(always)]
                pub fn finalize(self) -> [u8; $L] {
                    shared::run(&StackWiper::new(), &shared::Finalize(&self))
                }
            }

            impl BuiltIn for $Hash {
                type Rounds = $Rounds;
                const INITIAL: State<$Rounds> = $initial;

                inline_methods! {
                    fn wrap(core: MerkleDamgard<$Rounds>) -> Self = Self(core);
                    fn core(&self) -> &MerkleDamgard<$Rounds> = &self.0;
                }
            }

            impl shared::Resumable for $Hash {
                type TwoStates = [u8; 2 * $B / 16 * <$Rounds as shared::Compression>::STATE_WORDS];

                inline_methods! {
                    fn save(&self, out: &mut [u8]) -> () = self.0.save(out);
                    fn after_one_block(saved: &[u8]) -> Self = Self(MerkleDamgard::after_one_block(saved));
                }
            }

            impl $crate::hash::BlockHash for $Hash {
                type Block = [u8; $B];
                type Output = [u8; $L];
                const RFC2104_WIPES_ITSELF: bool = true;

                inline_methods! {
                    fn init() -> Self = Self::new();
                    fn update(&mut self, data: &[u8]) -> () = self.update(data);
                    fn finalize(self) -> [u8; $L] = self.finalize();
                    fn digest(data: &[u8]) -> [u8; $L] = Self::digest(data);
                    fn rfc2104_batch_helps(count: usize, bytes: usize) -> bool =
                        shared::batch_helps::<$Rounds>(count, bytes / $B);
                }

                #[inline(always)]
                fn rfc2104_run<T: Task<Self>>(wiper: &StackWiper, task: &T) -> T::Output {
                    shared::run(wiper, task)
                }

                #[inline(always)]
                fn rfc2104_run_batch<'a>(task: &impl BatchTask<'a, Self>, out: &mut [[u8; $L]]) -> bool
                where
                    Self: 'a,
                {
                    shared::run_batch(task, out);
                    true
                }
            }

            impl Default for $Hash {
                inline_methods! { fn default() -> Self = Self::new(); }
            }

            impl Clone for $Hash {
                inline_methods! { fn clone(&self) -> Self = Self(self.0.clone()); }
            }

            impl zeroize::ZeroizeOnDrop for $Hash {}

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
pub(crate) use impl_built_in_hash;
