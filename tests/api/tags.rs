//! Truncation, hex, and what the errors say.

use crate::common::{TestedHash, for_each_hash};
use base64::prelude::{BASE64_STANDARD, BASE64_URL_SAFE_NO_PAD, Engine};
use rfc2104::*;

const HEX: &str = "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843";

fn tag() -> Tag<Sha256> {
    Hmac::mac(b"Jefe", b"what do ya want for nothing?")
}

#[test]
fn truncation_takes_exactly_its_range() {
    fn test<H: TestedHash>() {
        let (tag, max) = (Hmac::<H>::mac(b"key", b"data"), 8 * H::OUTPUT_SIZE);
        for bits in (0..=max + 9).chain([usize::MAX / 2, usize::MAX]) {
            let check = |min: usize,
                         fixed: Result<TruncatedTag<H>, Error>,
                         dynamic: Result<dynamic::Algorithm, Error>| {
                let allowed = if (min..=max).contains(&bits) {
                    Ok(bits.div_ceil(8))
                } else {
                    Err(Error::Truncation { bits, min, max })
                };
                assert_eq!(fixed.map(|tag| tag.as_bytes().len()), allowed);
                assert_eq!(dynamic.map(|algorithm| algorithm.tag_len()), allowed);
            };
            check(80.max(4 * H::OUTPUT_SIZE), tag.truncate(bits), H::ALGORITHM.truncate(bits));
            check(32, tag.truncate_weak(bits), H::ALGORITHM.truncate_weak(bits));
        }
    }
    for_each_hash!(test);
}

#[test]
fn unused_low_bits_are_zero_and_must_be() {
    let bit = |bytes: &[u8], i: usize| bytes[i / 8] >> (7 - i % 8) & 1;
    for t in 32..=256 {
        let cut = tag().truncate_weak(t).unwrap();
        assert_eq!(cut.verify(cut.as_ref()), Ok(()));
        for i in 0..8 * cut.as_bytes().len() {
            assert_eq!(bit(cut.as_bytes(), i), if i < t { bit(tag().as_bytes(), i) } else { 0 });
            let mut wrong = cut.as_bytes().to_vec();
            wrong[i / 8] ^= 0x80 >> (i % 8);
            assert_eq!(cut.verify(&wrong), Err(Error::Mismatch));
        }
    }
}

#[test]
fn tags_of_different_lengths_are_unequal_even_with_the_same_bytes() {
    let (a, b) = (tag().truncate(130).unwrap(), tag().truncate(131).unwrap());
    assert_eq!(a.as_bytes(), b.as_bytes());
    assert_ne!(a, b);
    assert_eq!(a, a.clone());
}

#[test]
fn hex_out() {
    let tag = tag();
    assert_eq!(format!("{tag:x} {tag:X}"), format!("{HEX} {}", HEX.to_uppercase()));
    assert_eq!(format!("{tag:#x}|{tag:>66x}"), format!("0x{HEX}|  {HEX}"));
    assert_eq!(format!("{:X}", tag.truncate_weak(36).unwrap()), "5BDCC146B0");
    let bytes: [u8; 32] = tag.into_bytes();
    assert_eq!(hex::encode(bytes), HEX);
}

#[test]
fn a_precision_counts_digits() {
    let (tag, dynamic) = (tag(), dynamic::Key::new(dynamic::Algorithm::SHA256, b"Jefe"));
    let (cut, dynamic) = (tag.truncate(128).unwrap(), dynamic.mac(b"what do ya want for nothing?"));
    for digits in 0..70 {
        let prefix = &HEX[..digits.min(64)];
        assert_eq!(format!("{tag:.digits$x}"), prefix);
        assert_eq!(format!("{dynamic:.digits$X}"), prefix.to_uppercase());
        assert_eq!(format!("{cut:.digits$x}"), &HEX[..digits.min(32)]);
    }
    assert_eq!(format!("{tag:#.3x}|{tag:<6.3x}|{tag:2.0x}"), "0x5bd|5bd   |  ");
}

