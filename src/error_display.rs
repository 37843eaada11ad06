//! What each error says. This module is in the top layer, since its advice draws on all the others.

use core::fmt::{Display, Formatter, Result};

use crate::dynamic::HashId;
use crate::error::Error;
use crate::tag::truncation::WEAK_FLOOR;

impl Display for Error {
    #[inline]
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match *self {
            Self::Mismatch => f.write_str("the tag does not match"),
            Self::TagLength { expected, received } => {
                write!(f, "wrong tag length: expected {expected} bytes, received {received}")?;
                suggest_untruncated(expected, received, 8, f)?;
                let hex = expected.checked_mul(2) == Some(received);
                f.write_str(if hex { "; if it is hex text, use verify_hex" } else { "" })
            }
            Self::HexLength { expected, received } => {
                let fault = if received % 2 == 1 { "odd" } else { "wrong" };
                write!(
                    f,
                    "{fault} tag length: expected {expected} hex digits, received {received}"
                )?;
                suggest_untruncated(expected, received, 4, f)
            }
            Self::HexPrefix => f.write_str(
                "the hex tag has a prefix or label such as `0x`, `sha256=`, `sha256:` or `v1,`: remove it",
            ),
            Self::HexIsBase64 => {
                f.write_str("the tag looks like base64, not hex: decode it and use verify")
            }
            Self::HexNotAscii => f.write_str(
                "the hex tag has a non-ASCII character: remove any curly quotes and invisible \
                 characters, and decode UTF-16 first",
            ),
            Self::HexDigit { position } => write!(
                f,
                "the tag is not hex: no hex digit at offset {position}; remove any quotes, colons, \
                 spaces, line breaks, UTF-16's zero bytes and text that follows the tag"
            ),
            Self::Truncation { bits, min, max } => describe_truncation(bits, min, max, f),
            Self::UnknownAlgorithm => {
                f.write_str(
                    "unknown HMAC algorithm: expected a name such as hmac-sha256 or hmac-sha1-96, \
                     with one of the hashes",
                )?;
                HashId::ALL.iter().enumerate().try_for_each(|(i, hash)| {
                    write!(f, "{} {}", if i == 0 { "" } else { "," }, hash.name())
                })
            }
            Self::AmbiguousAlgorithm { bits } => {
                write!(f, "sha512-{bits} or sha512_{bits} is ambiguous: ")?;
                write!(f, "write sha512/{bits} for the hash SHA-512/{bits}")?;
                if bits < 256 {
                    write!(f, "; HMAC-SHA512 cut to {bits} bits is below the floor, ")?;
                    return f.write_str("and needs truncate_weak");
                }
                write!(f, ", or hmac-sha512-{bits} for HMAC-SHA512 cut to {bits} bits")
            }
            Self::OutputTooLong { requested, max } => write!(
                f,
                "the output is too long: asked for {requested} bytes, and at most {max} can be derived"
            ),
            Self::PrkTooShort { received, min } => write!(
                f,
                "the pseudorandom key is too short: {received} bytes, and HKDF needs {min}; \
                 to get the same key as a library that accepts it, pad it with zeros to {min} bytes"
            ),
            Self::ZeroRounds => f.write_str("zero rounds: PBKDF2 needs at least one"),
            Self::Random { os_error } => {
                f.write_str("the operating system gave no random bytes")?;
                os_error.map_or(Ok(()), |code| write!(f, " (os error {code})"))
            }
            Self::StoredKeyTooShort { received, min } => write!(
                f,
                "the stored key is too short: {received} bytes, and checking a password needs {min}"
            ),
            Self::StateLength { expected, received } => write!(
                f,
                "wrong state length: expected {expected} bytes for this hash, received {received}"
            ),
            Self::HexList => f.write_str(
                "the text is a list of several tags or fields: split it, remove any labels, and \
                 verify each tag by itself",
            ),
            Self::TruncatedAlgorithm { bits, whole } => write!(
                f,
                "cannot derive keys with an algorithm that is truncated to {bits} bits: HKDF and \
                 PBKDF2 need the whole tag of {whole} bits"
            ),
            Self::SecretLenTooLong { max } => {
                write!(f, "the secret length is too long: the tail has only {max} bytes")
            }
            Self::NoKey => f.write_str("there is no key to check this message with"),
        }
    }
}

/// Adds a hint if `received` is the length of some hash's whole tag. Both lengths count units of
/// `unit` bits.
#[inline]
fn suggest_untruncated(
    expected: usize,
    received: usize,
    unit: usize,
    f: &mut Formatter<'_>,
) -> Result {
    let is_whole = HashId::ALL.iter().any(|hash| Some(hash.bits()) == received.checked_mul(unit));
    if is_whole && received > expected {
        f.write_str("; it may be an untruncated tag, or another hash's")?;
    }
    Ok(())
}

#[inline]
fn describe_truncation(bits: usize, min: usize, max: usize, f: &mut Formatter<'_>) -> Result {
    write!(f, "cannot truncate to {bits} bits: ")?;
    let if_bytes = bits.saturating_mul(8);
    let looks_like_bytes = (min..=max).contains(&if_bytes);
    if looks_like_bytes {
        write!(f, "the length is in bits, so {bits} bytes are {if_bytes}; ")?;
    }
    if min <= max {
        write!(f, "the allowed range is {min} to {max} bits")?;
    } else {
        write!(f, "the tag has {max} bits, and the floor is {min}")?;
    }
    if (bits, max) == (224, 512) {
        f.write_str("; the hash SHA-512/224 is another algorithm, named sha512/224")?;
    }
    // Someone who meant bytes and turned to `truncate_weak` would get an eighth of the tag.
    if !looks_like_bytes && bits < min && (WEAK_FLOOR..=max).contains(&bits) {
        write!(f, "; to go below the RFC 2104 floor of {min} for a protocol that demands it, ")?;
        f.write_str("use truncate_weak")?;
    }
    Ok(())
}

impl core::error::Error for Error {}
