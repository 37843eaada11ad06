//! A tag whose algorithm is known at run time.

use super::Algorithm;
use crate::Error;
use crate::bytes::ByteArray;
use crate::tag::tag_api;
use crate::truncation::leftmost;
use crate::wipe::overwrite;

/// The result of a [`dynamic::Key`](super::Key), already cut to its algorithm's length.
///
/// It compares as a [`TruncatedTag`](crate::TruncatedTag) does. Tags of different
/// algorithms are unequal.
#[derive(Clone)]
pub struct Tag {
    bytes: [u8; 64],
    algorithm: Algorithm,
}

impl Tag {
    pub(super) fn new(algorithm: Algorithm, whole: &[u8]) -> Self {
        Self { bytes: leftmost(whole, algorithm.bits), algorithm }
    }

    /// The tag's bytes, to send or store. To check a tag, use [`verify`](Self::verify).
    #[must_use]
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.algorithm.tag_len()]
    }

    fn kind(&self) -> Algorithm {
        self.algorithm
    }
}

impl Drop for Tag {
    fn drop(&mut self) {
        overwrite(&mut self.bytes, ByteArray::ZERO);
    }
}

tag_api!(Tag);