#[test]
fn hex_in_takes_either_case_and_white_space_around() {
    let mixed = HEX[..9].to_uppercase() + &HEX[9..];
    let padded = [" \t", "\r\n", "\u{feff}", "\u{200b}", "\u{a0}", "\u{feff} \u{2060}\u{3000}"]
        .map(|around| format!("{around}{HEX}{around}"));
    for text in [HEX.to_owned(), HEX.to_uppercase(), mixed].into_iter().chain(padded) {
        assert_eq!(tag().verify_hex(&text), Ok(()), "{text:?}");
    }
}

#[test]
fn only_hex_digits_count_as_digits() {
    for position in [10, 11] {
        for character in (0..=127).map(char::from) {
            let text = format!("{}{character}{}", &HEX[..position], &HEX[position + 1..]);
            let expected = match character {
                _ if text.eq_ignore_ascii_case(HEX) => Ok(()),
                _ if character.is_ascii_hexdigit() => Err(Error::Mismatch),
                '=' => Err(Error::HexPrefix),
                _ => Err(Error::HexDigit { position }),
            };
            assert_eq!(tag().verify_hex(&text), expected, "{character:?}");
        }
    }
}

#[test]
fn bad_hex_names_its_cause() {
    let base64 = "W9zBRr9gdU5qBCQmCJV1x1oAPwidJzmDnexYuWTsOEM";
    let with_between = |mark| tag().into_bytes().map(|byte| format!("{byte:02x}")).join(mark);
    let length = |received| Error::HexLength { expected: 64, received };
    for (text, error) in [
        (format!("0x{HEX}"), Error::HexPrefix),
        (format!("0X{}", &HEX[2..]), Error::HexPrefix),
        (format!("\\x{HEX}"), Error::HexPrefix),
        (format!("#{HEX}"), Error::HexPrefix),
        (format!("sha256-{HEX}"), Error::HexPrefix),
        (format!("HMAC {HEX}"), Error::HexPrefix),
        (format!("v1{HEX}"), Error::HexPrefix),
        (format!("\u{200e}{HEX}"), Error::HexNotAscii),
        (format!("sha256={HEX}"), Error::HexPrefix),
        (format!("v1={HEX}"), Error::HexPrefix),
        (format!("v1,{HEX}"), Error::HexPrefix),
        (format!("v1, {HEX}"), Error::HexPrefix),
        (format!("v1,{base64}="), Error::HexPrefix),
        (format!("t=1492774577,v1={HEX}"), Error::HexPrefix),
        (format!("{HEX},{HEX}"), Error::HexList),
        (format!("{HEX} {HEX} {HEX}"), Error::HexList),
        (format!("{HEX}, {}", &HEX[..40]), Error::HexList),
        (format!("{HEX};t=1492774577"), Error::HexList),
        (format!("v1,{HEX} v1,{HEX}"), Error::HexList),
        (format!("v1,{base64}= v1,{base64}="), Error::HexList),
        (format!("sha256={HEX}, sha256={HEX}"), Error::HexList),
        (format!("t=1492774577,v1={HEX},v0={HEX}"), Error::HexList),
        (format!("[\"{HEX}\", \"{HEX}\"]"), Error::HexList),
        (with_between(","), Error::HexDigit { position: 2 }),
        (format!("{base64}="), Error::HexIsBase64),
        (base64.replace('B', "-"), Error::HexIsBase64),
        (base64.replace('B', "!"), Error::HexDigit { position: 0 }),
        (format!("{base64}x"), Error::HexDigit { position: 0 }),
        (format!("sha256:{HEX}"), Error::HexPrefix),
        (format!("sha1: {}", &HEX[..40]), Error::HexPrefix),
        (format!("sha256= {HEX}"), Error::HexPrefix),
        (format!("HMAC-SHA2-256(m)= {HEX}\n"), Error::HexPrefix),
        (format!("HMAC-SHA2-256({}.txt)= {HEX}\n", "é/".repeat(99)), Error::HexPrefix),
        (format!("SHA256 (m) = {HEX}"), Error::HexPrefix),
        (format!("\"{HEX}\""), Error::HexDigit { position: 0 }),
        (format!("'{}'", with_between(":")), Error::HexDigit { position: 0 }),
        (with_between(":"), Error::HexDigit { position: 2 }),
        (with_between(" "), Error::HexDigit { position: 2 }),
        (format!("{}\n{}\n", &HEX[..60], &HEX[60..]), Error::HexDigit { position: 60 }),
        (HEX.chars().flat_map(|digit| [digit, '\0']).collect(), Error::HexDigit { position: 1 }),
        (with_between("\u{200b}"), Error::HexNotAscii),
        (format!("“{HEX}”"), Error::HexNotAscii),
        (format!("é{}", &HEX[2..]), Error::HexNotAscii),
        (format!("{HEX}  file.txt"), Error::HexDigit { position: 64 }),
        (format!("{HEX} *f\n"), Error::HexDigit { position: 64 }),
        (format!("{HEX} *résumé.txt"), Error::HexDigit { position: 64 }),
        (format!("{HEX}\tid={HEX}.txt"), Error::HexDigit { position: 64 }),
        (format!("{HEX}{}!", "0".repeat(31)), Error::HexDigit { position: 95 }),
        (format!("{HEX}{}!", "0".repeat(32)), length(97)),
        (" 5b dc".to_owned(), Error::HexDigit { position: 2 }),
        ("5b=".to_owned(), Error::HexDigit { position: 2 }),
        (HEX[1..].to_owned(), length(63)),
        (format!("{HEX}00"), length(66)),
        (" \n".to_owned(), length(0)),
    ] {
        assert_eq!(tag().verify_hex(&text), Err(error), "{text:?}");
    }
}

