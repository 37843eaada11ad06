//! Checks a webhook's signature, in the format of Standard Webhooks and in GitHub's.
//!
//! Pass the body's bytes as they arrived, and parse them only after the check.
//!
//! A copy of this file needs the crates `base64` and `zeroize`.

#![allow(missing_docs, reason = "`Display` explains each refusal")]

use std::fmt;

use base64::engine::general_purpose::{GeneralPurpose, PAD_INDIFFERENT, STANDARD};
use base64::{Engine, alphabet};
use rfc2104::{Key, Sha256};
use zeroize::Zeroizing;

/// How far a webhook's timestamp may be from the receiver's clock, either way.
const TOLERANCE_SECONDS: u64 = 5 * 60;

/// Standard Webhooks asks for 24 bytes, but Svix's own example has 18.
const SHORTEST_STANDARD_KEY: usize = 16;

/// Some services draw a secret's symbols at random, so it has no padding, and its last symbol may have
/// spare bits that are set. Senders ignore those bits.
const SECRET_BASE64: GeneralPurpose =
    GeneralPurpose::new(&alphabet::STANDARD, PAD_INDIFFERENT.with_decode_allow_trailing_bits(true));

/// Reads a secret of Standard Webhooks: the key in base64, with or without `whsec_` before it.
///
/// Some senders do not decode their secret, and sign with its whole text. Every webhook of theirs
/// would be a `Mismatch`, so read such a secret with [`github_key`], and pass that key to
/// [`check_standard`].
pub fn standard_key(secret: &str) -> Result<Key<Sha256>, Refusal> {
    let secret = secret.trim_matches(is_invisible);
    let (encoded, not_base64) = match secret.strip_prefix("whsec_") {
        Some(encoded) => (encoded, Refusal::SecretNotBase64),
        None => (secret, Refusal::SecretWithoutPrefix),
    };
    let mut buffer = Zeroizing::new(vec![0; base64::decoded_len_estimate(encoded.len())]);
    let len = SECRET_BASE64.decode_slice(encoded, &mut buffer).map_err(|_| not_base64)?;
    let bytes = &buffer[..len];
    match bytes.len() {
        0 => Err(Refusal::EmptySecret),
        1..SHORTEST_STANDARD_KEY => Err(Refusal::ShortSecret),
        // HMAC pads a key with zeros, so a key of zeros is the empty key.
        _ if bytes.iter().fold(0, |any, byte| any | byte) == 0 => Err(Refusal::EmptySecret),
        _ => Ok(Key::new(bytes)),
    }
}

/// Files and pasting add such characters to the ends of a secret.
fn is_invisible(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\0' | '\u{feff}' | '\u{200b}'..='\u{200d}' | '\u{2060}')
}

/// The headers `webhook-id`, `webhook-timestamp` and `webhook-signature`. Pass `""` for one that
/// is missing.
///
/// Some senders call them `svix-id`, `svix-timestamp` and `svix-signature`. Pass those in the same way.
#[derive(Clone, Copy, Debug)]
pub struct Headers<'a> {
    pub id: &'a str,
    pub timestamp: &'a str,
    pub signatures: &'a str,
}

/// Checks a webhook at the time `now`, in seconds since 1970. While a secret is being replaced,
/// `keys` holds the old key and the new.
///
/// **A replay passes this check until its timestamp is five minutes old.** So remember the id of
/// each webhook that you have handled for at least ten minutes, and do not handle it again.
pub fn check_standard(
    keys: &[Key<Sha256>],
    Headers { id, timestamp, signatures }: Headers<'_>,
    body: &[u8],
    now: u64,
) -> Result<(), Refusal> {
    if keys.is_empty() {
        return Err(Refusal::NoKeys);
    }
    // Dots divide the signed message. One in the id would let a forger divide it differently.
    if id.is_empty() || id.contains('.') {
        return Err(Refusal::BadId);
    }
    let sent: u64 = timestamp.parse().map_err(|_| Refusal::BadTimestamp)?;
    if sent.abs_diff(now) > TOLERANCE_SECONDS {
        // A time has 10 digits in seconds, and 13, 16 or 19 in the finer units.
        let in_a_finer_unit = |time: u64| matches!(time.to_string().len(), 13 | 16 | 19);
        return Err(if in_a_finer_unit(sent) || in_a_finer_unit(now) {
            Refusal::TimeNotInSeconds
        } else if sent < now {
            Refusal::TooOld
        } else {
            Refusal::TooNew
        });
    }

    let received: Vec<Vec<u8>> = signatures
        .split(' ')
        .filter_map(|item| STANDARD.decode(item.strip_prefix("v1,")?).ok())
        .filter(|signature| signature.len() == Sha256::OUTPUT_SIZE)
        .collect();
    if received.is_empty() {
        return Err(Refusal::NoV1Signature);
    }
    // The body is hashed once for each key, however many signatures the header lists.
    let has_signed = |key: &Key<Sha256>| {
        let tag = key.mac_parts(&[id.as_bytes(), b".", timestamp.as_bytes(), b".", body]);
        received.iter().any(|signature| tag.verify(signature).is_ok())
    };
    if keys.iter().any(has_signed) { Ok(()) } else { Err(Refusal::Mismatch) }
}

