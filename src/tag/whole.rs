//! A tag of the hash's whole output.

use super::api::impl_tag_methods;
use crate::bytes::ByteArray;
use crate::error::Error;
use crate::hash::BlockHash;
use crate::wipe::overwrite;

/// The result of an HMAC with the hash `H`.
///
/// Every way to compare it takes constant time: [`verify`](Self::verify) for bytes,
/// [`verify_hex`](Self::verify_hex) for text, and `==` for another tag. It is wiped on
/// drop, since protocols often use one tag as the next key.
///
/// Print it with `{:x}` or `{:X}`, where a precision counts digits. `{:?}` hides it, and there is no `{}`.
///
/// ```
/// use rfc2104::{Hmac, Md5};
///
/// let tag = Hmac::<Md5>::mac(b"Jefe", b"what do ya want for nothing?");
/// assert_eq!(format!("{tag:x}"), "750c783e6ab0b503eaa86e310a5db738");
/// assert_eq!(format!("{tag:.8x}"), "750c783e");
/// tag.verify_hex("750C783E6AB0B503EAA86E310A5DB738\n")?;
/// # Ok::<(), rfc2104::Error>(())
/// ```
///
/// There is no `==` with bytes, which would invite a comparison that stops early:
///
/// ```compile_fail,E0308
/// # use rfc2104::{Hmac, Md5};
/// let equal = Hmac::<Md5>::mac(b"key", b"data") == [0u8; 16];
/// ```
pub struct Tag<H: BlockHash> {
    bytes: H::Output,
}

impl<H: BlockHash> Tag<H> {
    #[inline(always)]
    pub(crate) fn new(bytes: H::Output) -> Self {
        Self { bytes }
    }

    /// The tag's bytes, to send or store. To check a tag, use [`verify`](Self::verify).
    #[must_use]
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        self.bytes.as_ref()
    }

    /// The tag as an array of L bytes, which is not wiped on drop.
    #[must_use]
    #[inline]
    pub fn into_bytes(self) -> H::Output {
        self.bytes
    }

    /// What two tags must share, besides their bytes, to be equal.
    fn kind(&self) {}
}

impl<H: BlockHash> Drop for Tag<H> {
    #[inline]
    fn drop(&mut self) {
        overwrite(&mut self.bytes, ByteArray::ZERO);
    }
}

impl_tag_methods!(Tag<H>);
