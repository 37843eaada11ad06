//! Seeded properties: no input panics, and no wrong tag verifies.

use fastrand::Rng;
use rfc2104::dynamic::{self, Algorithm};
use rfc2104::*;

use crate::random_input::{any_text, for_each_case, text_of};

fn tag() -> Tag<Sha1> {
    Hmac::mac(b"key", b"data")
}

/// Any text, or `right` with a part replaced. Random text alone would never come close.
fn near(rng: &mut Rng, right: &str) -> String {
    let filler = match rng.u8(..5) {
        0 => return any_text(rng, 32),
        1 => any_text(rng, 3),
        2 => text_of(rng, "0123456789abcdefABCDEF \t\r\n\u{a0}\u{feff}", 2),
        3 => text_of(rng, "-_./=:+x0123456789", 3),
        _ => text_of(rng, "0123456789", 25),
    };
    let start = rng.usize(..50).min(right.len());
    let len = if rng.bool() { rng.usize(..3) } else { rng.usize(..50) };
    format!("{}{filler}{}", &right[..start], right.get(start + len..).unwrap_or(""))
}

fn only_the_right_hex_verifies(verify: impl Fn(&str) -> bool) {
    let right = hex::encode(tag());
    let invisible =
        |c: char| c.is_whitespace() || "\u{feff}\u{200b}\u{200c}\u{200d}\u{2060}".contains(c);
    for_each_case(|rng| {
        let text = near(rng, &right);
        let is_right = text.trim_matches(invisible).eq_ignore_ascii_case(&right);
        assert_eq!(verify(&text), is_right, "wrong verdict on {text:?}");
    });
}

#[test]
fn hex_text() {
    let verify = |text: &str| tag().verify_hex(text).map_err(|error| error.to_string()).is_ok();
    only_the_right_hex_verifies(verify);
}

#[test]
#[should_panic = "wrong verdict"]
fn control_a_verifier_that_takes_a_prefix_is_caught() {
    let right = hex::encode(tag());
    only_the_right_hex_verifies(|text| right.starts_with(&text.trim_ascii().to_lowercase()));
}

#[test]
#[should_panic = "not a char boundary"]
fn control_a_verifier_that_panics_is_caught() {
    let splits_a_character =
        |text: &str| text.len() > 1 && !text[1..].is_empty() && tag().verify_hex(text).is_ok();
    only_the_right_hex_verifies(splits_a_character);
}

#[test]
fn algorithm_names() {
    let hashes = ["md5", "sha1", "sha-1", "sha2-256", "sha512", "sha512/224", "ripemd160", "hs256"];
    for_each_case(|rng| {
        let prefix = rng.choice(["", "hmac", "hmac-", "hmac_"]).unwrap();
        let mut name = format!("{prefix}{}", rng.choice(hashes).unwrap());
        if rng.bool() {
            name += &format!("-{}{}", rng.digit(10), text_of(rng, "0123456789", 2));
        }
        let text = near(rng, &name);
        match text.parse::<Algorithm>() {
            Ok(algorithm) => {
                assert_eq!(algorithm.to_string().parse(), Ok(algorithm), "{text:?}");
                assert!(algorithm.tag_len() >= 10, "{text:?}");
                let tag = dynamic::Key::new(algorithm, b"key").mac(b"");
                assert_eq!(tag.as_bytes().len(), algorithm.tag_len(), "{text:?}");
            }
            Err(error) => assert!(!error.to_string().is_empty(), "{text:?}"),
        }
    });
}

#[test]
fn truncation_lengths() {
    let whole = tag().into_bytes();
    for_each_case(|rng| {
        let bits = if rng.u8(..6) == 0 { rng.usize(..) } else { rng.usize(..170) };
        let Ok(cut) = tag().truncate_weak(bits) else {
            return assert!(!(32..=160).contains(&bits), "{bits} bits");
        };
        let right: Vec<u8> = (0..bits.div_ceil(8))
            .map(|i| whole[i] & !(0xffu16 >> (bits - 8 * i).min(8)) as u8)
            .collect();
        let mut received = right.clone();
        received.resize(right.len().saturating_add_signed(rng.isize(-2..=2)), 0);
        *received.last_mut().unwrap() ^= rng.u8(..) & rng.u8(..) & 0x0b;
        assert_eq!(cut.verify(&received).is_ok(), received == right, "{bits} bits: {received:x?}");
    });
}
