//! Algorithm names as people and protocols write them.

use core::str::FromStr;

use super::Algorithm;
use crate::Error;

/// Names that stand alone: JWT's, and TSIG's for MD5.
const WHOLE_NAMES: [(&str, Algorithm); 4] = [
    ("hs256", Algorithm::SHA256),
    ("hs384", Algorithm::SHA384),
    ("hs512", Algorithm::SHA512),
    ("hmac-md5.sig-alg.reg.int", Algorithm::MD5),
];

/// Each hash's name in parts, between which `-` or `_` may stand. A name comes before
/// any that it starts with.
const HASH_NAMES: [(&str, &str, Algorithm); 10] = [
    ("md", "5", Algorithm::MD5),
    ("sha", "1", Algorithm::SHA1),
    ("ripemd", "128", Algorithm::RIPEMD128),
    ("ripemd", "160", Algorithm::RIPEMD160),
    ("sha", "224", Algorithm::SHA224),
    ("sha", "256", Algorithm::SHA256),
    ("sha", "384", Algorithm::SHA384),
    ("sha", "512/224", Algorithm::SHA512_224),
    ("sha", "512/256", Algorithm::SHA512_256),
    ("sha", "512", Algorithm::SHA512),
];

const SEPARATORS: [char; 2] = ['-', '_'];

/// Takes the [names](Algorithm#names) that people and protocols write.
impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text: &str = text.trim();
        // TSIG's names are domain names, which may end in a dot.
        let text: &str = text.strip_suffix('.').unwrap_or(text);
        if let Some((_, algorithm)) =
            WHOLE_NAMES.iter().find(|(name, _)| text.eq_ignore_ascii_case(name))
        {
            return Ok(*algorithm);
        }

        let after_hmac: Option<&str> = strip_word(text, "hmac").map(skip_separator);
        let (algorithm, rest): (Self, &str) =
            split_hash(after_hmac.unwrap_or(text)).ok_or(Error::UnknownAlgorithm)?;
        if rest.is_empty() {
            return Ok(algorithm);
        }

        let bits: usize =
            rest.strip_prefix(SEPARATORS).and_then(parse_bits).ok_or(Error::UnknownAlgorithm)?;
        // Libraries name the hash SHA-512/256 this way; protocols, with `hmac`, a truncation.
        if after_hmac.is_none() && algorithm == Self::SHA512 && matches!(bits, 224 | 256) {
            return Err(Error::AmbiguousAlgorithm { bits });
        }
        algorithm.truncate(bits)
    }
}

/// The hash that `text` starts with, and what follows it.
fn split_hash(text: &str) -> Option<(Algorithm, &str)> {
    HASH_NAMES.iter().find_map(|&(family, number, algorithm)| {
        let mut rest: &str = skip_separator(strip_word(text, family)?);
        if family == "sha" && algorithm != Algorithm::SHA1 {
            // SSH and IKE write `sha2-256`.
            rest = rest
                .strip_prefix('2')
                .and_then(|rest| rest.strip_prefix(SEPARATORS))
                .unwrap_or(rest);
        }
        Some((algorithm, rest.strip_prefix(number)?))
    })
}

/// A number of up to four digits, with no sign and no leading zero.
fn parse_bits(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'1'..=b'9', rest @ ..] if rest.len() < 4 => text.parse().ok(),
        _ => None,
    }
}

fn strip_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    let (start, rest): (&str, &str) = text.split_at_checked(word.len())?;
    start.eq_ignore_ascii_case(word).then_some(rest)
}

fn skip_separator(text: &str) -> &str {
    text.strip_prefix(SEPARATORS).unwrap_or(text)
}
