//! Algorithm names as people and protocols write them.

use crate::common::{TESTED_ALGORITHMS, TestedHash, for_each_hash};
use rfc2104::Error;
use rfc2104::dynamic::{Algorithm, Key};

/// Takes lines of an algorithm, and then its names between bars.
#[track_caller]
fn assert_names(table: &str) {
    for (algorithm, names) in table.trim().lines().map(|line| line.split_once('|').unwrap()) {
        for name in names.split('|').map(str::trim) {
            for text in [
                name.to_owned(),
                name.to_uppercase(),
                format!(" \t{}\u{a0}\r\n", name.to_lowercase()),
                format!("\u{feff}\u{200b}{name}\u{200b}\n"),
            ] {
                let parsed = text.parse::<Algorithm>().map(|parsed| parsed.to_string());
                assert_eq!(parsed, Ok(format!("HMAC-{}", algorithm.trim())), "{text:?}");
            }
        }
    }
}

#[test]
fn common_spellings() {
    assert_names(
        "SHA256 | sha256 | SHA-256 | HmacSHA256 | hmac_sha256 | hmac-sha2-256 | hmac-sha256. | hmac-sha256-256
         SHA256 | HMAC SHA256 | HMAC SHA-256 | hmac sha 256 | HS256
         SHA1-96 | hmac-sha1-96 | HMAC-SHA-1-96 | sha1_96 | HMAC SHA1 96
         SHA256-128 | HMAC-SHA-256-128 | HMAC_SHA2_256_128
         MD5 | hmac-md5.sig-alg.reg.int | hmac-md5.sig-alg.reg.int. | md5 | HmacMD5
         RIPEMD160 | ripemd160 | hmac-ripemd-160 | rmd160 | HMAC_RMD160
         RIPEMD160-96 | hmac-ripemd160-96
         RIPEMD128 | ripemd-128 | rmd128
         SHA224 | sha224 | sha2-224
         SHA384 | HS384 | hmac-sha384
         SHA512 | HS512 | hmac-sha2-512
         SHA512/256 | sha512/256 | HmacSHA512/256 | SHA2-512/256
         SHA512/224 | SHA-512/224
         SHA512-256 | hmac-sha512-256 | hmac-sha512-256. | HMAC-SHA-512-256 | HMAC_SHA2_512_256 | HMAC-SHA2-512-256
         SHA512-384 | sha512-384 | hmac_sha512_384 | HmacSHA512-384
         SHA384-256 | sha384-256",
    );
}

#[test]
fn each_protocols_names() {
    assert_names(
        "MD5 | hmac-md5-etm@openssh.com | AUTH_HMAC_MD5_128 | PRF_HMAC_MD5
         MD5 | http://www.w3.org/2001/04/xmldsig-more#hmac-md5
         MD5-96 | hmac-md5-96-etm@openssh.com | AUTH_HMAC_MD5_96 | usmHMACMD5AuthProtocol
         SHA1 | hmac-sha1-etm@openssh.com | hmacWithSHA1 | AUTH_HMAC_SHA1_160 | PRF_HMAC_SHA1
         SHA1 | http://www.w3.org/2000/09/xmldsig#hmac-sha1
         SHA1-96 | hmac-sha1-96-etm@openssh.com | AUTH_HMAC_SHA1_96 | usmHMACSHAAuthProtocol
         RIPEMD160 | hmac-ripemd160-etm@openssh.com | hmac-ripemd160@openssh.com
         RIPEMD160 | http://www.w3.org/2001/04/xmldsig-more#hmac-ripemd160
         SHA224 | hmacWithSHA224 | http://www.w3.org/2001/04/xmldsig-more#hmac-sha224
         SHA224-128 | usmHMAC128SHA224AuthProtocol
         SHA256 | hmac-sha2-256-etm@openssh.com | hmacWithSHA256 | id-hmacWithSHA256 | PRF_HMAC_SHA2_256
         SHA256 | http://www.w3.org/2001/04/xmldsig-more#hmac-sha256
         SHA256-128 | AUTH_HMAC_SHA2_256_128
         SHA256-192 | usmHMAC192SHA256AuthProtocol
         SHA384 | hmacWithSHA384 | PRF_HMAC_SHA2_384 | http://www.w3.org/2001/04/xmldsig-more#hmac-sha384
         SHA384-192 | AUTH_HMAC_SHA2_384_192
         SHA384-256 | usmHMAC256SHA384AuthProtocol
         SHA512 | hmac-sha2-512-etm@openssh.com | hmacWithSHA512 | PRF_HMAC_SHA2_512
         SHA512 | http://www.w3.org/2001/04/xmldsig-more#hmac-sha512
         SHA512-256 | AUTH_HMAC_SHA2_512_256
         SHA512-384 | usmHMAC384SHA512AuthProtocol
         SHA512/224 | hmacWithSHA512-224
         SHA512/256 | hmacWithSHA512-256 | id-hmacWithSHA512-256",
    );
}

