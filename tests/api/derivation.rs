//! HKDF and PBKDF2: their limits, and each way to call them.

use crate::common::{TestedHash, for_each_hash, reference, seeded_bytes};
use rfc2104::*;

#[test]
fn a_refused_derivation_leaves_the_output_alone() {
    fn test<H: TestedHash>() {
        let (l, untouched) = (H::OUTPUT_SIZE, seeded_bytes(1, 255 * H::OUTPUT_SIZE + 1));
        let mut out = untouched.clone();
        assert_eq!(pbkdf2::derive::<H>(b"", b"", 0, &mut out), Err(Error::ZeroRounds));
        assert_eq!(pbkdf2::derive::<H>(b"", b"", 0, &mut []), Err(Error::ZeroRounds));
        let too_long = Error::OutputTooLong { requested: 255 * l + 1, max: 255 * l };
        assert_eq!(hkdf::derive::<H>(b"", b"", b"", &mut out), Err(too_long));
        assert_eq!(hkdf::expand::<H>(b"", b"", &mut out), Err(too_long));
        let (key, dynamic) = (Key::<H>::new(b""), dynamic::Key::new(H::ALGORITHM, b""));
        assert_eq!(key.hkdf_expand(&[], &mut out), Err(too_long));
        assert_eq!(dynamic.hkdf_expand(&[], &mut out), Err(too_long));
        assert_eq!(key.pbkdf2(b"", 0, &mut out), Err(Error::ZeroRounds));
        assert_eq!(dynamic.pbkdf2(b"", 0, &mut out), Err(Error::ZeroRounds));
        let too_short = Error::PrkTooShort { received: l - 1, min: l };
        assert_eq!(hkdf::expand::<H>(&untouched[..l - 1], b"", &mut out[..l]), Err(too_short));
        assert_eq!(hkdf::derive::<H>(b"", b"", b"", &mut out[..0]), Ok(()));
        assert_eq!(out, untouched);
    }
    for_each_hash!(test);
}

#[test]
fn a_short_prk_padded_with_zeros_gives_other_libraries_key() {
    let (mut prk, mut out) = (Vec::from_iter(0..16), [0; 16]);
    prk.resize(32, 0);
    hkdf::expand::<Sha256>(&prk, b"i", &mut out).unwrap();
    assert_eq!(hex::encode(out), "4befc9ddc81b8c2beb7ff7b0a9bfea0b");
}

#[test]
fn info_in_parts_is_info_joined() {
    let (prk, info, mut joined, mut in_parts) =
        (seeded_bytes(1, 32), seeded_bytes(2, 200), [0; 100], [1; 100]);
    hkdf::expand::<Sha256>(&prk, &info, &mut joined).unwrap();
    for size in [1, 31, 64, 200] {
        hkdf::expand_parts::<Sha256>(&prk, &Vec::from_iter(info.chunks(size)), &mut in_parts)
            .unwrap();
        assert_eq!(joined, in_parts);
    }
}

#[test]
fn a_password_is_checked_against_every_stored_byte() {
    fn test<H: TestedHash>() {
        let (l, mut stored) = (H::OUTPUT_SIZE, vec![0; 3 * H::OUTPUT_SIZE + 3]);
        ::pbkdf2::pbkdf2_hmac::<H::RustCrypto>(b"password", b"salt", 2, &mut stored);
        let verify = |stored: &[u8]| pbkdf2::verify::<H>(b"password", b"salt", 2, stored);
        for len in [10, l - 1, l, l + 1, 2 * l, 2 * l + 1, 3 * l + 3] {
            assert_eq!(verify(&stored[..len]), Ok(()));
            for at in [0, len / 2, len - 1] {
                let mut wrong = stored[..len].to_vec();
                wrong[at] ^= 0x10;
                assert_eq!(verify(&wrong), Err(Error::Mismatch), "{len} bytes, wrong at {at}");
            }
        }
        for received in 0..10 {
            assert_eq!(
                verify(&stored[..received]),
                Err(Error::StoredKeyTooShort { received, min: 10 })
            );
        }
        assert_eq!(pbkdf2::verify::<H>(b"password", b"salt", 0, &stored), Err(Error::ZeroRounds));
    }
    for_each_hash!(test);
}

#[test]
fn both_kinds_of_key_derive_what_the_standards_define() {
    fn test<H: TestedHash>() {
        // The key is too short for `hkdf::expand`, but a `Key` cannot know that.
        let (secret, len) = (b"key", 2 * H::OUTPUT_SIZE + 3);
        let (key, dynamic) = (Key::<H>::new(secret), dynamic::Key::new(H::ALGORITHM, secret));
        let derived = |derive: &dyn Fn(&mut [u8]) -> Result<(), Error>| {
            let mut out = vec![0xee; len];
            derive(&mut out).map(|()| out)
        };

        let (mut expected, mut block) = (Vec::new(), Vec::new());
        for i in 1..=3 {
            block = reference::<H>(secret, [&block[..], b"label", &[i]]);
            expected.extend(&block);
        }
        expected.truncate(len);
        assert_eq!(derived(&|out| key.hkdf_expand(&[b"la", b"bel"], out)).unwrap(), expected);
        assert_eq!(derived(&|out| dynamic.hkdf_expand(&[b"la", b"bel"], out)).unwrap(), expected);

        ::pbkdf2::pbkdf2_hmac::<H::RustCrypto>(secret, b"salt", 3, &mut expected);
        assert_eq!(derived(&|out| key.pbkdf2(b"salt", 3, out)).unwrap(), expected);
        assert_eq!(derived(&|out| dynamic.pbkdf2(b"salt", 3, out)).unwrap(), expected);
        for (rounds, stored, verdict) in [
            (3, &expected[..], Ok(())),
            (2, &expected, Err(Error::Mismatch)),
            (0, &expected, Err(Error::ZeroRounds)),
            (3, &expected[..9], Err(Error::StoredKeyTooShort { received: 9, min: 10 })),
        ] {
            assert_eq!(key.pbkdf2_verify(b"salt", rounds, stored), verdict);
            assert_eq!(dynamic.pbkdf2_verify(b"salt", rounds, stored), verdict);
        }
    }
    for_each_hash!(test);
}

#[test]
fn a_truncated_algorithm_derives_nothing() {
    fn test<H: TestedHash>() {
        let (whole, mut out) = (8 * H::OUTPUT_SIZE, [0xee; 16]);
        // One bit less than the whole tag has as many bytes.
        for bits in [96, whole - 1] {
            let key = dynamic::Key::new(H::ALGORITHM.truncate_weak(bits).unwrap(), b"key");
            let refusal = Err(Error::TruncatedAlgorithm { bits, whole });
            assert_eq!(key.hkdf_expand(&[], &mut out), refusal);
            assert_eq!(key.pbkdf2(b"salt", 1, &mut out), refusal);
            assert_eq!(key.pbkdf2_verify(b"salt", 1, &out), refusal);
        }
        assert_eq!(out, [0xee; 16]);
    }
    for_each_hash!(test);
}
