//! What makes a type a built-in hash.

use super::buffer::MerkleDamgard;
use super::compression::State;
use super::dispatch::Dispatch;
use crate::bytes::ByteArray;
use crate::hash::BlockHash;
use crate::simd::Scalar;

/// One of the hashes that come with the crate. No other type can implement this trait.
///
/// Use it as a bound for the calls that need more of a hash than [`BlockHash`] offers:
/// [`Key::export_state`](crate::Key::export_state), [`Key::import_state`](crate::Key::import_state)
/// and [`Hmac::tag_with_secret_len`](crate::Hmac::tag_with_secret_len).
///
/// ```
/// use rfc2104::{BuiltInHash, Error, Key, Sha1};
///
/// fn through_storage<H: BuiltInHash>(key: &Key<H>) -> Result<Key<H>, Error> {
///     let state = key.export_state();
///     Key::import_state(state.as_ref())
/// }
///
/// let key = Key::<Sha1>::new(b"20 random bytes here");
/// assert_eq!(through_storage(&key)?.mac(b"pay 10"), key.mac(b"pay 10"));
/// # Ok::<(), Error>(())
/// ```
///
// The signature of `export_state` links to this anchor, which rustdoc leaves out for a hidden item.
/// <span id="associatedtype.TwoStates"></span>`TwoStates`, which is not public API, names the byte array
/// that `export_state` returns.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not one of the hashes that come with rfc2104",
    label = "this needs `rfc2104::BuiltInHash`"
)]
#[expect(private_bounds, reason = "the private bound seals the trait")]
pub trait BuiltInHash: BlockHash + Wrapper {
    /// Not public API. An array that holds two chaining values.
    #[doc(hidden)]
    type TwoStates: ByteArray;
}

/// `dynamic` implements this for each hash on its list, so that a hash which is missing there fails
/// to build.
#[diagnostic::on_unimplemented(message = "add `{Self}` to the list in src/dynamic/hashes.rs")]
pub(crate) trait Listed {}

/// A public type that wraps a [`MerkleDamgard`].
pub(crate) trait Wrapper: BlockHash + Listed {
    type Rounds: Dispatch<Word: Scalar<Block = Self::Block>>;
    const INITIAL: State<Self::Rounds>;

    fn wrap(core: MerkleDamgard<Self::Rounds>) -> Self;
    fn core(&self) -> &MerkleDamgard<Self::Rounds>;

    #[inline(always)]
    fn after_one_block(saved: &[u8]) -> Self {
        Self::wrap(MerkleDamgard::after_one_block(saved))
    }
}

/// Implements everything that a built-in hash has for `struct $Hash(MerkleDamgard<$Rounds>)`, by
/// forwarding to this module. A blanket impl could not give it inherent methods, which users can
/// call with no trait in scope.
macro_rules! impl_built_in_hash {
    ($Hash:ident($Rounds:ty), B = $B:literal, L = $L:literal, $initial:expr) => {
        const _: () = {
            use $crate::hash::engine::{NestedBatch, Task};
            use $crate::hash::merkle_damgard::{self as shared, MerkleDamgard, State, Wrapper};
            use $crate::simd::inline_methods;
            use $crate::wipe::{StackWiper, wipe_stack_after_copying};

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

                /// Returns the hash of the input. Taking `self` is a move, which can leave a copy
                /// of the state in your stack frame.
                #[must_use]
                #[inline(always)]
                pub fn finalize(self) -> [u8; $L] {
                    shared::finalize(&self)
                }
            }

            impl Wrapper for $Hash {
                type Rounds = $Rounds;
                const INITIAL: State<$Rounds> = $initial;

                inline_methods! {
                    fn wrap(core: MerkleDamgard<$Rounds>) -> Self = Self(core);
                    fn core(&self) -> &MerkleDamgard<$Rounds> = &self.0;
                }
            }

            impl shared::BuiltInHash for $Hash {
                // A block has sixteen words.
                type TwoStates = [u8; 2 * ($B / 16) * <$Rounds as shared::Compression>::STATE_WORDS];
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
                    fn rfc2104_clone_unwiped(&self) -> Self = Self(self.0);
                    fn rfc2104_batch_helps(count: usize, len: usize) -> bool =
                        shared::batch_helps::<$Rounds>(count, len);
                    fn rfc2104_run_batch(batch: &NestedBatch<'_, Self>, out: &mut [[u8; $L]]) -> bool = {
                        shared::run_batch(batch, out);
                        true
                    };
                }

                #[inline(always)]
                fn rfc2104_run<T: Task<Self>>(wiper: &StackWiper, task: &T) -> T::Output {
                    shared::run(wiper, task)
                }
            }

            impl Default for $Hash {
                inline_methods! { fn default() -> Self = Self::new(); }
            }

            impl Clone for $Hash {
                inline_methods! {
                    fn clone(&self) -> Self = wipe_stack_after_copying!(Self(self.0));
                    fn clone_from(&mut self, source: &Self) -> () = self.0.copy_from(&source.0);
                }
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
