//! Keying: steps (1), (2) and (5) of RFC 2104 section 2, done once as section 4 describes.

use core::fmt;

use crate::bytes::ByteArray;
use crate::hash::KeyedStates;
use crate::wipe::scrubbed;
use crate::{BlockHash, Error, Hmac, Tag};

const IPAD: u8 = 0x36;
const OPAD: u8 = 0x5c;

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
        with_pads::<H, Self>(secret, |pads| Self { states: absorb(pads) })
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

/// K XOR ipad and K XOR opad. Call it only within [`with_pads`], which wipes them.
#[inline(always)]
fn pad_blocks<H: BlockHash>(secret: &[u8]) -> [H::Block; 2] {
    const {
        let (b, l): (usize, usize) = (size_of::<H::Block>(), size_of::<H::Output>());
        assert!(0 < l && l <= b, "HMAC needs a hash with 0 < output size <= block size");
    }

    // (1) Append zeros to K to make B bytes. A key longer than B is hashed first.
    let mut k: H::Block = ByteArray::ZERO;
    if secret.len() > size_of::<H::Block>() {
        k.as_mut()[..size_of::<H::Output>()].copy_from_slice(H::digest(secret).as_ref());
    } else {
        k.as_mut()[..secret.len()].copy_from_slice(secret);
    }

    // (2) XOR it with ipad, and (5) with opad.
    [xor(k, IPAD), xor(k, OPAD)]
}

/// Section 4: both pad blocks are hashed now, and only the states are kept.
#[inline(always)]
pub(crate) fn absorb<H: BlockHash>(pads: &[H::Block; 2]) -> KeyedStates<H> {
    if let Some(shortcuts) = H::SHORTCUTS {
        return (shortcuts.absorb_pads)(pads);
    }
    let (mut inner, mut outer): (H, H) = (H::init(), H::init());
    inner.update(pads[0].as_ref());
    outer.update(pads[1].as_ref());
    KeyedStates { inner, outer }
}

#[inline(always)]
fn xor<B: ByteArray>(mut block: B, pad: u8) -> B {
    for byte in block.as_mut() {
        *byte ^= pad;
    }
    block
}

/// Lends `work` the pad blocks, then wipes them, the padded key and a hashed long key.
#[inline(always)]
pub(crate) fn with_pads<H: BlockHash, R>(
    secret: &[u8],
    work: impl FnOnce(&[H::Block; 2]) -> R,
) -> R {
    let work = || work(&pad_blocks::<H>(secret));
    if const { H::SHORTCUTS.is_some() } {
        scrubbed::<([H::Block; 4], [u64; 16]), R>(work)
    } else {
        with_secrets::<H, R>(work)
    }
}

/// Runs `work`, then wipes its stack: room for a few keys and blocks, and a generous
/// guess at the frames of an outside hash. The built-in kernels clear their own.
#[inline(always)]
pub(crate) fn with_secrets<H: BlockHash, R>(work: impl FnOnce() -> R) -> R {
    scrubbed::<([Key<H>; 6], [H::Block; 4], [usize; 256]), R>(work)
}