#[test]
fn display_parses_back_for_every_length_from_the_floor_up() {
    fn test<H: TestedHash>() {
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
fn a_name_with_two_readings_is_refused_and_both_are_named() {
    let starts = "sha512-|sha512_|SHA-512-|sha2-512-|sha2_512_|hmac-sha512_|HMAC_SHA512_|HmacSHA512_|\
                  HMAC_SHA_512_|hmac-sha2-512_|HMAC SHA512 |HmacSHA512-|HMACSHA-512-|HMAC_SHA512-|\
                  HMAC SHA-512-|HMAC_SHA2_512-|HmacSHA2_512_|HMAC SHA2_512_|hmac-sha2_512_";
    for start in starts.split('|') {
        assert_eq!(
            message(&format!("{start}256")),
            "sha512-256 or sha512_256 is ambiguous: write sha512/256 for the hash SHA-512/256, \
             or hmac-sha512-256 for HMAC-SHA512 cut to 256 bits"
        );
        assert_eq!(
            message(&format!("{start}224")),
            "sha512-224 or sha512_224 is ambiguous: write sha512/224 for the hash SHA-512/224; \
             HMAC-SHA512 cut to 224 bits is below the floor, and needs truncate_weak"
        );
    }
    for (name, start) in [("sha512/256", "c8860a81"), ("hmac-sha512-256", "94ec9586")] {
        let tag = Key::new(name.parse().unwrap(), b"k").mac(b"m");
        assert_eq!(&format!("{tag:x}")[..8], start);
    }
}

#[test]
fn a_short_tag_names_the_floor_and_the_ways_round_it() {
    let short = message("hmac-sha1-32");
    assert!(short.contains("floor of 80") && short.contains("truncate_weak"), "{short}");
    assert!(message("hmac-sha512-224").contains("sha512/224"));
}

#[test]
fn anything_else_is_refused() {
    let texts = "|.|hmac|hmac-|sha|sha2|sha3-256|sha2256|sha2-1|md2-5|sha196|sha1-|sha1--96|sha1-096|sha1-+96|\
                 sha1-96-96|sha1-10000|sha256..|sha  256|hs1|hs256-128|hmac-hs256|none|ſha1|sha512/384|\
                 hmac-sha1.sig-alg.reg.int|sha\u{200b}256|rmd|rmd256|umac-64-etm@openssh.com|\
                 hmac-sha2-384-etm@openssh.com|hmac-sha1@openssh.com|hmac-sha1-etm|hmacWithSHA256-128|\
                 hmacWithSHA3-256|AUTH_HMAC_SHA2_256|AUTH_HMAC_SHA1|PRF_HMAC_SHA2_256_128|PRF_HMAC_TIGER|\
                 AUTH_AES_XCBC_96|usmHMAC128SHA256AuthProtocol|usmNoAuthProtocol|\
                 http://www.w3.org/2000/09/xmldsig#hmac-sha256|http://www.w3.org/2001/04/xmldsig-more#rsa-sha256";
    for text in texts.split('|') {
        assert_eq!(text.parse::<Algorithm>(), Err(Error::UnknownAlgorithm), "{text:?}");
    }
    assert_eq!(
        "sha1-9999".parse::<Algorithm>(),
        Err(Error::Truncation { bits: 9999, min: 80, max: 160 })
    );
}

/// The error lists the hashes in `src/dynamic/hashes.rs`. So this also fails if a hash is there but
/// not in `tests/common/mod.rs`, where it would miss every generic test.
#[test]
fn an_unknown_name_lists_exactly_the_tested_hashes() {
    let names =
        TESTED_ALGORITHMS.iter().map(|algorithm| algorithm.to_string().replace("HMAC-", ""));
    assert_eq!(
        message("none").split_once("hashes ").unwrap().1,
        names.collect::<Vec<_>>().join(", ")
    );
}
