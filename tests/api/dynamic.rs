//! The algorithm chosen at run time.

use crate::common::{Known, for_each_hash, noise};
use rfc2104::dynamic::{self, Algorithm};
use rfc2104::{Error, Hmac};

#[test]
fn names_parse_in_any_case_and_with_white_space_around() {
    for (texts, name) in [
        (
            "sha256 SHA-256 HmacSHA256 hmac_sha256 hmac-sha2-256 hmac-sha256. HS256 hmac-sha256-256",
            "HMAC-SHA256",
        ),
        ("hmac-sha1-96 HMAC-SHA-1-96 sha1_96", "HMAC-SHA1-96"),
        ("HMAC-SHA-256-128 HMAC_SHA2_256_128", "HMAC-SHA256-128"),
        ("hmac-md5.sig-alg.reg.int hmac-md5.sig-alg.reg.int. md5 HmacMD5", "HMAC-MD5"),
        ("ripemd160 hmac-ripemd-160", "HMAC-RIPEMD160"),
        ("hmac-ripemd160-96", "HMAC-RIPEMD160-96"),
        ("ripemd-128", "HMAC-RIPEMD128"),
        ("sha224 sha2-224", "HMAC-SHA224"),
        ("HS384 hmac-sha384", "HMAC-SHA384"),
        ("HS512 hmac-sha2-512", "HMAC-SHA512"),
        ("sha512/256 HmacSHA512/256 SHA2-512/256", "HMAC-SHA512/256"),
        ("SHA-512/224", "HMAC-SHA512/224"),
        ("hmac-sha512-256 HMAC_SHA2_512_256", "HMAC-SHA512-256"),
        ("sha512-384", "HMAC-SHA512-384"),
        ("sha384-256", "HMAC-SHA384-256"),
    ] {
        for text in texts.split(' ') {
            for variant in [
                text.to_owned(),
                text.to_uppercase(),
                format!(" \t{}\u{a0}\r\n", text.to_lowercase()),
            ] {
                assert_eq!(
                    variant.parse::<Algorithm>().map(|a| a.to_string()),
                    Ok(name.to_owned()),
                    "{variant:?}"
                );
            }
        }
    }
}

#[test]
fn display_parses_back_for_every_length_from_the_floor_up() {
    fn test<H: Known>() {
        for bits in 32..=8 * H::OUTPUT_SIZE {
            let text = H::ALGORITHM.truncate_weak(bits).unwrap().to_string();
            assert_eq!(text.parse(), H::ALGORITHM.truncate(bits), "{text}");
        }
    }
    for_each_hash!(test);
}

fn message(text: &str) -> String {
    text.parse::<Algorithm>().unwrap_err().to_string()
}

#[test]
fn a_bare_sha512_256_names_both_readings() {
    for text in ["sha512-256", "sha512_256", "SHA-512-256", "sha2-512-256"] {
        assert_eq!(
            message(text),
            "sha512-256 is ambiguous: write sha512/256 for the hash SHA-512/256, \
             or hmac-sha512-256 for HMAC-SHA512 cut to 256 bits"
        );
    }
    assert_eq!(
        message("sha512_224"),
        "sha512-224 is ambiguous: write sha512/224 for the hash SHA-512/224; \
         HMAC-SHA512 cut to 224 bits is below the floor, and needs truncate_weak"
    );
}

#[test]
fn a_short_tag_names_the_floor_and_the_way_round_it() {
    let message = message("hmac-sha1-32");
    assert!(message.contains("floor of 80") && message.contains("truncate_weak"), "{message}");
}

#[test]
fn anything_else_lists_the_hashes() {
    let texts = "|.|hmac|hmac-|sha|sha2|sha3-256|sha2256|sha2-1|md2-5|sha196|sha1-|sha1--96|sha1-096|sha1-+96|\
                 sha1-96-96|sha1-10000|sha256..|sha 256|hs1|hs256-128|hmac-hs256|none|ſha1|sha512/384|\
                 hmac-sha2-256-etm@openssh.com|hmac-sha1.sig-alg.reg.int";
    for text in texts.split('|') {
        assert_eq!(text.parse::<Algorithm>(), Err(Error::UnknownAlgorithm), "{text:?}");
    }
    let hashes =
        "MD5, SHA1, RIPEMD128, RIPEMD160, SHA224, SHA256, SHA384, SHA512, SHA512/224, SHA512/256";
    assert!(message("none").ends_with(hashes));
    assert_eq!(
        "sha1-9999".parse::<Algorithm>(),
        Err(Error::Truncation { bits: 9999, min: 80, max: 160 })
    );
}

#[test]
fn a_truncated_algorithm_cannot_grow() {
    let cut = Algorithm::SHA256.truncate(192).unwrap();
    assert_eq!(cut.truncate(200), Err(Error::Truncation { bits: 200, min: 128, max: 192 }));
    assert_eq!(cut.truncate(128), Algorithm::SHA256.truncate(128));
}

#[test]
fn display_lines_up_in_a_table() {
    assert_eq!(
        format!("{:<12}|{:>10}|{:?}", Algorithm::MD5, Algorithm::SHA1, Algorithm::SHA256),
        "HMAC-MD5    | HMAC-SHA1|HMAC-SHA256"
    );
}

#[test]
fn tags_are_the_cores_tags_truncated() {
    fn test<H: Known>() {
        let (secret, data) = (noise(1, 40), noise(2, 300));
        for bits in [32, 83, 96, 8 * H::OUTPUT_SIZE] {
            let expected = Hmac::<H>::mac(&secret, &data).truncate_weak(bits).unwrap();
            let key = dynamic::Key::new(H::ALGORITHM.truncate_weak(bits).unwrap(), &secret);
            assert_eq!(key.mac(&data).as_bytes(), expected.as_bytes());
            assert_eq!(key.mac(&data).verify_hex(&format!("{expected:x}")), Ok(()));
            assert_eq!(key.clone().verify(&data, expected.as_bytes()), Ok(()));
            assert_eq!(key.verify(b"other", expected.as_bytes()), Err(Error::Mismatch));

            let mut hmac = key.start();
            data.chunks(77).for_each(|part| hmac.update(part));
            assert_eq!(hmac.clone().finalize(), key.mac(&data));
            assert_ne!(hmac.clone().finalize(), key.mac(b"other"));
            assert_eq!(hmac.verify(expected.as_bytes()), Ok(()));
        }
    }
    for_each_hash!(test);
}

#[test]
fn tags_of_different_algorithms_are_unequal_even_with_the_same_bytes() {
    let tag = |bits| {
        let algorithm = Algorithm::SHA256.truncate(bits).unwrap();
        dynamic::Key::new(algorithm, b"Jefe").mac(b"what do ya want for nothing?")
    };
    assert_eq!(tag(130).as_bytes(), tag(131).as_bytes());
    assert_ne!(tag(130), tag(131));
}
