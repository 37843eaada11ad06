//! Truncated output (RFC 2104 section 5).

use crate::bytes::ByteArray;
use crate::tag::tag_api;
use crate::wipe::overwrite;
use crate::{BlockHash, Error, Tag};

/// The fewest bits that `truncate_weak` keeps.
pub(crate) const WEAK_FLOOR: usize = 32;

#[derive(Clone, Copy)]
pub(crate) enum Floor {
    /// Half of the hash's output, and no less than 80 bits.
    Recommended,
    Weak,
}

impl Floor {
    /// Checks `bits` for a hash that outputs `full` bits, of which `max` are still there.
    #[inline]
    pub(crate) fn check(self, bits: usize, full: usize, max: usize) -> Result<(), Error> {
        let min: usize = match self {
            Self::Recommended => (full / 2).max(80),
            Self::Weak => WEAK_FLOOR,
        };
        if (min..=max).contains(&bits) { Ok(()) } else { Err(Error::Truncation { bits, min, max }) }
    }
}

/// Copies the leftmost `bits` of `tag`, at least one, into an array of zeros.
#[inline]
pub(crate) fn leftmost<A: ByteArray>(tag: &[u8], bits: usize) -> A {
    let len: usize = bits.div_ceil(8);
    let mut kept: A = ByteArray::ZERO;
    kept.as_mut()[..len].copy_from_slice(&tag[..len]);
    kept.as_mut()[len - 1] &= 0xff << (8 * len - bits);
    kept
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
#[derive(Clone)]
pub struct TruncatedTag<H: BlockHash> {
    bytes: H::Output,
    /// As bytes, so that there is no padding: it could hold stale bytes that no wipe reaches.
    bits: [u8; size_of::<usize>()],
}

impl<H: BlockHash> TruncatedTag<H> {
    #[inline]
    pub(crate) fn new(tag: &Tag<H>, bits: usize, floor: Floor) -> Result<Self, Error> {
        let full: usize = 8 * size_of::<H::Output>();
        floor.check(bits, full, full)?;
        Ok(Self { bytes: leftmost(tag.as_bytes(), bits), bits: bits.to_ne_bytes() })
    }

    /// The tag's bytes, to send or store. To check a tag, use [`verify`](Self::verify).
    #[must_use]
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes.as_ref()[..self.bits().div_ceil(8)]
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

tag_api!(TruncatedTag<H>);
