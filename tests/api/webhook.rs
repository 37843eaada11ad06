//! The checks of `examples/webhook.rs`. The signatures are from the Python library of Standard
//! Webhooks, 1.4.2.

#[allow(dead_code, reason = "`main` is not called here")]
#[path = "../../examples/webhook.rs"]
mod example;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use example::Refusal::*;
use example::*;
use fastrand::Rng;

use crate::random_input::{any_text, for_each_case, text_of};

const SECRETS: [&str; 2] = [
    "whsec_YW4gZXhhbXBsZSBzZWNyZXQgb2YgMzIgYnl0ZXMuLi4=",
    "whsec_dGhlIHNlY3JldCB0aGF0IGNvbWVzIGFmdGVyIGl0Li4=",
];
const OLD: &str = "v1,VJBGLifBm1ldmGM/eBGvWjDer96+2QuKN4sh9ymlHnU=";
const NEW: &str = "v1,9KrN2dKR286dSAj7KVpjyoejSRWngDxRbJUKExhKIuM=";
const SENT: u64 = 1767225600;
const HEADERS: Headers<'_> = Headers { id: "msg_1042", timestamp: "1767225600", signatures: OLD };
const BODY: &[u8] = br#"{"order":1042}"#;

fn check(secrets: &[&str], headers: Headers<'_>, now: u64) -> Result<(), Refusal> {
    let keys: Vec<_> = secrets.iter().map(|secret| standard_key(secret).unwrap()).collect();
    check_standard(&keys, headers, BODY, now)
}

#[test]
fn one_match_with_one_accepted_key_is_enough() {
    let with = |secrets, signatures| check(secrets, Headers { signatures, ..HEADERS }, SENT);
    let (both, among_others) = (format!("{OLD} {NEW}"), format!("v1a,AAAA v1,!  v2 {NEW}"));
    for secrets in [&SECRETS[..1], &SECRETS[1..], &SECRETS] {
        assert_eq!(with(secrets, &both), Ok(()));
    }
    assert_eq!(with(&SECRETS, OLD), Ok(()));
    assert_eq!(with(&SECRETS, &among_others), Ok(()));
    assert_eq!(with(&SECRETS[1..], OLD), Err(Mismatch));
    assert_eq!(with(&[], OLD), Err(NoKeys));
    assert!(NoKeys.to_string().contains("no key"));

    let other_version = OLD.replace("v1", "v2");
    for signatures in ["", "v1,", &OLD[3..], &OLD[..43], &other_version] {
        assert_eq!(with(&SECRETS, signatures), Err(NoV1Signature), "{signatures}");
    }
}

#[test]
fn the_id_the_timestamp_and_the_body_are_all_signed() {
    assert_eq!(check(&SECRETS, Headers { id: "msg_1043", ..HEADERS }, SENT), Err(Mismatch));
    assert_eq!(
        check(&SECRETS, Headers { timestamp: "1767225601", ..HEADERS }, SENT),
        Err(Mismatch)
    );
    let keys = [standard_key(SECRETS[0]).unwrap()];
    assert_eq!(check_standard(&keys, HEADERS, b"{}", SENT), Err(Mismatch));
    for id in ["", "msg_1042.1767225600"] {
        assert_eq!(check(&SECRETS, Headers { id, ..HEADERS }, SENT), Err(BadId));
    }
}

#[test]
fn a_timestamp_may_be_five_minutes_off() {
    for (now, verdict) in [
        (SENT - 300, Ok(())),
        (SENT + 300, Ok(())),
        (SENT - 301, Err(TooNew)),
        (SENT + 301, Err(TooOld)),
        (0, Err(TooNew)),
        (u64::MAX, Err(TooOld)),
    ] {
        assert_eq!(check(&SECRETS, HEADERS, now), verdict, "at {now}");
    }
    let with = |timestamp| check(&SECRETS, Headers { timestamp, ..HEADERS }, SENT);
    assert_eq!(with("18446744073709551615"), Err(TooNew));
    for timestamp in ["", "-1", "18446744073709551616", "1767225600.5", "now"] {
        assert_eq!(with(timestamp), Err(BadTimestamp), "{timestamp}");
    }
}

#[test]
fn a_time_in_a_finer_unit_is_named() {
    for timestamp in ["1767225600000", "1700000000000", "1767225600000000", "1767225600000000000"] {
        assert_eq!(check(&SECRETS, Headers { timestamp, ..HEADERS }, SENT), Err(TimeNotInSeconds));
    }
    assert_eq!(check(&SECRETS, HEADERS, SENT * 1000), Err(TimeNotInSeconds));
    assert!(TimeNotInSeconds.to_string().contains("milliseconds"));
}

/// What files and pasting put around a secret.
const ENDS: [(&str, &str); 7] = [
    ("", "\n"),
    ("", "\r\n"),
    (" ", ""),
    ("\t", " "),
    ("\u{feff}", ""),
    ("\u{a0}", "\u{200b}"),
    ("", "\0"),
];

#[test]
fn a_standard_secret_works_as_people_paste_it() {
    let bare = SECRETS[0].strip_prefix("whsec_").unwrap();
    for secret in [SECRETS[0], SECRETS[0].trim_end_matches('='), bare, bare.trim_end_matches('=')] {
        assert_eq!(check(&[secret], HEADERS, SENT), Ok(()));
        for (before, after) in ENDS {
            assert_eq!(check(&[&format!("{before}{secret}{after}")], HEADERS, SENT), Ok(()));
        }
    }
}

