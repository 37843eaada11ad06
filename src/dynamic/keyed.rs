//! `Key` and `Hmac` for a hash that is chosen at run time.

use core::fmt;

use zeroize::ZeroizeOnDrop;

use super::algorithm::Algorithm;
use super::any_pair::{AnyPair, Hmacs, Keys, with_pair};
use super::tag::Tag;
use crate::error::Error;
use crate::tag::compare;
use crate::wipe::wipe_stack_after;

/// A [`Key`](crate::Key) for an [`Algorithm`] chosen at run time.
///
/// Moving one can leave a copy on the stack: see [Keeping a key](crate::Key#keeping-a-key).
pub struct Key {
    algorithm: Algorithm,
    pub(super) hashes: AnyPair<Keys>,
}

impl Key {
    /// Prepares `secret`, which may have any length; see [`Key::new`](crate::Key::new).
    #[must_use]
    #[inline]
    pub fn new(algorithm: Algorithm, secret: &[u8]) -> Self {
        wipe_stack_after!(Self { algorithm, hashes: AnyPair::new(algorithm.hash, secret) })
    }

    /// The algorithm that the key was made for.
    ///
    /// ```
    /// use rfc2104::dynamic::{Algorithm, Key};
    ///
    /// assert_eq!(Key::new(Algorithm::SHA384, b"key").algorithm(), Algorithm::SHA384);
    /// ```
    #[must_use]
    #[inline]
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Computes the tag of `data`, cut to the algorithm's length.
    #[must_use]
    #[inline]
    pub fn mac(&self, data: &[u8]) -> Tag {
        wipe_stack_after!(
            with_pair!(&self.hashes, key => Tag::new(self.algorithm, key.mac(data).as_bytes()))
        )
    }

    /// Computes the tag of `parts`, as if they were joined.
    ///
    /// ```
    /// let key = rfc2104::dynamic::Key::new("HS256".parse()?, b"32 random bytes in real programs");
    /// assert_eq!(key.mac_parts(&[b"header", b".", b"body"]), key.mac(b"header.body"));
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    #[must_use]
    #[inline]
    pub fn mac_parts(&self, parts: &[&[u8]]) -> Tag {
        wipe_stack_after!(with_pair!(&self.hashes, key => {
            Tag::new(self.algorithm, key.mac_parts(parts).as_bytes())
        }))
    }

    /// Checks in constant time that `received` is the tag of `data`, at the algorithm's length.
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[inline]
    pub fn verify(&self, data: &[u8], received: &[u8]) -> Result<(), Error> {
        wipe_stack_after!(compare::verify(self.mac(data).as_bytes(), received))
    }

    /// Starts a message that comes in parts.
    ///
    /// To reuse an `Hmac`, call [`Hmac::reset`]. The assignment `hmac = key.start()` is a move, which
    /// [can leave a copy](crate::Key#keeping-a-key).
    #[must_use]
    #[inline]
    pub fn start(&self) -> Hmac {
        wipe_stack_after!(Hmac { algorithm: self.algorithm, hashes: self.hashes.copy() })
    }
}

/// An [`Hmac`](crate::Hmac) for an [`Algorithm`] chosen at run time, from [`Key::start`].
pub struct Hmac {
    algorithm: Algorithm,
    hashes: AnyPair<Hmacs>,
}

impl Hmac {
    /// Appends `data` to the message.
    #[inline]
    pub fn update(&mut self, data: &[u8]) {
        with_pair!(&mut self.hashes, hmac => hmac.update(data));
    }

    /// Returns the tag of the message, cut to the algorithm's length. **Only a reset ends a message,**
    /// so a later `update` appends to this one. For one message after another, call
    /// [`finalize_reset`](Self::finalize_reset).
    #[must_use]
    #[inline]
    pub fn finalize(&self) -> Tag {
        wipe_stack_after!(
            with_pair!(&self.hashes, hmac => Tag::new(self.algorithm, hmac.finalize().as_bytes()))
        )
    }

    /// Checks in constant time that `received` is the tag of the message, at the algorithm's length.
    /// Like [`finalize`](Self::finalize), it does not end the message. For one message after another,
    /// call [`verify_reset`](Self::verify_reset).
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[inline]
    pub fn verify(&self, received: &[u8]) -> Result<(), Error> {
        wipe_stack_after!(compare::verify(self.finalize().as_bytes(), received))
    }

