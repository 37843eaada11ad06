//! The two passes: steps (3), (4), (6) and (7) of RFC 2104 section 2.
//!
//! ```text
//! H(K XOR opad, H(K XOR ipad, text))
//! ```

use core::{fmt, mem};

use crate::hash::KeyedStates;
use crate::key::{IPAD, OPAD, absorb_pads, with_secrets, with_short_key};
use crate::{BlockHash, Error, Key, Tag};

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
/// hmac.verify(tag.as_bytes())?;
/// # Ok::<(), rfc2104::Error>(())
/// ```
///
/// For several messages under one key, make a [`Key`] once.
///
/// The keyed states and any buffered input are wiped when an `Hmac` is finalized or
/// dropped. Finalizing moves it, though, and the compiler may leave a copy where it was.
/// [`Hmac::mac`] and [`Key::mac`] move nothing secret.
#[derive(Clone)]
pub struct Hmac<H: BlockHash> {
    pub(crate) states: KeyedStates<H>,
}

impl<H: BlockHash> Hmac<H> {
    /// Computes the tag of `data` in one call. Both may have any length; see [`Key::new`]
    /// for advice on keys.
    #[must_use]
    #[inline]
    pub fn mac(key: &[u8], data: &[u8]) -> Tag<H> {
        with_short_key::<H, Tag<H>>(key, |k| match H::SHORTCUTS {
            Some(shortcuts) => Tag::new((shortcuts.mac_once)(k, [IPAD, OPAD], data)),
            None => Key { states: absorb_pads(k) }.mac(data),
        })
    }

    /// Starts a message that comes in parts.
    #[must_use]
    #[doc(alias = "new_from_slice")]
    #[inline]
    pub fn new(key: &[u8]) -> Self {
        with_short_key::<H, Self>(key, |k| Self { states: absorb_pads(k) })
    }

    /// Appends `data` to the message. Where the parts divide makes no difference.
    #[inline]
    pub fn update(&mut self, data: &[u8]) {
        // (3) Append the text to K XOR ipad.
        self.states.inner.update(data);
    }

    /// Gives the tag of the message.
    #[must_use]
    #[inline(always)] // A call could move `self` once more.
    pub fn finalize(mut self) -> Tag<H> {
        self.finish()
    }

    /// Checks in constant time that `received` is the whole tag of the message.
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[doc(alias = "verify_slice")]
    #[inline(always)] // As for `finalize`.
    pub fn verify(mut self, received: &[u8]) -> Result<(), Error> {
        self.finish().verify(received)
    }

    /// `finalize` without the move. Only dropping may follow.
    #[inline]
    pub(crate) fn finish(&mut self) -> Tag<H> {
        if let Some(shortcuts) = H::SHORTCUTS {
            return Tag::new((shortcuts.finalize)(&self.states));
        }
        with_secrets::<H, Tag<H>>(|| {
            let inner: H = mem::replace(&mut self.states.inner, H::init());
            let mut outer: H = mem::replace(&mut self.states.outer, H::init());
            // (4) Apply H to the inner stream.
            let inner_hash: H::Output = inner.finalize();
            // (6) Append that result to K XOR opad.
            outer.update(inner_hash.as_ref());
            // (7) Apply H again, and output the result.
            Tag::new(outer.finalize())
        })
    }
}

impl<H: BlockHash> fmt::Debug for Hmac<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hmac").finish_non_exhaustive()
    }
}
