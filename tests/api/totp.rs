//! The checks of `examples/totp.rs`.

#[allow(dead_code, reason = "`main` is not called here")]
#[path = "../../examples/totp.rs"]
mod example;

use example::{base32_key, check, code};
use rfc2104::{Key, Sha1, Sha256, Sha512};

use crate::random_input::{any_text, for_each_case, text_of};

#[test]
fn the_codes_of_rfc_6238_appendix_b() {
    let seed = b"1234567890".repeat(7);
    let sha1 = Key::<Sha1>::new(&seed[..20]);
    let sha256 = Key::<Sha256>::new(&seed[..32]);
    let sha512 = Key::<Sha512>::new(&seed[..64]);
    for (time, expected) in [
        (59, [94287082, 46119246, 90693936]),
        (1234567890, [89005924, 91819424, 93441116]),
        (20000000000, [65353130, 77737706, 47863826]),
    ] {
        let step = time / 30;
        let codes =
            [code::<_, 8>(&sha1, step), code::<_, 8>(&sha256, step), code::<_, 8>(&sha512, step)];
        assert_eq!(codes, expected);
    }
}

/// The six digits for step 1 are from RFC 4226, appendix D.
#[test]
fn a_code_works_once_and_for_one_step_more() {
    let key = Key::<Sha1>::new(b"12345678901234567890");
    assert_eq!(check::<_, 6>(&key, "287 082", 59, 0), Ok(1));
    assert_eq!(check::<_, 6>(&key, "287082", 89, 0), Ok(1));
    assert_eq!(check::<_, 6>(&key, "\u{feff}287-082\n", 59, 0), Ok(1));
    for typed in ["", "+287082", "28708２", "4295254378"] {
        assert!(check::<_, 6>(&key, typed, 59, 0).unwrap_err().contains("digits"), "{typed}");
    }
    for (typed, time, last_step) in [("287082", 59, 1), ("287082", 90, 0), ("0287082", 59, 0)] {
        assert!(check::<_, 6>(&key, typed, time, last_step).is_err());
    }
}

/// The codes are from pyotp.
#[test]
fn a_secret_works_as_people_paste_it() {
    for (secret, expected) in [
        ("OR3WK3TUPEQGE6LUMVZSA33GEBZWKZLE", 894347),
        ("ONUXQ5DFMVXCAYTZORSSA23FPE======", 399157),
        ("ORSW4IDCPF2GK4ZB", 243868),
        ("SXS3NMDUNTSJ3JX7", 205457),
        // The last letter has two spare bits, which are set here.
        ("ONUXQ5DFMVXCAYTZORSSA23FPH", 399157),
    ] {
        let groups: Vec<_> = secret.as_bytes().chunks(4).map(String::from_utf8_lossy).collect();
        for text in [
            secret,
            secret.trim_end_matches('='),
            &secret.to_lowercase(),
            &groups.join(" "),
            &groups.join("\u{a0}").to_lowercase(),
            &groups.join("-"),
            &groups.join("\u{2011}"),
            &groups.join("\u{200b}"),
            &format!(" {secret}\r\n"),
            &format!("\u{feff}{secret}"),
        ] {
            let key = base32_key::<Sha1>(text).unwrap();
            assert_eq!(code::<_, 6>(&key, 1767225600 / 30), expected, "{text}");
        }
    }
}

#[test]
fn other_text_is_refused_with_its_cause() {
    for (text, cause) in [
        ("", "empty"),
        (" \n", "empty"),
        ("========", "padding"),
        ("AA", "fewer than 10 bytes"),
        ("ORSW4IDCPF2GK4Y=", "fewer than 10 bytes"),
        ("AAAAAAAAAAAAAAAA", "all zeros"),
        ("ORSW4IDCPF2GK4ZBO", "cut short"),
        ("ORSW4IDCPF2GK4ZB=", "padding"),
        ("ONUXQ5DFMVXCAYTZORSSA23FPE===", "padding"),
        ("ME======ORSW4IDCPF2GK4ZB", "not base32"),
        ("0RSW4IDCPF2GK4ZB", "not base32"),
        ("\u{feff}----", "empty"),
        ("ORSW_4IDC_PF2G_K4ZB", "not base32"),
        ("orſw4idcpf2gk4zb", "not base32"),
        ("3132333435363738393031323334353637383930", "not base32"),
        ("otpauth://totp/me?secret=ORSW4IDCPF2GK4ZB", "not base32"),
    ] {
        let refusal = base32_key::<Sha1>(text).unwrap_err();
        assert!(refusal.contains(cause), "{text}: {refusal}");
    }
}

#[test]
fn no_text_of_fewer_than_16_letters_is_a_secret() {
    let base32: String = ('A'..='Z').chain('a'..='z').chain("234567 =".chars()).collect();
    for_each_case(|rng| {
        for text in [text_of(rng, &base32, 15), any_text(rng, 15)] {
            assert!(base32_key::<Sha1>(&text).is_err(), "{text:?}");
        }
    });
}