    /// Returns the tag of the message, and starts a new one under `next_key`, with that key's algorithm.
    ///
    /// **`next_key` has no part in the tag that is returned.** Where each message has a key of its own,
    /// call `reset(&key)`, `update` and then `finalize`, as [the generic call](crate::Hmac::finalize_reset)
    /// shows.
    ///
    /// ```
    /// let key = rfc2104::dynamic::Key::new("HS256".parse()?, b"32 random bytes in real programs");
    /// let mut hmac = key.start();
    /// for body in [b"first", b"later"] {
    ///     hmac.update(body);
    ///     assert_eq!(hmac.finalize_reset(&key), key.mac(body));
    /// }
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    #[must_use]
    #[inline]
    pub fn finalize_reset(&mut self, next_key: &Key) -> Tag {
        wipe_stack_after!({
            let tag = self.finalize();
            self.reset(next_key);
            tag
        })
    }

    /// Checks in constant time that `received` is the tag of the message under `key`. Then, whatever
    /// the verdict, it starts a new message under `key`, with that key's algorithm.
    ///
    /// **`key` must have started the message too.** Where each message has a key of its own, call
    /// `reset(&key)`, `update` and then `verify`, as [the generic call](crate::Hmac::verify_reset) shows.
    ///
    /// # Errors
    /// As for [`Tag::verify`], at the length of `key`'s algorithm. If another secret, hash or tag length
    /// started the message, a tag of that length is an [`Error::Mismatch`].
    #[inline]
    pub fn verify_reset(&mut self, key: &Key, received: &[u8]) -> Result<(), Error> {
        let verdict = wipe_stack_after!(match &self.hashes.tag_under(&key.hashes, key.algorithm) {
            Some(tag) if self.algorithm == key.algorithm => tag.verify(received),
            _ => compare::check_length(key.algorithm.tag_len(), received).and(Err(Error::Mismatch)),
        });
        self.reset(key);
        verdict
    }

    /// Drops the message, and starts a new one under `key`, with that key's algorithm.
    ///
    /// ```
    /// use rfc2104::dynamic::{Algorithm, Key};
    ///
    /// let (old, new) = (Key::new(Algorithm::SHA1, b"old key"), Key::new(Algorithm::SHA256, b"new key"));
    /// let mut hmac = old.start();
    /// hmac.update(b"dropped");
    /// hmac.reset(&new);
    /// assert_eq!(hmac.finalize(), new.mac(b""));
    /// ```
    #[inline]
    pub fn reset(&mut self, key: &Key) {
        wipe_stack_after!(*self = Self { algorithm: key.algorithm, hashes: key.hashes.copy() });
    }

    /// Returns the tag of the message so far. It is [`finalize`](Self::finalize), by a name that
    /// reads better where the message goes on.
    #[must_use]
    #[inline]
    pub fn tag(&self) -> Tag {
        self.finalize()
    }
}

impl Clone for Key {
    #[inline]
    fn clone(&self) -> Self {
        wipe_stack_after!(Self { algorithm: self.algorithm, hashes: self.hashes.copy() })
    }

    /// Overwrites this key where it is, and leaves no copy of either key on the stack.
    #[inline]
    fn clone_from(&mut self, source: &Self) {
        wipe_stack_after!(*self = source.clone());
    }
}

impl Clone for Hmac {
    #[inline]
    fn clone(&self) -> Self {
        wipe_stack_after!(Self { algorithm: self.algorithm, hashes: self.hashes.copy() })
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        wipe_stack_after!(*self = source.clone());
    }
}

impl Drop for Key {
    #[inline]
    fn drop(&mut self) {
        self.hashes.wipe_unused_room();
    }
}

impl Drop for Hmac {
    #[inline]
    fn drop(&mut self) {
        self.hashes.wipe_unused_room();
    }
}

impl ZeroizeOnDrop for Key {}
impl ZeroizeOnDrop for Hmac {}

impl fmt::Debug for Key {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Key").field(&self.algorithm).finish_non_exhaustive()
    }
}

impl fmt::Debug for Hmac {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Hmac").field(&self.algorithm).finish_non_exhaustive()
    }
}
