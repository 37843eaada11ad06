//! The result of an HMAC.

use crate::bytes::ByteArray;
use crate::truncation::{Floor, TruncatedTag};
use crate::wipe::overwrite;
use crate::{BlockHash, Error};

/// The result of an HMAC with the hash `H`.
///
/// Every way to compare it takes constant time: [`verify`](Self::verify) for bytes,
/// [`verify_hex`](Self::verify_hex) for text, and `==` for another tag. It is wiped on
/// drop, since protocols often use one tag as the next key.
///
/// Print it with `{:x}` or `{:X}`. `{:?}` hides it, and there is no `{}`.
///
/// ```
/// use rfc2104::{Hmac, Md5};
///
/// let tag = Hmac::<Md5>::mac(b"Jefe", b"what do ya want for nothing?");
/// assert_eq!(format!("{tag:x}"), "750c783e6ab0b503eaa86e310a5db738");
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
#[derive(Clone)]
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

    /// What two tags must share, besides their bytes, to be equal.
    fn kind(&self) {}
}

impl<H: BlockHash> Drop for Tag<H> {
    #[inline]
    fn drop(&mut self) {
        overwrite(&mut self.bytes, ByteArray::ZERO);
    }
}

/// Gives a type with `as_bytes` and `kind` all that the three kinds of tag share.
/// Methods from a trait would make users import it.
macro_rules! tag_api {
    ($Tag:ident $(<$H:ident>)?) => {
        impl $(<$H: $crate::BlockHash>)? $Tag $(<$H>)? {
            /// Checks in constant time that `received` is exactly this tag.
            ///
            /// # Errors
            /// [`Error::TagLength`] if it is shorter or longer, even by a right prefix;
            /// [`Error::Mismatch`] if any bit differs.
            #[inline]
            pub fn verify(&self, received: &[u8]) -> Result<(), Error> {
                $crate::compare::verify(self.as_bytes(), received)
            }

            /// Checks in constant time that `text` is exactly this tag in hex.
            ///
            /// Either letter case will do, and ASCII white space around the digits is ignored.
            ///
            /// # Errors
            /// [`Error::Mismatch`] if any bit differs. Text that is not hex of the tag's length
            /// (a `0x` or `sha256=` prefix, base64) gets the `Hex…` variant that names the cause.
            pub fn verify_hex(&self, text: &str) -> Result<(), Error> {
                $crate::hex::verify(self.as_bytes(), text)
            }
        }

        impl $(<$H: $crate::BlockHash>)? AsRef<[u8]> for $Tag $(<$H>)? {
            fn as_ref(&self) -> &[u8] {
                self.as_bytes()
            }
        }

        impl $(<$H: $crate::BlockHash>)? subtle::ConstantTimeEq for $Tag $(<$H>)? {
            #[inline]
            fn ct_eq(&self, other: &Self) -> subtle::Choice {
                if self.kind() != other.kind() {
                    return subtle::Choice::from(0);
                }
                $crate::compare::equal(self.as_bytes(), other.as_bytes())
            }
        }

        /// Takes constant time.
        impl $(<$H: $crate::BlockHash>)? PartialEq for $Tag $(<$H>)? {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                subtle::ConstantTimeEq::ct_eq(self, other).into()
            }
        }

        impl $(<$H: $crate::BlockHash>)? Eq for $Tag $(<$H>)? {}

        impl $(<$H: $crate::BlockHash>)? core::fmt::LowerHex for $Tag $(<$H>)? {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::hex::write(self.as_bytes(), b'a', f)
            }
        }

        impl $(<$H: $crate::BlockHash>)? core::fmt::UpperHex for $Tag $(<$H>)? {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::hex::write(self.as_bytes(), b'A', f)
            }
        }

        /// Shows none of the tag, so that logs cannot leak it. Use `{:x}` to print it.
        impl $(<$H: $crate::BlockHash>)? core::fmt::Debug for $Tag $(<$H>)? {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($Tag)).finish_non_exhaustive()
            }
        }
    };
}
pub(crate) use tag_api;

tag_api!(Tag<H>);
