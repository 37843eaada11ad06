//! One message, whole or in parts.

use super::hash_pair::{AnyInput, HashPair, PadBlock, impl_hash_pair};
use super::key::Key;
use super::tasks;
use super::text::{NothingMore, Text};
use crate::error::Error;
use crate::hash::engine::Engine;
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
/// hmac.finalize().verify(tag.as_bytes())?;
/// # Ok::<(), rfc2104::Error>(())
/// ```
///
/// For several messages under one key, make a [`Key`] once.
///
/// The keyed states and any buffered input are wiped when an `Hmac` is dropped. None of its methods
/// moves it, but [a move in your code](Key#keeping-a-key) can leave a copy.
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
    /// assert_eq!(hmac.finalize(), Hmac::mac(b"key", b"anything that implements Read"));
    /// # }
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[inline]
    pub fn update(&mut self, data: &[u8]) {
        wipe_stack_if_outside!(H, self.inner.update(data));
    }

    /// Returns the tag of the message. **Only a reset ends a message,** so a later `update` appends to
    /// this one. For one message after another, call [`finalize_reset`](Self::finalize_reset).
    #[must_use]
    #[inline]
    pub fn finalize(&self) -> Tag<H> {
        tasks::mac(self, NothingMore)
    }

    /// Checks in constant time that `received` is the whole tag of the message. Like
    /// [`finalize`](Self::finalize), it does not end the message. For one message after another, call
    /// [`verify_reset`](Self::verify_reset).
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[doc(alias = "verify_slice")]
    #[inline]
    pub fn verify(&self, received: &[u8]) -> Result<(), Error> {
        tasks::verify(self, NothingMore, received)
    }

    /// Returns the tag of the message, and starts a new one under `next_key`.
    ///
    /// ```
    /// use rfc2104::{Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let mut hmac = key.start();
    /// for body in [b"first", b"later"] {
    ///     hmac.update(b"header.");
    ///     hmac.update(body);
    ///     assert_eq!(hmac.finalize_reset(&key), key.mac_parts(&[b"header.", body]));
    /// }
    /// ```
    ///
    /// **`next_key` has no part in the tag that is returned,** which is under the key that started the
    /// message. Where each message has a key of its own, reset first:
    ///
    /// ```
    /// # use rfc2104::{Key, Sha256};
    /// # let (alice, bob) = (Key::<Sha256>::new(b"one key"), Key::new(b"another"));
    /// # let mut hmac = alice.start();
    /// for (key, body) in [(&bob, b"first"), (&alice, b"later")] {
    ///     hmac.reset(key);
    ///     hmac.update(body);
    ///     assert_eq!(hmac.finalize(), key.mac(body));
    /// }
    /// ```
    #[must_use]
    #[inline]
    pub fn finalize_reset(&mut self, next_key: &Key<H>) -> Tag<H> {
        /// Resetting in a destructor lets the tag go straight to the caller. A local variable that
        /// held it meanwhile would leave a copy.
        struct ResetOnDrop<'a, H: BlockHash>(&'a mut Hmac<H>, &'a Key<H>);

        impl<H: BlockHash> Drop for ResetOnDrop<'_, H> {
            #[inline]
            fn drop(&mut self) {
                self.0.reset(self.1);
            }
        }

        ResetOnDrop(self, next_key).0.finalize()
    }

    /// Checks in constant time that `received` is the whole tag of the message under `key`. Then,
    /// whatever the verdict, it starts a new message under `key`.
    ///
    /// ```
    /// use rfc2104::{Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let mut hmac = key.start();
    /// hmac.update(b"forged");
    /// assert!(hmac.verify_reset(&key, &[0; 32]).is_err());
    /// hmac.update(b"pay 10");
    /// hmac.verify_reset(&key, key.mac(b"pay 10").as_bytes())?;
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    ///
    /// **`key` must have started the message too,** or else the tags of both keys are refused. Any `Key`
    /// with the same secret is the same key. Where each message has a key of its own, reset first:
    ///
    /// ```
    /// # use rfc2104::{Key, Sha256};
    /// # let (alice, bob) = (Key::<Sha256>::new(b"one key"), Key::new(b"another"));
    /// # let frames = [&bob, &alice].map(|key| (key, b"pay 10", key.mac(b"pay 10").into_bytes()));
    /// # let mut hmac = alice.start();
    /// for (key, body, received) in frames {
    ///     hmac.reset(key);
    ///     hmac.update(body);
    ///     hmac.verify(&received)?;
    /// }
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[doc(alias = "verify_slice_reset")]
    #[inline]
    pub fn verify_reset(&mut self, key: &Key<H>, received: &[u8]) -> Result<(), Error> {
        let verdict = tasks::verify(key, &*self, received);
        self.reset(key);
        verdict
    }

    /// The tag that [`verify_reset`](Self::verify_reset) compares, for `dynamic::Hmac` to truncate.
    #[inline]
    pub(crate) fn tag_under(&self, key: &Key<H>) -> Tag<H> {
        tasks::mac(key, self)
    }

    /// Drops the message, and starts a new one under `key`, which need not be the same key.
    #[inline]
    pub fn reset(&mut self, key: &Key<H>) {
        self.copy_from(key);
    }

    /// Returns the tag of the message so far. It is [`finalize`](Self::finalize), by a name that
    /// reads better where the message goes on.
    ///
    /// ```
    /// use rfc2104::{Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let mut hmac = key.start();
    /// hmac.update(b"one");
    /// assert_eq!(hmac.tag(), key.mac(b"one"));
    /// hmac.update(b" more");
    /// assert_eq!(hmac.finalize(), key.mac(b"one more"));
    /// ```
    #[must_use]
    #[inline]
    pub fn tag(&self) -> Tag<H> {
        self.finalize()
    }
}

impl<H: BlockHash> Key<H> {
    /// Starts a message that comes in parts.
    ///
    /// To reuse an `Hmac`, call [`Hmac::reset`]. The assignment `hmac = key.start()` is a move, which
    /// [can leave a copy](Key#keeping-a-key).
    #[must_use]
    #[inline]
    pub fn start(&self) -> Hmac<H> {
        self.copy()
    }
}

/// A streamed message, as the text of a `Key`. The `Hmac` finishes its own inner hash, and the key
/// finishes the outer one. That binds a check to the key, and compares no secrets.
///
/// If the key started the message, the result is the usual tag. If another key did, the result is
/// `H(key XOR opad, H(other XOR ipad, text))`, which is the tag of neither. Nobody can compute that
/// without `key`, even where `other` is known. A tag of `key` equals it only if two hashes collide.
impl<H: BlockHash> Text<H> for &Hmac<H> {
    type Follows = PadBlock;

    #[inline(always)]
    fn digest_after(self, _: &H, engine: impl Engine<H>) -> [H::Output; 1] {
        NothingMore.digest_after(&self.inner, engine)
    }
}

impl_hash_pair!(Hmac, AnyInput);
