//! What `Key` and `Hmac` share: each is an inner and an outer hash.

use crate::hash::{BlockHash, wipe_stack_if_outside};
use crate::wipe::{overwrite_every_byte, wipe_stack_after_copying};

/// A `Key`'s inner hash has absorbed only its pad block.
pub(crate) enum PadBlock {}

/// An `Hmac`'s inner hash has also absorbed the message so far, and may have buffered some.
pub(crate) enum AnyInput {}

/// A type that holds the inner and the outer hash.
///
/// This is a trait, and not a struct for `Key` and `Hmac` to wrap, so that each is built whole
/// inside a wiped frame. Wrapping the hashes afterwards would move them, and leave a copy behind.
pub(crate) trait HashPair<H: BlockHash>: Sized {
    /// What the inner hash has absorbed: [`PadBlock`] or [`AnyInput`].
    type Absorbed;

    fn from_hashes(inner: H, outer: H) -> Self;
    fn hashes(&self) -> [&H; 2];
    fn hashes_mut(&mut self) -> [&mut H; 2];

    /// Clones the hashes into a new `Key` or `Hmac`.
    #[inline(always)]
    fn copy<P: HashPair<H>>(&self) -> P {
        let [inner, outer] = self.hashes();
        if const { H::RFC2104_WIPES_ITSELF } {
            // The clones are moved into `P`, so even a built-in hash leaves copies here.
            wipe_stack_after_copying!(P::from_hashes(
                inner.rfc2104_clone_unwiped(),
                outer.rfc2104_clone_unwiped()
            ))
        } else {
            wipe_stack_if_outside!(H, P::from_hashes(inner.clone(), outer.clone()))
        }
    }

    /// Clones the hashes of `source` over these, in place.
    #[inline(always)]
    fn copy_from(&mut self, source: &impl HashPair<H>) {
        let ([inner, outer], source) = (self.hashes_mut(), source.hashes());
        wipe_stack_if_outside!(H, {
            inner.clone_from(source[0]);
            outer.clone_from(source[1]);
        });
    }

    /// For `Drop`: overwrites the hashes, unless their own `Drop` wipes them.
    #[inline(always)]
    fn wipe_outside_hashes(&mut self) {
        if const { !H::RFC2104_WIPES_ITSELF } {
            let [inner, outer] = self.hashes_mut();
            overwrite_every_byte(inner, H::init());
            overwrite_every_byte(outer, H::init());
        }
    }
}

/// Implements [`HashPair`] for a struct with the fields `inner` and `outer`, and through it the
/// standard traits. A blanket impl is not allowed for those.
macro_rules! impl_hash_pair {
    ($Pair:ident, $Absorbed:ty) => {
        impl<H: BlockHash> HashPair<H> for $Pair<H> {
            type Absorbed = $Absorbed;

            $crate::simd::inline_methods! {
                fn from_hashes(inner: H, outer: H) -> Self = Self { inner, outer };
                fn hashes(&self) -> [&H; 2] = [&self.inner, &self.outer];
                fn hashes_mut(&mut self) -> [&mut H; 2] = [&mut self.inner, &mut self.outer];
            }
        }

        impl<H: BlockHash> Drop for $Pair<H> {
            #[inline]
            fn drop(&mut self) {
                self.wipe_outside_hashes();
            }
        }

        impl<H: BlockHash + zeroize::ZeroizeOnDrop> zeroize::ZeroizeOnDrop for $Pair<H> {}

        impl<H: BlockHash> Clone for $Pair<H> {
            #[inline]
            fn clone(&self) -> Self {
                self.copy()
            }

            /// Overwrites `self` where it is, and leaves no copy of either value on the stack.
            #[inline]
            fn clone_from(&mut self, source: &Self) {
                self.copy_from(source);
            }
        }

        impl<H: BlockHash> core::fmt::Debug for $Pair<H> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($Pair)).finish_non_exhaustive()
            }
        }
    };
}
pub(super) use impl_hash_pair;
