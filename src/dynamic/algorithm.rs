//! A hash and a tag length, as a value.

use core::fmt::{self, Write};

use super::hashes::with_hashes;
use crate::error::Error;
use crate::tag::truncation::Floor;

macro_rules! hash_ids {
    ($($Hash:ident, $ALGORITHM:ident, $name:literal;)+) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        #[repr(usize)] // Padding in a key or a tag could hold stale bytes that no wipe reaches.
        pub(super) enum HashId {
            $($Hash,)+
        }

        impl HashId {
            pub(super) const ALL: &[Self] = &[$(Self::$Hash),+];

            #[inline]
            pub(super) const fn name(self) -> &'static str {
                match self {
                    $(Self::$Hash => $name,)+
                }
            }

            #[inline]
            const fn bits(self) -> usize {
                match self {
                    $(Self::$Hash => 8 * crate::hash::$Hash::OUTPUT_SIZE,)+
                }
            }
        }

        impl Algorithm {
            $(
                #[doc = concat!("HMAC with [`", stringify!($Hash), "`](crate::", stringify!($Hash), ").")]
                pub const $ALGORITHM: Self = Self::whole(HashId::$Hash);
            )+
        }
    };
}
with_hashes!(hash_ids);

/// Displays the list of hashes, for an error message.
pub(crate) struct HashNames;

impl fmt::Display for HashNames {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separators = core::iter::once("").chain(core::iter::repeat(", "));
        HashId::ALL
            .iter()
            .zip(&mut separators)
            .try_for_each(|(hash, comma)| write!(f, "{comma}{}", hash.name()))
    }
}

/// A hash with a tag length: the HMAC-H-t of RFC 2104 section 5.
///
/// ```
/// use rfc2104::dynamic::Algorithm;
///
/// let algorithm: Algorithm = "hmac-sha1-96".parse()?;
/// assert_eq!(algorithm, Algorithm::SHA1.truncate(96)?);
/// assert_eq!(algorithm.to_string(), "HMAC-SHA1-96");
/// assert_eq!(algorithm.tag_len(), 12);
/// # Ok::<(), rfc2104::Error>(())
/// ```
///
/// # Names
///
/// `parse` ignores letter case and white space around the name.
///
/// | Text | Algorithm |
/// |---|---|
/// | `sha256`, `SHA-256`, `HmacSHA256`, `hmac_sha256`, `hmac-sha2-256`, `hmac-sha256.`, `HS256` | HMAC-SHA256 |
/// | `hmac-sha1-96`, `HMAC-SHA-1-96` | HMAC-SHA1-96 |
/// | `HMAC-SHA-256-128`, `HMAC_SHA2_256_128` | HMAC-SHA256-128 |
/// | `hmac-md5.sig-alg.reg.int` | HMAC-MD5 |
/// | `ripemd160`, `hmac-ripemd-160` | HMAC-RIPEMD160 |
/// | `sha512/256`, `HmacSHA512/256` | HMAC-SHA512/256, the hash with its own initial value |
/// | `hmac-sha512-256` | HMAC-SHA512-256, SHA-512 cut to 256 bits |
/// | `sha512-256`, `sha512_256` | [`Error::AmbiguousAlgorithm`]: it could be either of those two |
/// | `hmac-sha1-32` | [`Error::Truncation`]: below the RFC's floor |
/// | anything else | [`Error::UnknownAlgorithm`] |
///
/// What `Display` writes parses back, except below the floor: only code can ask for such
/// a tag, with [`truncate_weak`](Self::truncate_weak).
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Algorithm {
    pub(super) hash: HashId,
    pub(super) bits: usize,
}

impl Algorithm {
    #[inline]
    pub(super) const fn whole(hash: HashId) -> Self {
        Self { hash, bits: hash.bits() }
    }

    /// The same hash with tags of `t` **bits**, as [`Tag::truncate`](crate::Tag::truncate) gives.
    ///
    /// # Errors
    /// [`Error::Truncation`] unless `t` is at least 80, at least half of the hash's output,
    /// and at most this algorithm's tag length.
    #[inline]
    pub fn truncate(self, t: usize) -> Result<Self, Error> {
        self.shorten(t, Floor::Recommended)
    }

    /// [`truncate`](Self::truncate) with a floor of 32 bits, for protocols that fix a
    /// shorter tag than the RFC recommends.
    ///
    /// # Errors
    /// [`Error::Truncation`] unless `t` is at least 32 and at most this algorithm's tag length.
    #[inline]
    pub fn truncate_weak(self, t: usize) -> Result<Self, Error> {
        self.shorten(t, Floor::Weak)
    }

    #[inline]
    fn shorten(self, bits: usize, floor: Floor) -> Result<Self, Error> {
        floor.check(bits, self.hash.bits(), self.bits)?;
        Ok(Self { bits, ..self })
    }

    /// The length of a tag, in bytes.
    #[must_use]
    #[inline]
    pub const fn tag_len(self) -> usize {
        self.bits.div_ceil(8)
    }
}

/// The RFC's notation: `HMAC-SHA256`, or `HMAC-SHA1-96` when truncated.
impl fmt::Display for Algorithm {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Built in one piece, so that width and alignment apply to all of it.
        let mut name = Name { bytes: [0; 20], len: 0 };
        write!(name, "HMAC-{}", self.hash.name())?;
        if self.bits != self.hash.bits() {
            write!(name, "-{}", self.bits)?;
        }
        f.pad(str::from_utf8(&name.bytes[..name.len]).map_err(|_| fmt::Error)?)
    }
}

/// Room for the longest name, `HMAC-SHA512/256-255`.
struct Name {
    bytes: [u8; 20],
    len: usize,
}

impl Write for Name {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.len + text.len();
        self.bytes.get_mut(self.len..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.len = end;
        Ok(())
    }
}

impl fmt::Debug for Algorithm {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
