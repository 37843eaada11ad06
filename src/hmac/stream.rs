//! One message, whole or in parts.

use super::hash_pair::{AnyInput, HashPair, impl_hash_pair};
use super::key::Key;
use super::tasks;
use super::text::NothingMore;
use crate::error::Error;
use crate::hash::{BlockHash, wipe_stack_if_outside};
use crate::simd::hide_len;
use crate::tag::Tag;

/// HMAC of one message, with the hash `H`.
///
/// ```
/// use rfc2104::{Hmac, Sha256};
///
/// let tag = Hmac::<Sha256>::mac(b"key", b"one message");
///
/// let mut hmac = Hmac::<Sha256>::new(b"key");
/// hmac.update(b"one ");
/// hmac.update(b"message");
/// hmac.tag().verify(tag.as_bytes())?;
/// # Ok::<(), rfc2104::Error>(())
/// ```
///
/// For several messages under one key, make a [`Key`] once.
///
/// The keyed states and any buffered input are wiped when an `Hmac` is dropped. See
/// [`finalize`](Self::finalize) for the copy that a move can leave.
pub struct Hmac<H: BlockHash> {
    inner: H,
    outer: H,
}

impl<H: BlockHash> Hmac<H> {
    /// Computes the tag of `data` in one call. Both may have any length; see [`Key::new`]
    /// for advice on keys.
    #[must_use]
    #[inline]
    pub fn mac(key: &[u8], data: &[u8]) -> Tag<H> {
        tasks::mac_with_new_key(hide_len(key), hide_len(data))
    }

    /// Starts a message that comes in parts.
    #[must_use]
    #[doc(alias = "new_from_slice")]
    #[inline]
    pub fn new(key: &[u8]) -> Self {
        tasks::prepare(key)
    }

    /// Appends `data` to the message. Where the parts divide makes no difference.
    ///
    /// With the feature `std`, an `Hmac` is also an `io::Write`:
    ///
    /// ```
    /// # #[cfg(feature = "std")] {
    /// use rfc2104::{Hmac, Sha256};
    ///
    /// let mut file: &[u8] = b"anything that implements Read";
    /// let mut hmac = Hmac::<Sha256>::new(b"key");
    /// std::io::copy(&mut file, &mut hmac)?;
    /// assert_eq!(hmac.tag(), Hmac::mac(b"key", b"anything that implements Read"));
    /// # }
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[inline]
    pub fn update(&mut self, data: &[u8]) {
        wipe_stack_if_outside!(H, self.inner.update(data));
    }

    /// Returns the tag of the message so far, which goes on until a [`reset`](Self::reset).
    ///
    /// RustCrypto's `finalize_reset` is therefore two calls here: `tag`, and then `reset`. Without
    /// the second, the next tag covers both messages.
    ///
    /// Unlike [`finalize`](Self::finalize), this does not move the `Hmac`, so it leaves nothing on
    /// the stack. To check a received tag, call [`Tag::verify`] on the result.
    ///
    /// ```
    /// use rfc2104::{Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let mut hmac = key.start();
    /// hmac.update(b"one");
    /// assert_eq!(hmac.tag(), key.mac(b"one"));
    /// hmac.update(b" more");
    /// hmac.tag().verify(key.mac(b"one more").as_bytes())?;
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    #[must_use]
    #[doc(alias = "finalize_reset")]
    #[inline]
    pub fn tag(&self) -> Tag<H> {
        tasks::mac(self, NothingMore)
    }

    /// Drops the message, and starts a new one under `key`, which need not be the same key.
    ///
    /// [`tag`](Self::tag) and then `reset` do what RustCrypto's `finalize_reset` does, and are the
    /// fastest way to stream many messages. They work in place, and leave nothing on the stack.
    ///
    /// ```
    /// use rfc2104::{Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let mut hmac = key.start();
    /// for body in [b"first", b"later"] {
    ///     hmac.update(b"header.");
    ///     hmac.update(body);
    ///     assert_eq!(hmac.tag(), key.mac_parts(&[b"header.", body]));
    ///     hmac.reset(&key);
    /// }
    /// ```
    #[doc(alias = "finalize_reset")]
    #[inline]
    pub fn reset(&mut self, key: &Key<H>) {
        self.copy_from(key);
    }

    /// Returns the tag of the message.
    ///
    /// `hmac.clone().finalize()` does not end the message in `hmac`, which goes on until a
    /// [`reset`](Self::reset). For one message after another, call [`tag`](Self::tag) and then `reset`.
    ///
    /// **It can leave both keyed states and buffered input in your stack frame.** Taking `self`
    /// is a move, which the compiler may make by copying, and no code can wipe the original.
    /// [`tag`](Self::tag) returns the same tag and leaves nothing.
    #[must_use]
    #[inline(always)] // Passing `self` to a real call could copy it once more.
    pub fn finalize(self) -> Tag<H> {
        self.tag()
    }

    /// Checks in constant time that `received` is the whole tag of the message.
    ///
    /// Like [`finalize`](Self::finalize), it can leave both keyed states in your stack frame.
    /// [`tag`](Self::tag) and then [`Tag::verify`] leave nothing.
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[doc(alias = "verify_slice")]
    #[inline(always)] // As for `finalize`.
    pub fn verify(self, received: &[u8]) -> Result<(), Error> {
        tasks::verify(&self, NothingMore, received)
    }
}

impl<H: BlockHash> Key<H> {
    /// Starts a message that comes in parts. Call it again for each message.
    #[must_use]
    #[inline]
    pub fn start(&self) -> Hmac<H> {
        self.copy()
    }
}

impl_hash_pair!(Hmac, AnyInput);