#[test]
fn a_standard_secret_needs_16_bytes_that_are_not_all_zero() {
    for (secret, refusal) in [
        ("", EmptySecret),
        ("whsec_", EmptySecret),
        ("whsec_\n", EmptySecret),
        ("whsec_AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA", EmptySecret),
        ("whsec_AA", ShortSecret),
        ("whsec_test", ShortSecret),
        ("test", ShortSecret),
        ("whsec_====", SecretNotBase64),
        ("whsec_not base64", SecretNotBase64),
        ("It's a Secret to Everybody", SecretWithoutPrefix),
    ] {
        assert_eq!(standard_key(secret).unwrap_err(), refusal, "{secret}");
    }
    for len in 1..=32 {
        let refusal = standard_key(&STANDARD.encode(vec![7; len])).err();
        assert_eq!(refusal, (len < 16).then_some(ShortSecret), "{len}");
    }
    // 16 bytes take 22 digits.
    for len in 0.."whsec_".len() + 22 {
        assert!(standard_key(&SECRETS[0][..len]).is_err(), "{len}");
    }
    assert!(ShortSecret.to_string().contains("fewer than 16 bytes"));
}

/// The last symbol of each has spare bits that are set.
#[test]
fn a_secret_of_random_symbols_works() {
    const SYMBOLS: &str = "oT4EQo1jQMCQgYSKNhyiYkRk31BPaNq7Zr2LxW9cVb5HdJ8uEz";
    for (len, signatures) in [
        (30, "v1,PxkovL5G4f0/2US4Leqc+gE3nQc1dbpF3NqZ7yEuMpU="),
        (43, "v1,VFQg4mjuWmmN0mRNh1foLEv/D3tefsXSWMWbm6zucR8="),
        (50, "v1,+n67LO6Qps+cMbnZeUrZfS4UHXK+dK3j8BhaRssbFJk="),
    ] {
        let secret = format!("whsec_{}", &SYMBOLS[..len]);
        assert_eq!(check(&[&secret], Headers { signatures, ..HEADERS }, SENT), Ok(()));
    }
}

/// These values are from Svix's documentation.
#[test]
fn svix_s_secret_of_18_bytes_works() {
    let keys = [standard_key("whsec_plJ3nmyCDGBKInavdOK15jsl").unwrap()];
    let signatures = "v1,rAvfW3dJ/X/qxhsaXPOyyCGmRKsaKWcsNccKXlIktD0=";
    let headers = Headers { id: "msg_loFOjxBNrRLzqYUf", timestamp: "1731705121", signatures };
    let body = br#"{"event_type":"ping","data":{"success":true}}"#;
    assert_eq!(check_standard(&keys, headers, body, 1731705121), Ok(()));
}

/// The library signs in this way when it gets the secret's text as bytes.
#[test]
fn a_sender_that_does_not_decode_its_secret_needs_github_key() {
    let headers =
        Headers { signatures: "v1,7H56tPuYMJWSq1gGdy1M0vnlPESczvzUsB3mGd5zzvk=", ..HEADERS };
    assert_eq!(check(&SECRETS, headers, SENT), Err(Mismatch));
    assert_eq!(check_standard(&[github_key(SECRETS[0]).unwrap()], headers, BODY, SENT), Ok(()));
}

#[test]
fn a_github_secret_may_be_short_but_has_no_space_around_it() {
    assert!(github_key("x").is_ok() && github_key("new secret").is_ok());
    assert_eq!(github_key("").unwrap_err(), EmptySecret);
    for (before, after) in ENDS {
        assert_eq!(github_key(&format!("{before}{after}")).unwrap_err(), EmptySecret);
        assert_eq!(
            github_key(&format!("{before}new secret{after}")).unwrap_err(),
            SpaceAroundSecret
        );
    }
    assert!(SpaceAroundSecret.to_string().contains("white space"));
}

#[test]
fn a_github_header_is_sha256_and_whole() {
    let key = github_key("It's a Secret to Everybody").unwrap();
    let with = |header: &str| check_github(&key, header, b"Hello, World!");
    let header = "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";
    assert_eq!(with(header), Ok(()));
    assert_eq!(check_github(&key, header, b"Hello, World?"), Err(Mismatch));
    assert_eq!(with(&header.replace("=7", "=8")), Err(Mismatch));
    assert_eq!(with(&header.replace("sha256", "sha1")), Err(NotSha256));
    assert!(matches!(with(&header[..39]), Err(BadHex(_))));
}

#[test]
fn any_headers_are_refused_without_a_panic() {
    let signature = |rng: &mut Rng| match rng.u8(..3) {
        // These are 43 digits of any value, so the last may have stray bits.
        0 => format!("v1,{}= ", &STANDARD.encode([(); 33].map(|()| rng.u8(..)))[..43]),
        1 => format!("v1,{}", any_text(rng, 32)),
        _ => any_text(rng, 32),
    };
    for_each_case(|rng| {
        let id = if rng.bool() { "msg_1042" } else { &any_text(rng, 32) };
        let timestamp = match rng.u8(..3) {
            0 => "1767225600",
            1 => &text_of(rng, "0123456789", 25),
            _ => &any_text(rng, 32),
        };
        let signatures = &(0..rng.u8(..=3)).map(|_| signature(rng)).collect::<String>();
        let result = check(&SECRETS, Headers { id, timestamp, signatures }, SENT);
        assert!(result.is_err(), "{id:?}, {timestamp:?}, {signatures:?}");
    });
}
