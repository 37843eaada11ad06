//! A tag whose algorithm is known at run time.

use super::algorithm::Algorithm;
use crate::bytes::ByteArray;
use crate::error::Error;
use crate::tag::impl_tag_methods;
use crate::tag::truncation::{bytes_for, leftmost};
use crate::wipe::overwrite;

/// The result of a [`dynamic::Key`](super::Key), already cut to its algorithm's length.
///
/// It compares as a [`TruncatedTag`](crate::TruncatedTag) does. Tags of different
/// algorithms are unequal.
pub struct Tag {
    bytes: [u8; 64],
    algorithm: Algorithm,
}

impl Tag {
    #[inline(always)]
    pub(super) fn new(algorithm: Algorithm, whole: &[u8]) -> Self {
        Self { bytes: leftmost(whole, algorithm.bits), algorithm }
    }

    /// The tag's bytes, to send or store. To check a tag, use [`verify`](Self::verify).
    #[must_use]
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        bytes_for(&self.bytes, self.algorithm.bits)
    }

    #[inline]
    fn kind(&self) -> Algorithm {
        self.algorithm
    }
}

impl Drop for Tag {
    #[inline]
    fn drop(&mut self) {
        overwrite(&mut self.bytes, ByteArray::ZERO);
    }
}

impl_tag_methods!(Tag);