#[test]
fn a_label_is_named_whichever_symbol_starts_the_base64_after_it() {
    for first in 0..64 {
        let mut bytes = tag().into_bytes();
        bytes[0] = first << 2;
        for base64 in [BASE64_STANDARD.encode(bytes), BASE64_URL_SAFE_NO_PAD.encode(bytes)] {
            assert_eq!(tag().verify_hex(&base64), Err(Error::HexIsBase64), "{base64}");
            for label in ["v1,", "v1, ", "sha256=", "sha256:", "Signature: "] {
                let text = format!("{label}{base64}");
                assert_eq!(tag().verify_hex(&text), Err(Error::HexPrefix), "{text}");
            }
        }
    }
}

#[test]
fn base64_is_named_however_it_is_wrapped() {
    let wrap = |text: &str, columns, line_break| {
        let lines = text.as_bytes().chunks(columns).map(|line| str::from_utf8(line).unwrap());
        lines.collect::<Vec<_>>().join(line_break)
    };
    let tag = Hmac::<Sha512>::mac(b"key", b"data");
    let base64 = BASE64_STANDARD.encode(&tag);
    for columns in [60, 64, 76, 87] {
        for line_break in ["\n", "\r\n", "\r\n\t", " "] {
            let verify = |text: &str| tag.verify_hex(&wrap(text, columns, line_break));
            assert_eq!(verify(&base64), Err(Error::HexIsBase64));
            assert_eq!(verify(base64.trim_end_matches('=')), Err(Error::HexIsBase64));
            for other in [base64[1..].to_owned(), format!("A{base64}"), format!("{base64}=")] {
                assert!(matches!(verify(&other), Err(Error::HexDigit { .. })), "{other}");
            }
        }
    }
    // SHA-256's tag has as many digits in hex as SHA-384's has symbols in base64.
    let refusal = Hmac::<Sha384>::mac(b"key", b"data").verify_hex(&wrap(HEX, 60, "\n"));
    assert_eq!(refusal, Err(Error::HexDigit { position: 60 }));
}

