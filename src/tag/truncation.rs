//! Truncated output (RFC 2104 section 5).

use super::api::impl_tag_methods;
use super::whole::Tag;
use crate::bytes::{ByteArray, array};
use crate::error::Error;
use crate::hash::BlockHash;
use crate::wipe::{overwrite, wipe_stack_after};

/// The fewest bits that `truncate_weak` keeps.
pub(crate) const WEAK_FLOOR: usize = 32;

/// The shortest length to which a tag may be truncated.
#[derive(Clone, Copy)]
pub(crate) enum Floor {
    /// Half of the hash's output, and no less than 80 bits.
    Recommended,
    Weak,
}

impl Floor {
    /// Checks a truncation to `bits`. The hash outputs `full` bits, and the tag now has `max`.
    #[inline]
    pub(crate) const fn check(self, bits: usize, full: usize, max: usize) -> Result<(), Error> {
        let min = match self {
            Self::Recommended if full < 160 => 80,
            Self::Recommended => full / 2,
            Self::Weak => WEAK_FLOOR,
        };
        if min <= bits && bits <= max { Ok(()) } else { Err(Error::Truncation { bits, min, max }) }
    }
}

/// Copies the leftmost `bits` of `tag` into an array of zeros.
#[inline(always)]
pub(crate) fn leftmost<A: ByteArray>(tag: &[u8], bits: usize) -> A {
    let mut kept: A = array(bytes_for(tag, bits));
    if let Some(partial) = kept.as_mut().get_mut(bits / 8) {
        *partial &= !(0xff >> (bits % 8));
    }
    kept
}

/// The bytes of `tag` that hold its leftmost `bits`.
#[inline(always)]
pub(crate) fn bytes_for(tag: &[u8], bits: usize) -> &[u8] {
    tag.get(..bits.div_ceil(8)).unwrap_or(tag)
}

impl<H: BlockHash> Tag<H> {
    /// Keeps the leftmost `t` **bits**: the HMAC-H-t of RFC 2104 section 5.
    ///
    /// Take `t` from your protocol, never from the length of what you received.
    ///
    /// ```
    /// use rfc2104::{Hmac, Sha1};
    ///
    /// let tag = Hmac::<Sha1>::mac(&[0x0c; 20], b"Test With Truncation");
    /// tag.truncate(96)?.verify_hex("4c1a03424b55e07fe7f27be1")?;
    /// assert!(tag.truncate(64).is_err());
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    ///
    /// The `?` moves the truncated tag, which can leave a copy of it in your stack frame. With
    /// [a truncated algorithm](crate::dynamic::Algorithm::truncate),
    /// [`dynamic::Key::verify`](crate::dynamic::Key::verify) makes the same check and leaves no copy.
    ///
    /// # Errors
    /// [`Error::Truncation`] unless `t` is at least 80, at least half of the tag, and at
    /// most all of it.
    #[inline]
    pub fn truncate(&self, t: usize) -> Result<TruncatedTag<H>, Error> {
        TruncatedTag::new(self, t, Floor::Recommended)
    }

    /// [`truncate`](Self::truncate) with a floor of 32 bits, for protocols that fix a
    /// shorter tag than the RFC recommends. One guess in 2^`t` forges such a tag.
    ///
    /// # Errors
    /// [`Error::Truncation`] unless `t` is at least 32 and at most all of the tag.
    #[inline]
    pub fn truncate_weak(&self, t: usize) -> Result<TruncatedTag<H>, Error> {
        TruncatedTag::new(self, t, Floor::Weak)
    }
}

/// The leftmost t bits of a [`Tag`], from [`Tag::truncate`] or [`Tag::truncate_weak`].
///
/// Where t is no multiple of 8, the last byte's unused low bits are zero, and
/// [`verify`](Self::verify) demands that they are. Tags of different t are unequal.
///
/// It cannot be truncated again:
///
/// ```compile_fail,E0599
/// # use rfc2104::{Hmac, Sha256};
/// Hmac::<Sha256>::mac(b"key", b"data").truncate(192).unwrap().truncate(128);
/// ```
pub struct TruncatedTag<H: BlockHash> {
    bytes: H::Output,
    /// A `usize` here could give the struct padding. A move can fill padding with old secrets from
    /// the stack, and no wipe would reach them.
    bits: [u8; size_of::<usize>()],
}

impl<H: BlockHash> TruncatedTag<H> {
    #[inline]
    fn new(tag: &Tag<H>, bits: usize, floor: Floor) -> Result<Self, Error> {
        let full = 8 * size_of::<H::Output>();
        floor.check(bits, full, full)?;
        wipe_stack_after!(Ok(Self {
            bytes: leftmost(tag.as_bytes(), bits),
            bits: bits.to_ne_bytes()
        }))
    }

    /// The tag's bytes, to send or store. To check a tag, use [`verify`](Self::verify).
    #[must_use]
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        bytes_for(self.bytes.as_ref(), self.bits())
    }

    fn bits(&self) -> usize {
        usize::from_ne_bytes(self.bits)
    }

    fn kind(&self) -> usize {
        self.bits()
    }
}

impl<H: BlockHash> Drop for TruncatedTag<H> {
    #[inline]
    fn drop(&mut self) {
        overwrite(&mut self.bytes, ByteArray::ZERO);
    }
}

impl_tag_methods!(TruncatedTag<H>);
