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
        with_secrets::<H, Self>(|| Self::unscrubbed(secret))
    }

    /// Leaves the padded key and both pad blocks on the stack: call it only within
    /// [`with_secrets`].
    #[inline(always)]
    pub(crate) fn unscrubbed(secret: &[u8]) -> Self {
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
        let inner_pad: H::Block = xor(k, IPAD);
        let outer_pad: H::Block = xor(k, OPAD);

        // Section 4: both blocks are hashed now, and only the states are kept.
        if let Some(shortcuts) = H::SHORTCUTS {
            return Self { states: (shortcuts.absorb_pads)(&inner_pad, &outer_pad) };
        }
        let (mut inner, mut outer): (H, H) = (H::init(), H::init());
        inner.update(inner_pad.as_ref());
        outer.update(outer_pad.as_ref());
        Self { states: KeyedStates { inner, outer } }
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
        Hmac::from_key(self.clone())
    }
}

impl<H: BlockHash> fmt::Debug for Key<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Key").finish_non_exhaustive()
    }
}

#[inline(always)]
fn xor<B: ByteArray>(mut block: B, pad: u8) -> B {
    for byte in block.as_mut() {
        *byte ^= pad;
    }
    block
}

/// Runs `work`, then wipes its stack frame: room for a few keys and blocks.
///
/// The built-in kernels clear their own frames. An outside hash's are of unknown size,
/// so it gets a generous guess.
#[inline(always)]
pub(crate) fn with_secrets<H: BlockHash, R>(work: impl FnOnce() -> R) -> R {
    if const { H::SHORTCUTS.is_some() } {
        scrubbed::<([Key<H>; 2], [H::Block; 4], [usize; 16]), R>(work)
    } else {
        scrubbed::<([Key<H>; 4], [H::Block; 4], [usize; 256]), R>(work)
    }
}
