//! Seeded properties: no input panics, and no wrong tag verifies.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestError, TestRunner};
use rfc2104::dynamic::{self, Algorithm};
use rfc2104::*;

pub fn run<S: Strategy>(
    strategy: S,
    property: impl Fn(S::Value),
) -> Result<(), TestError<S::Value>> {
    let config = Config {
        cases: 3000,
        rng_seed: RngSeed::Fixed(2104),
        failure_persistence: None,
        ..Config::default()
    };
    TestRunner::new(config).run(&strategy, |value| {
        property(value);
        Ok(())
    })
}

fn tag() -> Tag<Sha1> {
    Hmac::mac(b"key", b"data")
}

/// Any text, or `right` with a part replaced. Random text alone would never come close.
fn near(right: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    let filler = prop_oneof![
        ".{0,3}",
        "[0-9a-fA-F \t\r\n\u{a0}\u{feff}]{0,2}",
        "[-_./=:+x0-9]{0,3}",
        "[0-9]{0,25}"
    ];
    let edited = (right, 0..50usize, prop_oneof![0..3usize, 0..50usize], filler).prop_map(
        |(right, start, len, filler)| {
            let (start, end) = (start.min(right.len()), (start + len).min(right.len()));
            format!("{}{filler}{}", &right[..start], &right[end..])
        },
    );
    prop_oneof![1 => any::<String>(), 5 => edited]
}

fn only_the_right_hex_verifies(verify: impl Fn(&str) -> bool) -> Result<(), TestError<String>> {
    let right = hex::encode(tag());
    run(near(Just(right.clone())), |text| {
        let invisible =
            |c: char| c.is_whitespace() || "\u{feff}\u{200b}\u{200c}\u{200d}\u{2060}".contains(c);
        assert_eq!(verify(&text), text.trim_matches(invisible).eq_ignore_ascii_case(&right))
    })
}

#[test]
fn hex_text() {
    let verify = |text: &str| tag().verify_hex(text).map_err(|error| error.to_string()).is_ok();
    only_the_right_hex_verifies(verify).unwrap();
}

#[test]
fn control_a_verifier_that_takes_a_prefix_is_caught() {
    let right = hex::encode(tag());
    assert!(
        only_the_right_hex_verifies(|text| right.starts_with(&text.trim_ascii().to_lowercase()))
            .is_err()
    );
}

#[test]
fn control_a_verifier_that_panics_is_caught() {
    let splits_a_character =
        |text: &str| text.len() > 1 && !text[1..].is_empty() && tag().verify_hex(text).is_ok();
    assert!(only_the_right_hex_verifies(splits_a_character).is_err());
}

#[test]
fn algorithm_names() {
    let names = "(hmac[-_]?)?(md5|sha-?1|sha2-256|sha512|sha512/224|ripemd160|hs256)(-[0-9]{1,3})?";
    run(near(names), |text| match text.parse::<Algorithm>() {
        Ok(algorithm) => {
            assert_eq!(algorithm.to_string().parse(), Ok(algorithm));
            assert!(algorithm.tag_len() >= 10);
            assert_eq!(
                dynamic::Key::new(algorithm, b"key").mac(b"").as_bytes().len(),
                algorithm.tag_len()
            );
        }
        Err(error) => assert!(!error.to_string().is_empty()),
    })
    .unwrap();
}

#[test]
fn truncation_lengths() {
    let whole = tag().into_bytes();
    run(
        (prop_oneof![5 => 0..170usize, 1 => any::<usize>()], -2..=2isize, any::<u8>()),
        |(bits, extra, flip)| {
            let Ok(cut) = tag().truncate_weak(bits) else {
                return assert!(!(32..=160).contains(&bits));
            };
            let right: Vec<u8> = (0..bits.div_ceil(8))
                .map(|i| whole[i] & !(0xffu16 >> (bits - 8 * i).min(8)) as u8)
                .collect();
            let mut received = right.clone();
            received.resize(right.len().saturating_add_signed(extra), 0);
            *received.last_mut().unwrap() ^= flip & flip >> 4 & 0x0b;
            assert_eq!(cut.verify(&received).is_ok(), received == right);
        },
    )
    .unwrap();
}
