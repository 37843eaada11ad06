//! The one error type.

use core::fmt;

use crate::dynamic::HashNames;
use crate::truncation::WEAK_FLOOR;

/// Why a tag was refused, or a call could not be made.
///
/// Any error from a `verify` means that the message is not authentic. An error holds
/// lengths and positions only: never a byte of a key or a tag, so it is safe to log.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The tag is well formed, and wrong.
    Mismatch,
    /// The received tag is shorter or longer than the verifier's.
    TagLength {
        /// The verifier's length, in bytes.
        expected: usize,
        /// The received length, in bytes.
        received: usize,
    },
    /// The hex text is shorter or longer than the verifier's tag.
    HexLength {
        /// The number of digits in the verifier's tag.
        expected: usize,
        /// The text's length in bytes, without the white space around it.
        received: usize,
    },
    /// The hex text starts with `0x`, or with a label such as `sha256=`.
    HexPrefix,
    /// The text is not hex, and has the length and alphabet of a tag in base64.
    HexIsBase64,
    /// The hex text has a character outside ASCII.
    HexNotAscii,
    /// The hex text has some other character that is no hex digit.
    HexDigit {
        /// Its offset, from 0 at the first character that is not white space.
        position: usize,
    },
    /// A tag cannot be truncated to this length.
    Truncation {
        /// The length asked for, in bits.
        bits: usize,
        /// The least that the call allows.
        min: usize,
        /// The most that the call allows.
        max: usize,
    },
    /// The text names no algorithm that this crate has.
    UnknownAlgorithm,
    /// The name, such as `sha512-256`, could be a hash of its own or truncated SHA-512.
    AmbiguousAlgorithm {
        /// The number after `sha512`.
        bits: usize,
    },
    /// A key derivation cannot give this many bytes.
    OutputTooLong {
        /// The output's length, in bytes.
        requested: usize,
        /// The most that the standard allows with this hash.
        max: usize,
    },
    /// HKDF's pseudorandom key is shorter than the hash's output.
    PrkTooShort {
        /// Its length, in bytes.
        received: usize,
        /// The hash's output size.
        min: usize,
    },
    /// PBKDF2 was asked for no rounds.
    ZeroRounds,
    /// The operating system gave no random bytes.
    Random {
        /// Its error code, if it gave one.
        os_error: Option<i32>,
    },
}

impl fmt::Display for Error {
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
                let fault: &str = if received % 2 == 1 { "odd" } else { "wrong" };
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
