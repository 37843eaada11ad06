//! A hash and a tag length, as a value.

use core::fmt::{self, Write};

use super::hashes::with_hashes;
use crate::error::Error;
use crate::tag::truncation::Floor;

macro_rules! define_hash_ids {
    ($($Hash:ident, $ALGORITHM:ident, $name:literal;)+) => {
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        // A narrower type would leave padding in keys and tags, which no wipe reaches.
        #[repr(usize)]
        pub(crate) enum HashId {
            $($Hash,)+
        }

        $(impl crate::hash::Listed for crate::hash::$Hash {})+

        impl HashId {
            pub(crate) const ALL: &[Self] = &[$(Self::$Hash),+];

            #[inline]
            pub(crate) const fn name(self) -> &'static str {
                match self {
                    $(Self::$Hash => $name,)+
                }
            }

            #[inline]
            pub(crate) const fn bits(self) -> usize {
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
with_hashes!(define_hash_ids);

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
/// **Check a name from the wire against an allow list,** as in
/// `[Algorithm::SHA256, Algorithm::SHA512].contains(&algorithm)`. `parse` takes every protocol's
/// names, so a peer could otherwise choose any hash, and a shorter tag. To allow a hash at several
/// lengths, see [`untruncated`](Self::untruncated).
///
/// `parse` ignores letter case, and white space, byte order marks and zero-width spaces
/// around the name.
///
/// | Text | Algorithm |
/// |---|---|
/// | `sha256`, `SHA-256`, `HmacSHA256`, `HMAC SHA256`, `hmac_sha256`, `hmac-sha2-256`, `hmac-sha256.` | HMAC-SHA256 |
/// | `hmac-sha1-96`, `HMAC-SHA-1-96` | HMAC-SHA1-96 |
/// | `HMAC-SHA-256-128`, `HMAC_SHA2_256_128` | HMAC-SHA256-128 |
/// | `ripemd160`, `hmac-ripemd-160`, `rmd160` | HMAC-RIPEMD160 |
/// | `sha512/256`, `HmacSHA512/256` | HMAC-SHA512/256, the hash with its own initial value |
/// | `hmac-sha512-256`, `HMAC_SHA2_512_256` | HMAC-SHA512-256, SHA-512 cut to 256 bits |
/// | `sha512-256`, `sha512_256`, `hmac-sha512_256`, `HmacSHA512-256` | [`Error::AmbiguousAlgorithm`]: it could be either of those two |
/// | `hmac-sha1-32` | [`Error::Truncation`]: below the RFC's floor |
///
/// It also takes these protocols' names, each with the meaning that its specification gives.
/// Anything else is [`Error::UnknownAlgorithm`].
///
/// | Protocol | Example | Algorithm |
/// |---|---|---|
/// | JWT | `HS256` | HMAC-SHA256 |
/// | TSIG | `hmac-md5.sig-alg.reg.int` | HMAC-MD5 |
/// | OpenSSH | `hmac-sha2-256-etm@openssh.com` | HMAC-SHA256 |
/// | PKCS #5 | `hmacWithSHA512-256` | HMAC-SHA512/256 |
/// | IKEv2, `AUTH_` and `PRF_` | `AUTH_HMAC_SHA2_256_128` | HMAC-SHA256-128 |
/// | SNMP | `usmHMAC192SHA256AuthProtocol` | HMAC-SHA256-192 |
/// | XML Signature | `http://www.w3.org/2001/04/xmldsig-more#hmac-sha256` | HMAC-SHA256 |
///
/// What `Display` writes parses back, except below the floor: only code can ask for such
/// a tag, with [`truncate_weak`](Self::truncate_weak).
///
/// # Names that mean something else elsewhere
///
/// - **A bare `sha256` is a whole tag here, and a truncated one in SNMP and strongSwan
///   settings:** 192 bits and 128. Their other hashes are cut too. Pass the protocol's full name.
/// - **Parsing drops SSH's `-etm@openssh.com`.** That suffix says to authenticate a packet after
///   encrypting it, and an `Algorithm` does not hold the mode. Read it from the name yourself.
/// - **OpenSSL's digest `SHA256-192` is not `sha256-192`.** It is a hash of 192 bits, so its
///   HMAC cuts the inner result too, and gives other tags.
/// - **`HMAC-SHA512-256` is truncated SHA-512 here.** Bouncy Castle means our `sha512/256` by it.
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
    /// ```
    /// use rfc2104::{Error, dynamic::Algorithm};
    ///
    /// const SNMP: Result<Algorithm, Error> = Algorithm::SHA256.truncate(192);
    /// assert_eq!(SNMP, "usmHMAC192SHA256AuthProtocol".parse());
    /// ```
    ///
    /// # Errors
    /// [`Error::Truncation`] unless `t` is at least 80, at least half of the hash's output,
    /// and at most this algorithm's tag length.
    #[inline]
    pub const fn truncate(self, t: usize) -> Result<Self, Error> {
        self.shorten(t, Floor::Recommended)
    }

    /// [`truncate`](Self::truncate) with a floor of 32 bits, for protocols that fix a
    /// shorter tag than the RFC recommends.
    ///
    /// # Errors
    /// [`Error::Truncation`] unless `t` is at least 32 and at most this algorithm's tag length.
    #[inline]
    pub const fn truncate_weak(self, t: usize) -> Result<Self, Error> {
        self.shorten(t, Floor::Weak)
    }

    #[inline]
    const fn shorten(self, bits: usize, floor: Floor) -> Result<Self, Error> {
        match floor.check(bits, self.hash.bits(), self.bits) {
            Ok(()) => Ok(Self { bits, ..self }),
            Err(error) => Err(error),
        }
    }

    /// The same hash with whole tags. Compare this to ask which hash an algorithm uses, since a
    /// truncated algorithm is not equal to the whole one.
    ///
    /// **An allow list of untruncated algorithms accepts every truncation,** so check the tag's
    /// length too. A list of banned hashes is no safer: it accepts each hash that it forgets.
    ///
    /// ```
    /// use rfc2104::dynamic::Algorithm;
    ///
    /// fn is_allowed(algorithm: Algorithm) -> bool {
    ///     [Algorithm::SHA256, Algorithm::SHA384, Algorithm::SHA512].contains(&algorithm.untruncated())
    ///         && algorithm.tag_len() >= 24
    /// }
    /// assert!(is_allowed("hmac-sha256-192".parse()?));
    /// for name in ["hmac-sha256-128", "md5", "sha1", "ripemd128", "ripemd160"] {
    ///     assert!(!is_allowed(name.parse()?));
    /// }
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    #[must_use]
    #[inline]
    pub const fn untruncated(self) -> Self {
        Self::whole(self.hash)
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
        // The name is built in a buffer first, so that width and alignment apply to all of it.
        let mut name = Name { bytes: [0; 20], len: 0 };
        write!(name, "HMAC-{}", self.hash.name())?;
        if self.bits != self.hash.bits() {
            write!(name, "-{}", self.bits)?;
        }
        f.pad(
            name.bytes
                .get(..name.len)
                .and_then(|name| str::from_utf8(name).ok())
                .ok_or(fmt::Error)?,
        )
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
