//! The one error type.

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
    /// The hex text starts with a mark such as `0x` or `\x`, or a label such as `sha256=` or `v1,`.
    HexPrefix,
    /// The text is not hex, and has the length and alphabet of a tag in base64, on one line or several.
    HexIsBase64,
    /// The hex text has a character outside ASCII.
    HexNotAscii,
    /// The hex text has some other character that is no hex digit, such as a quote or a colon.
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
    /// The name, such as `sha512_256`, could be a hash of its own or truncated SHA-512.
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
    /// The stored key that PBKDF2 should check is too short to prove a password.
    StoredKeyTooShort {
        /// Its length, in bytes.
        received: usize,
        /// The least that is allowed.
        min: usize,
    },
    /// A key's stored state has the wrong length for its hash.
    StateLength {
        /// The length for this hash, in bytes.
        expected: usize,
        /// The received length, in bytes.
        received: usize,
    },
    /// The text is a list, such as a header with several tags.
    HexList,
    /// A key derivation was asked of an algorithm whose tags are truncated.
    TruncatedAlgorithm {
        /// The algorithm's tag length, in bits.
        bits: usize,
        /// Its hash's output size, in bits.
        whole: usize,
    },
    /// The secret length is greater than the tail that it selects from. The error does not hold it.
    SecretLenTooLong {
        /// The tail's length, in bytes.
        max: usize,
    },
    /// A row of [`verify_many`](crate::verify_many) has `None` for its key.
    NoKey,
}