#[test]
fn messages_name_the_cause() {
    let truncation = |bits, min, max| Error::Truncation { bits, min, max };
    for (error, message) in [
        (Error::Mismatch, "the tag does not match"),
        (
            Error::TagLength { expected: 20, received: 9 },
            "wrong tag length: expected 20 bytes, received 9",
        ),
        (
            Error::TagLength { expected: 20, received: 40 },
            "wrong tag length: expected 20 bytes, received 40; if it is hex text, use verify_hex",
        ),
        (
            Error::TagLength { expected: 16, received: 32 },
            "wrong tag length: expected 16 bytes, received 32; it may be an untruncated tag, or \
             another hash's; if it is hex text, use verify_hex",
        ),
        (
            Error::HexLength { expected: 24, received: 40 },
            "wrong tag length: expected 24 hex digits, received 40; it may be an untruncated tag, \
             or another hash's",
        ),
        (
            Error::HexLength { expected: 40, received: 39 },
            "odd tag length: expected 40 hex digits, received 39",
        ),
        (
            Error::HexLength { expected: 40, received: 2 },
            "wrong tag length: expected 40 hex digits, received 2",
        ),
        (
            Error::HexPrefix,
            "the hex tag has a prefix or label such as `0x`, `sha256=`, `sha256:` or `v1,`: remove it",
        ),
        (Error::HexIsBase64, "the tag looks like base64, not hex: decode it and use verify"),
        (
            Error::HexNotAscii,
            "the hex tag has a non-ASCII character: remove any curly quotes and invisible \
             characters, and decode UTF-16 first",
        ),
        (
            Error::HexDigit { position: 7 },
            "the tag is not hex: no hex digit at offset 7; remove any quotes, colons, spaces, \
             line breaks, UTF-16's zero bytes and text that follows the tag",
        ),
        (
            truncation(161, 80, 160),
            "cannot truncate to 161 bits: the allowed range is 80 to 160 bits",
        ),
        (
            truncation(31, 80, 160),
            "cannot truncate to 31 bits: the allowed range is 80 to 160 bits",
        ),
        (
            truncation(80, 80, 64),
            "cannot truncate to 80 bits: the tag has 64 bits, and the floor is 80",
        ),
        (
            truncation(32, 80, 160),
            "cannot truncate to 32 bits: the allowed range is 80 to 160 bits; to go below the RFC 2104 \
             floor of 80 for a protocol that demands it, use truncate_weak",
        ),
        (
            truncation(16, 128, 256),
            "cannot truncate to 16 bits: the length is in bits, so 16 bytes are 128; the allowed \
             range is 128 to 256 bits",
        ),
        (
            truncation(32, 128, 256),
            "cannot truncate to 32 bits: the length is in bits, so 32 bytes are 256; the allowed \
             range is 128 to 256 bits",
        ),
        (
            truncation(32, 256, 512),
            "cannot truncate to 32 bits: the length is in bits, so 32 bytes are 256; the allowed \
             range is 256 to 512 bits",
        ),
        (
            Error::HexList,
            "the text is a list of several tags or fields: split it, remove any labels, and verify \
             each tag by itself",
        ),
        (
            Error::TruncatedAlgorithm { bits: 96, whole: 160 },
            "cannot derive keys with an algorithm that is truncated to 96 bits: HKDF and PBKDF2 \
             need the whole tag of 160 bits",
        ),
        (
            Error::SecretLenTooLong { max: 304 },
            "the secret length is too long: the tail has only 304 bytes",
        ),
        (
            Error::StoredKeyTooShort { received: 9, min: 10 },
            "the stored key is too short: 9 bytes, and checking a password needs 10",
        ),
        (
            Error::StateLength { expected: 64, received: 32 },
            "wrong state length: expected 64 bytes for this hash, received 32",
        ),
        (
            Error::OutputTooLong { requested: 9000, max: 8160 },
            "the output is too long: asked for 9000 bytes, and at most 8160 can be derived",
        ),
        (
            Error::PrkTooShort { received: 8, min: 32 },
            "the pseudorandom key is too short: 8 bytes, and HKDF needs 32; to get the same key as \
             a library that accepts it, pad it with zeros to 32 bytes",
        ),
        (Error::NoKey, "there is no key to check this message with"),
        (Error::ZeroRounds, "zero rounds: PBKDF2 needs at least one"),
        (
            Error::Random { os_error: Some(38) },
            "the operating system gave no random bytes (os error 38)",
        ),
    ] {
        let error: &dyn core::error::Error = &error;
        assert_eq!(error.to_string(), message);
    }
}
