//! A key with both pad blocks hashed once, as RFC 2104 section 4 describes.

use core::fmt;

use super::hash_pair::HashPair;
use super::tasks;
use crate::error::Error;
use crate::hash::BlockHash;
use crate::simd::hide_len;
use crate::tag::Tag;

/// A key that is ready to authenticate any number of messages.
///
/// Making one hashes both pad blocks, which halves the work for each short message
/// after it. It can be shared between threads, and is wiped on drop.
///
/// ```
/// use rfc2104::{Key, Sha256};
///
/// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
/// let tag = key.mac(b"pay 10");
///
/// assert!(key.verify(b"pay 10", tag.as_bytes()).is_ok());
/// assert!(key.verify(b"pay 99", tag.as_bytes()).is_err());
/// ```
pub struct Key<H: BlockHash> {
    inner: H,
    outer: H,
}

impl<H: BlockHash> Key<H> {
    /// Prepares `secret`, which may have any length.
    ///
    /// RFC 2104 section 3 advises random bytes, at least as many as the hash's output.
    /// Put a password through [`pbkdf2`](crate::pbkdf2) first.
    ///
    /// By the standard, a key is the same key with zero bytes appended, up to the hash's block
    /// size, and one that is longer than a block is the same key as its own hash.
    #[must_use]
    #[inline]
    pub fn new(secret: &[u8]) -> Self {
        tasks::prepare(secret)
    }

    /// Computes the tag of `data`.
    #[must_use]
    #[inline]
    pub fn mac(&self, data: &[u8]) -> Tag<H> {
        tasks::mac(self, hide_len(data))
    }

    /// Computes the tag of `parts`, as if they were joined.
    ///
    /// When all the parts are at hand, this is faster than [`start`](Self::start) and updates.
    ///
    /// ```
    /// use rfc2104::{Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// assert_eq!(key.mac_parts(&[b"header", b".", b"body"]), key.mac(b"header.body"));
    /// ```
    #[must_use]
    #[inline]
    pub fn mac_parts(&self, parts: &[&[u8]]) -> Tag<H> {
        tasks::mac(self, parts)
    }

    /// Checks in constant time that `received` is the whole tag of `data`.
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[inline]
    pub fn verify(&self, data: &[u8], received: &[u8]) -> Result<(), Error> {
        tasks::verify(self, data, received)
    }
}

impl<H: BlockHash> HashPair<H> for Key<H> {
    #[inline(always)]
    fn from_hashes(inner: H, outer: H) -> Self {
        Self { inner, outer }
    }

    #[inline(always)]
    fn hashes(&self) -> [&H; 2] {
        [&self.inner, &self.outer]
    }

    #[inline(always)]
    fn hashes_mut(&mut self) -> [&mut H; 2] {
        [&mut self.inner, &mut self.outer]
    }
}

impl<H: BlockHash> Drop for Key<H> {
    #[inline]
    fn drop(&mut self) {
        self.wipe_outside_hashes();
    }
}

impl<H: BlockHash + zeroize::ZeroizeOnDrop> zeroize::ZeroizeOnDrop for Key<H> {}

impl<H: BlockHash> Clone for Key<H> {
    #[inline]
    fn clone(&self) -> Self {
        self.copy()
    }

    #[inline]
    fn clone_from(&mut self, source: &Self) {
        self.copy_from(source);
    }
}

impl<H: BlockHash> fmt::Debug for Key<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Key").finish_non_exhaustive()
    }
}