/// Reads a secret of GitHub's, whose text is the key. People choose it, so it may be short.
pub fn github_key(secret: &str) -> Result<Key<Sha256>, Refusal> {
    match secret.trim_matches(is_invisible).len() {
        0 => Err(Refusal::EmptySecret),
        // Trimming would be a guess, since the sender may sign with those characters.
        len if len < secret.len() => Err(Refusal::SpaceAroundSecret),
        _ => Ok(Key::new(secret.as_bytes())),
    }
}

/// Checks GitHub's header `X-Hub-Signature-256`: `sha256=`, and then the body's tag in hex.
///
/// **GitHub signs no time and no id, so a replay passes this check for ever.** Handling the same
/// body twice must do no harm.
pub fn check_github(key: &Key<Sha256>, header: &str, body: &[u8]) -> Result<(), Refusal> {
    // The receiver fixes the hash. The label only has to agree.
    let digits = header.strip_prefix("sha256=").ok_or(Refusal::NotSha256)?;
    key.mac(body).verify_hex(digits).map_err(|error| match error {
        rfc2104::Error::Mismatch => Refusal::Mismatch,
        other => Refusal::BadHex(other),
    })
}

#[derive(Debug, PartialEq)]
pub enum Refusal {
    EmptySecret,
    ShortSecret,
    SpaceAroundSecret,
    SecretWithoutPrefix,
    SecretNotBase64,
    NoKeys,
    BadId,
    BadTimestamp,
    TimeNotInSeconds,
    TooOld,
    TooNew,
    NoV1Signature,
    NotSha256,
    BadHex(rfc2104::Error),
    Mismatch,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::EmptySecret => "the secret is empty or all zeros, so anyone could sign with it",
            Self::ShortSecret => "the secret decodes to fewer than 16 bytes: was it cut short?",
            Self::SpaceAroundSecret => "white space or an invisible character surrounds the secret",
            Self::SecretWithoutPrefix => "the secret has no whsec_, and is not whole base64 either",
            Self::SecretNotBase64 => "the secret is not base64 after whsec_, or was cut short",
            Self::NoKeys => "the receiver has no key to check the signature with",
            Self::BadId => "the id is missing, or has a dot",
            Self::BadTimestamp => "the timestamp is not a number of seconds that fits 64 bits",
            Self::TimeNotInSeconds => {
                "a time seems to be in milliseconds or finer, and not seconds"
            }
            Self::TooOld => "the timestamp is over five minutes in the past",
            Self::TooNew => "the timestamp is over five minutes in the future",
            Self::NoV1Signature => "the header has no signature that is v1, and 32 bytes in base64",
            Self::NotSha256 => "the signature does not start with sha256=",
            Self::BadHex(error) => return write!(f, "the signature is malformed: {error}"),
            Self::Mismatch => "no signature matches an accepted key",
        })
    }
}

impl std::error::Error for Refusal {}

fn main() -> Result<(), Refusal> {
    // A server reads its secrets from its configuration, and the time from `SystemTime::now()`.
    // This signature is from the Python library of Standard Webhooks.
    let keys = [standard_key("whsec_YW4gZXhhbXBsZSBzZWNyZXQgb2YgMzIgYnl0ZXMuLi4=")?];
    let headers = Headers {
        id: "msg_1042",
        timestamp: "1767225600",
        signatures: "v1,VJBGLifBm1ldmGM/eBGvWjDer96+2QuKN4sh9ymlHnU=",
    };
    check_standard(&keys, headers, br#"{"order":1042}"#, 1767225602)?;

    // These values are from GitHub's documentation.
    let key = github_key("It's a Secret to Everybody")?;
    let header = "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";
    check_github(&key, header, b"Hello, World!")?;

    println!("both webhooks verify");
    Ok(())
}
