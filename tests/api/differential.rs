//! Seeded comparisons with RustCrypto, and of the built-in engine with the one for outside hashes.

use crate::common::{AsOutside, TestedHash, assert_tag, for_each_hash, reference, seeded_bytes};
use hmac::digest::Digest;
use rfc2104::*;

#[test]
fn every_key_length_and_every_message_length() {
    fn test<H: TestedHash>() {
        let (b, bytes) = (H::BLOCK_SIZE, seeded_bytes(1, 8 * H::BLOCK_SIZE));
        for key_len in 0..=2 * b + 1 {
            for len in 0..=4 * b + 1 {
                // A debug build takes every 61st pair, which still has every length of each.
                if cfg!(debug_assertions) && (key_len + len) % 61 != 0 {
                    continue;
                }
                let (key, message) = (&bytes[len..][..key_len], &bytes[key_len + 3..][..len]);
                let expected = reference::<H>(key, [message]);
                let case = format!("{}, key {key_len}, message {len}", H::ALGORITHM);
                assert_eq!(Hmac::<H>::mac(key, message).as_bytes(), expected, "{case}");
                assert_eq!(Key::<H>::new(key).mac(message).as_bytes(), expected, "{case}");
                assert_eq!(Hmac::<AsOutside<H>>::mac(key, message).as_bytes(), expected, "{case}");
            }
        }
    }
    for_each_hash!(test);
}

#[test]
fn random_splits_and_clones() {
    fn test<H: TestedHash>() {
        let mut rng = fastrand::Rng::with_seed(2);
        for seed in 0..200 {
            let (key, message) = (
                seeded_bytes(seed, rng.usize(..200)),
                seeded_bytes(!seed, rng.usize(..12 * H::BLOCK_SIZE)),
            );
            let (mut hmac, mut hash, mut rest) = (Hmac::<H>::new(&key), H::init(), &message[..]);
            while !rest.is_empty() {
                let most =
                    rng.choice([3, H::BLOCK_SIZE, 4 * H::BLOCK_SIZE]).unwrap().min(rest.len());
                let part = rest.split_off(..rng.usize(..=most)).unwrap();
                // The original goes on, and must not disturb its clone.
                let clone = hmac.clone();
                hmac.update(b"elsewhere");
                hmac = clone;
                hmac.update(part);
                hash.update(part);
            }
            assert_eq!(
                hmac.finalize().as_bytes(),
                reference::<H>(&key, [&message[..]]),
                "seed {seed}"
            );
            assert_eq!(
                hash.finalize().as_ref(),
                &H::RustCrypto::digest(&message)[..],
                "seed {seed}"
            );
            assert_eq!(
                H::digest(&message).as_ref(),
                &H::RustCrypto::digest(&message)[..],
                "seed {seed}"
            );
        }
    }
    for_each_hash!(test);
}

#[test]
fn parts_split_anywhere() {
    fn test<H: TestedHash>() {
        let (key, data) = (Key::<H>::new(b"key"), seeded_bytes(4, 2 * H::BLOCK_SIZE + 20));
        assert_eq!(key.mac_parts(&[]), key.mac(b""));
        for end in 0..=data.len() {
            let expected = reference::<H>(b"key", [&data[..end]]);
            // A debug build takes every 13th pair.
            for cut in (0..=end).filter(|cut| !cfg!(debug_assertions) || (cut + end) % 13 == 0) {
                let parts = [&data[..cut / 3], &data[cut / 3..cut], &[], &data[cut..end]];
                assert_eq!(key.mac_parts(&parts).as_bytes(), expected, "{cut} of {end}");
            }
        }
    }
    for_each_hash!(test);
}

#[test]
fn long_messages() {
    fn test<H: TestedHash>() {
        let message = seeded_bytes(3, 20_011);
        assert_tag::<H>(b"key", &message, &reference::<H>(b"key", [&message[..]]));
    }
    for_each_hash!(test);
}

#[test]
fn pbkdf2_on_both_engines() {
    fn test<H: TestedHash>() {
        let l = H::OUTPUT_SIZE;
        for (rounds, len) in
            [(1, 0), (1, 1), (2, l), (3, l + 1), (4, 2 * l), (5, 2 * l + 1), (2, 5 * l - 1)]
        {
            let (mut fast, mut plain) = (vec![0; len], vec![1; len]);
            pbkdf2::derive::<H>(b"password", b"salt", rounds, &mut fast).unwrap();
            pbkdf2::derive::<AsOutside<H>>(b"password", b"salt", rounds, &mut plain).unwrap();
            assert_eq!(fast, plain);
            ::pbkdf2::pbkdf2_hmac::<H::RustCrypto>(b"password", b"salt", rounds, &mut plain);
            assert_eq!(fast, plain, "{}, {rounds} rounds, {len} bytes", H::ALGORITHM);
        }
    }
    for_each_hash!(test);
}
