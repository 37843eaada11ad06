//! RustCrypto's hashes as [`BlockHash`]es.

use core::fmt;

use digest::Digest;
use digest::array::ArraySize;
use digest::common::BlockSizeUser;

use crate::bytes::ByteArray;
use crate::hash::BlockHash;

/// A RustCrypto hash of `digest` 0.11 as a [`BlockHash`].
///
/// ```
/// use rfc2104::{FromDigest, Hmac};
///
/// Hmac::<FromDigest<sha3::Sha3_256>>::mac(b"Jefe", b"what do ya want for nothing?")
///     .verify_hex("c7d4072e788877ae3596bbb0da73b887c9171f93095b294ae857fbe2645e1ba5")?;
/// # Ok::<(), rfc2104::Error>(())
/// ```
///
/// A hash of `digest` 0.10 does not fit. Use the built-in hash, or write a [`BlockHash`] of
/// your own around it, as that trait's example does.
///
/// # In generic code
///
/// This one bound is all that `D` needs:
///
/// ```
/// use rfc2104::{BlockHash, FromDigest, Hmac};
///
/// fn sign<D>(key: &[u8], data: &[u8]) -> Vec<u8>
/// where
///     FromDigest<D>: BlockHash,
/// {
///     Hmac::<FromDigest<D>>::mac(key, data).as_bytes().to_vec()
/// }
///
/// assert_eq!(sign::<sha3::Sha3_384>(b"key", b"data").len(), 48);
/// ```
///
/// # Wiping
///
/// A `Key` or an `Hmac` zeroes every byte of `D` on drop, and the stack below `D`'s methods after
/// each call. [`BlockHash`](BlockHash#wiping) says where that promise stops.
#[derive(Clone)]
pub struct FromDigest<D>(D);

#[diagnostic::do_not_recommend] // An error message about these bounds would name a private trait.
impl<D> BlockHash for FromDigest<D>
where
    D: Digest + BlockSizeUser + Clone,
    <D::BlockSize as ArraySize>::ArrayType<u8>: ByteArray,
    <D::OutputSize as ArraySize>::ArrayType<u8>: ByteArray,
{
    type Block = <D::BlockSize as ArraySize>::ArrayType<u8>;
    type Output = <D::OutputSize as ArraySize>::ArrayType<u8>;

    fn init() -> Self {
        Self(D::new())
    }

    fn update(&mut self, data: &[u8]) {
        self.0.update(data);
    }

    fn finalize(self) -> Self::Output {
        self.0.finalize().0
    }
}

impl<D> fmt::Debug for FromDigest<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FromDigest").finish_non_exhaustive()
    }
}
