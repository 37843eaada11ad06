//! The algorithm chosen at run time.

use crate::common::{TestedHash, for_each_hash, seeded_bytes};
use rfc2104::dynamic::{self, Algorithm};
use rfc2104::{Error, Hmac};

#[test]
fn a_truncated_algorithm_cannot_grow() {
    let cut = Algorithm::SHA256.truncate(192).unwrap();
    assert_eq!(cut.truncate(200), Err(Error::Truncation { bits: 200, min: 128, max: 192 }));
    assert_eq!(cut.truncate(128), Algorithm::SHA256.truncate(128));
}

#[test]
fn untruncated_gives_the_hash_of_every_truncation() {
    fn test<H: TestedHash>() {
        for bits in 32..=8 * H::OUTPUT_SIZE {
            assert_eq!(H::ALGORITHM.truncate_weak(bits).unwrap().untruncated(), H::ALGORITHM);
        }
    }
    for_each_hash!(test);
    const _: () = assert!(Algorithm::SHA1.untruncated().tag_len() == 20);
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
    fn test<H: TestedHash>() {
        let (secret, data) = (seeded_bytes(1, 40), seeded_bytes(2, 300));
        for bits in [32, 83, 96, 8 * H::OUTPUT_SIZE] {
            let expected = Hmac::<H>::mac(&secret, &data).truncate_weak(bits).unwrap();
            let key = dynamic::Key::new(H::ALGORITHM.truncate_weak(bits).unwrap(), &secret);
            assert_eq!(key.mac(&data).as_bytes(), expected.as_bytes());
            assert_eq!(key.mac(&data).verify_hex(&format!("{expected:x}")), Ok(()));
            assert_eq!(key.mac_parts(&[&data[..7], &data[7..]]), key.mac(&data));
            assert_eq!(Ok(key.algorithm()), H::ALGORITHM.truncate_weak(bits));
            assert_eq!(key.clone().verify(&data, expected.as_bytes()), Ok(()));
            assert_eq!(key.verify(b"other", expected.as_bytes()), Err(Error::Mismatch));

            let mut hmac = key.start();
            data.chunks(77).for_each(|part| hmac.update(part));
            assert_eq!(hmac.clone().finalize(), key.mac(&data));
            assert_ne!(hmac.finalize(), key.mac(b"other"));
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
