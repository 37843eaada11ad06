//! What each error says. It stands above the rest, since advice can name any of it.

use core::fmt;

use crate::dynamic::HashNames;
use crate::error::Error;
use crate::tag::truncation::WEAK_FLOOR;

impl fmt::Display for Error {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Mismatch => f.write_str("the tag does not match"),
            Self::TagLength { expected, received } => {
                write!(f, "wrong tag length: expected {expected} bytes, received {received}")?;
                if expected.checked_mul(2) == Some(received) {
                    f.write_str(" (if it is hex text, use verify_hex)")?;
                }
                Ok(())
            }
            Self::HexLength { expected, received } => {
                let fault = if received % 2 == 1 { "odd" } else { "wrong" };
                write!(f, "{fault} tag length: expected {expected} hex digits, received {received}")
            }
            Self::HexPrefix => {
                f.write_str("the hex tag has a prefix such as `0x` or `sha256=`: remove it")
            }
            Self::HexIsBase64 => {
                f.write_str("the tag looks like base64, not hex: decode it and use verify")
            }
            Self::HexNotAscii => f.write_str("the hex tag has a non-ASCII character"),
            Self::HexDigit { position } => {
                write!(f, "the tag is not hex: no hex digit at offset {position}")
            }
            Self::Truncation { bits, min, max } => describe_truncation(bits, min, max, f),
            Self::UnknownAlgorithm => write!(
                f,
                "unknown HMAC algorithm: expected a name such as hmac-sha256 or hmac-sha1-96, \
                 with one of the hashes {HashNames}"
            ),
            Self::AmbiguousAlgorithm { bits } => {
                write!(
                    f,
                    "sha512-{bits} is ambiguous: write sha512/{bits} for the hash SHA-512/{bits}"
                )?;
                if bits < 256 {
                    write!(
                        f,
                        "; HMAC-SHA512 cut to {bits} bits is below the floor, and needs truncate_weak"
                    )
                } else {
                    write!(f, ", or hmac-sha512-{bits} for HMAC-SHA512 cut to {bits} bits")
                }
            }
            Self::OutputTooLong { requested, max } => {
                write!(
                    f,
                    "the output is too long: asked for {requested} bytes, and at most {max} can be derived"
                )
            }
            Self::PrkTooShort { received, min } => write!(
                f,
                "the pseudorandom key is too short: {received} bytes, and HKDF needs {min}; \
                 use hkdf::derive for a raw secret"
            ),
            Self::ZeroRounds => f.write_str("zero rounds: PBKDF2 needs at least one"),
            Self::Random { os_error } => {
                f.write_str("the operating system gave no random bytes")?;
                os_error.map_or(Ok(()), |code| write!(f, " (os error {code})"))
            }
        }
    }
}

#[inline]
fn describe_truncation(
    bits: usize,
    min: usize,
    max: usize,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    write!(f, "cannot truncate to {bits} bits: ")?;
    if min <= max {
        write!(f, "the allowed range is {min} to {max} bits")?;
    } else {
        write!(f, "the tag has {max} bits, and the floor is {min}")?;
    }
    if bits < min && (WEAK_FLOOR..=max).contains(&bits) {
        write!(
            f,
            "; to go below the RFC 2104 floor of {min} for a protocol that demands it, use truncate_weak"
        )?;
    }
    Ok(())
}

impl core::error::Error for Error {}
