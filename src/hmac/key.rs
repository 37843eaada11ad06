//! A key with both pad blocks hashed once, as RFC 2104 section 4 describes.

use super::hash_pair::{HashPair, PadBlock, impl_hash_pair};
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
///
/// # Keeping a key
///
/// Moving a `Key` or an `Hmac` can leave a copy that forges tags as well as the key does. `Box::new`,
/// `Arc::new`, `Vec::push`, `OnceLock`, `?` and `drop(key)` all move. So do an assignment, and a struct
/// literal such as `Signer { key: Key::new(secret) }`. That matters only if someone could read your
/// process's memory, as from a core dump, after the key has gone.
///
/// To leave no copy, let a local key go out of scope. To keep one longer, put an empty key where it is
/// to stay, and fill it with [`clone_from`](Self::clone_from) before you share it. A `Box` or an `Arc`
/// can then move, since that moves only a pointer. This works for
/// [`dynamic::Key`](crate::dynamic::Key) too.
///
/// ```
/// use std::sync::{Arc, RwLock};
///
/// use rfc2104::{Error, Key, Sha256};
///
/// fn shared(secret: &[u8]) -> Arc<Key<Sha256>> {
///     let mut key = Arc::new(Key::new(b""));
///     Arc::get_mut(&mut key).expect("nothing shares it yet").clone_from(&Key::new(secret));
///     key
/// }
///
/// // A server can change this key while it runs.
/// fn replaceable(secret: &[u8]) -> Arc<RwLock<Key<Sha256>>> {
///     let key = Arc::new(RwLock::new(Key::new(b"")));
///     replace(&key, secret);
///     key
/// }
///
/// fn replace(key: &RwLock<Key<Sha256>>, secret: &[u8]) {
///     key.write().unwrap().clone_from(&Key::new(secret));
/// }
///
/// fn from_storage(state: &[u8]) -> Result<Box<Key<Sha256>>, Error> {
///     let mut key = Box::new(Key::new(b""));
///     // Borrow the result, since `?` would move the key out of it.
///     match &Key::import_state(state) {
///         Ok(imported) => Key::clone_from(&mut key, imported),
///         Err(error) => return Err(*error),
///     }
///     Ok(key)
/// }
///
/// let secret = b"32 random bytes in real programs";
/// let key = shared(secret);
/// assert_eq!(from_storage(&key.export_state()[..])?.mac(b"pay 10"), key.mac(b"pay 10"));
///
/// let current = replaceable(b"the 32 random bytes of last year");
/// replace(&current, secret);
/// assert_eq!(current.read().unwrap().mac(b"pay 10"), key.mac(b"pay 10"));
/// # Ok::<(), Error>(())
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
    /// When all the parts are at hand, this is usually faster than [`start`](Self::start) and updates.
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

impl_hash_pair!(Key, PadBlock);
