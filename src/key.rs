//! Keying: steps (1), (2) and (5) of RFC 2104 section 2, done once as section 4 describes.

use core::fmt;

use crate::bytes::{ByteArray, xor_each};
use crate::hash::KeyedStates;
use crate::wipe::scrubbed;
use crate::{BlockHash, Error, Hmac, Tag};

pub(crate) const IPAD: u8 = 0x36;
pub(crate) const OPAD: u8 = 0x5c;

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
#[derive(Clone)]
pub struct Key<H: BlockHash> {
    pub(crate) states: KeyedStates<H>,
}

impl<H: BlockHash> Key<H> {
    /// Prepares `secret`, which may have any length.
    ///
    /// RFC 2104 section 3 advises random bytes, at least as many as the hash's output.
    /// Put a password through [`pbkdf2`](crate::pbkdf2) first.
    #[must_use]
    #[inline]
    pub fn new(secret: &[u8]) -> Self {
        with_short_key::<H, Self>(secret, |k| Self { states: absorb_pads(k) })
    }

    /// Computes the tag of `data`.
    #[must_use]
    #[inline]
    pub fn mac(&self, data: &[u8]) -> Tag<H> {
        if let Some(shortcuts) = H::SHORTCUTS {
            return Tag::new((shortcuts.mac)(&self.states, data));
        }
        with_secrets::<H, Tag<H>>(|| {
            let mut hmac: Hmac<H> = self.start();
            hmac.update(data);
            hmac.finalize()
        })
    }

    /// Checks in constant time that `received` is the whole tag of `data`.
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[inline]
    pub fn verify(&self, data: &[u8], received: &[u8]) -> Result<(), Error> {
        self.mac(data).verify(received)
    }

    /// Starts a message that comes in parts. Call it again for each message.
    #[must_use]
    #[doc(alias = "reset")]
    #[inline]
    pub fn start(&self) -> Hmac<H> {
        Hmac { states: self.states.clone() }
    }
}

impl<H: BlockHash> fmt::Debug for Key<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Key").finish_non_exhaustive()
    }
}

/// Lends `work` the K of section 2: the key itself or, if that is longer than B, its hash.
#[inline(always)]
pub(crate) fn with_short_key<H: BlockHash, R>(key: &[u8], work: impl FnOnce(&[u8]) -> R) -> R {
    const {
        let (b, l): (usize, usize) = (size_of::<H::Block>(), size_of::<H::Output>());
        assert!(0 < l && l <= b, "HMAC needs a hash with 0 < output size <= block size");
    }
    if key.len() > size_of::<H::Block>() {
        with_secrets::<H, R>(|| work(H::digest(key).as_ref()))
    } else if const { H::SHORTCUTS.is_none() } {
        with_secrets::<H, R>(|| work(key))
    } else {
        work(key)
    }
}

/// Hashes both pad blocks. Call it only within [`with_short_key`], which wipes them.
#[inline(always)]
pub(crate) fn absorb_pads<H: BlockHash>(k: &[u8]) -> KeyedStates<H> {
    if let Some(shortcuts) = H::SHORTCUTS {
        return (shortcuts.absorb_pads)(k, [IPAD, OPAD]);
    }
    let (mut inner, mut outer): (H, H) = (H::init(), H::init());
    // (1) Append zeros to K to make B bytes.
    let mut block: H::Block = ByteArray::ZERO;
    block.as_mut()[..k.len()].copy_from_slice(k);
    // (2) XOR it with ipad, to start the inner stream.
    inner.update(xor_each(block, IPAD).as_ref());
    // (5) XOR it with opad, to start the outer stream.
    outer.update(xor_each(block, OPAD).as_ref());
    KeyedStates { inner, outer }
}

/// Runs `work`, then wipes its stack: room for a few keys and blocks. The built-in kernels
/// clear their own frames; an outside hash's get a generous guess.
#[inline(always)]
pub(crate) fn with_secrets<H: BlockHash, R>(work: impl FnOnce() -> R) -> R {
    if const { H::SHORTCUTS.is_some() } {
        scrubbed::<([Key<H>; 5], [usize; 64]), R>(work)
    } else {
        scrubbed::<([Key<H>; 6], [H::Block; 4], [usize; 256]), R>(work)
    }
}
