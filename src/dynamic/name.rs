//! Algorithm names as people and protocols write them.

use core::str::FromStr;

use super::algorithm::{Algorithm, HashId};
use super::protocols::FAMILIES;
use crate::error::Error;
use crate::trim::trim;

const SEPARATORS: [char; 3] = ['-', '_', ' '];

/// Takes the [names](Algorithm#names) that people and protocols write.
impl FromStr for Algorithm {
    type Err = Error;

    #[inline]
    fn from_str(text: &str) -> Result<Self, Error> {
        let text = trim(text);
        // TSIG's names are domain names, which may end in a dot.
        let text = text.strip_suffix('.').unwrap_or(text);
        if let Some(algorithm) = protocol_name(text) {
            return Ok(algorithm);
        }

        let without_hmac = strip_word(text, "hmac").map_or(text, skip_separator);
        let (algorithm, rest) = split_hash(without_hmac).ok_or(Error::UnknownAlgorithm)?;
        if rest.is_empty() {
            return Ok(algorithm);
        }

        let bits =
            rest.strip_prefix(SEPARATORS).and_then(parse_bits).ok_or(Error::UnknownAlgorithm)?;
        // Libraries also write the hash SHA-512/256 as `sha512_256` or `HmacSHA512-256`. Only the two
        // standard spellings, `hmac-sha512-256` and IKE's `HMAC_SHA2_512_256`, count as a truncation.
        let standard = strip_word(text, "hmac-").is_some() && rest.starts_with('-')
            || strip_word(text, "hmac_sha2_512_").is_some();
        if !standard && algorithm == Self::SHA512 && matches!(bits, 224 | 256) {
            return Err(Error::AmbiguousAlgorithm { bits });
        }
        algorithm.truncate(bits)
    }
}

#[inline]
fn protocol_name(text: &str) -> Option<Algorithm> {
    FAMILIES.iter().find_map(|(before, after, names)| {
        let text = strip_word(text, before)?;
        let matches =
            |name| strip_word(text, name).and_then(|rest| strip_word(rest, after)) == Some("");
        names.iter().find(|(name, _)| matches(name)).map(|(_, algorithm)| *algorithm)
    })
}

/// The hash with the longest name that `text` starts with, and what follows it.
#[inline]
fn split_hash(text: &str) -> Option<(Algorithm, &str)> {
    let splits = HashId::ALL.iter().filter_map(|&hash| {
        // A separator may stand between the family and the number.
        let family = hash.name().trim_end_matches(|c: char| !c.is_ascii_alphabetic());
        let short = if family == "RIPEMD" { "RMD" } else { family };
        let mut rest = skip_separator(strip_word(text, family).or(strip_word(text, short))?);
        if family == "SHA" && hash != HashId::Sha1 {
            // SSH and IKE write `sha2-256`.
            rest = rest
                .strip_prefix('2')
                .and_then(|rest| rest.strip_prefix(SEPARATORS))
                .unwrap_or(rest);
        }
        Some((Algorithm::whole(hash), rest.strip_prefix(hash.name().strip_prefix(family)?)?))
    });
    splits.min_by_key(|(_, rest)| rest.len())
}

/// A number of up to four digits, with no sign and no leading zero.
#[inline]
fn parse_bits(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'1'..=b'9', rest @ ..] if rest.len() < 4 => text.parse().ok(),
        _ => None,
    }
}

#[inline]
fn strip_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}

#[inline]
fn skip_separator(text: &str) -> &str {
    text.strip_prefix(SEPARATORS).unwrap_or(text)
}
