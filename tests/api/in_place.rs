//! Where a message ends: `finalize`, `tag`, the resets and `tag_with_secret_len`.

use crate::common::{AsOutside, TestedHash, for_each_hash, reference, seeded_bytes};
use rfc2104::dynamic::{self, Algorithm};
use rfc2104::*;

#[test]
fn tag_leaves_the_message_open_and_reset_drops_it() {
    fn follow<H: BlockHash, Reference: TestedHash>() {
        let (data, mut hmac) = (seeded_bytes(1, 3 * H::BLOCK_SIZE), Hmac::<H>::new(b"first key"));
        // Each reset drops a message that ends at another place in its block.
        for len in [0, 1, H::BLOCK_SIZE - 1, H::BLOCK_SIZE, data.len() - 5, 3] {
            let secret = seeded_bytes(len as u64, 20);
            hmac.reset(&Key::new(&secret));
            assert_eq!(hmac.tag().as_bytes(), reference::<Reference>(&secret, []));
            let mut so_far = 0;
            for part in data[..len].chunks(37) {
                hmac.update(part);
                so_far += part.len();
                assert_eq!(
                    hmac.tag().as_bytes(),
                    reference::<Reference>(&secret, [&data[..so_far]])
                );
            }
        }
    }
    fn test<H: TestedHash>() {
        follow::<H, H>();
        follow::<AsOutside<H>, H>();
    }
    for_each_hash!(test);
}

#[test]
fn finalize_and_verify_leave_the_message_open_and_finalize_reset_ends_it() {
    macro_rules! test {
        ($first:expr, $second:expr) => {
            let (first, second) = ($first, $second);
            let mut hmac = first.start();
            hmac.update(b"one");
            assert_eq!(hmac.finalize(), first.mac(b"one"));
            assert_eq!(hmac.verify(first.mac(b"").as_bytes()), Err(Error::Mismatch));
            assert_eq!(hmac.verify(first.mac(b"one").as_bytes()), Ok(()));
            hmac.update(b" more");
            assert_eq!(hmac.finalize_reset(&second), first.mac(b"one more"));
            hmac.update(b"two");
            assert_eq!(hmac.finalize_reset(&second), second.mac(b"two"));
            assert_eq!(hmac.finalize(), second.mac(b""));
        };
    }
    test!(Key::<Sha256>::new(b"first"), Key::new(b"second"));
    test!(Key::<AsOutside<Md5>>::new(b"first"), Key::new(b"second"));
    test!(
        dynamic::Key::new(Algorithm::SHA512, b"first"),
        dynamic::Key::new(Algorithm::MD5, b"second")
    );
}

#[test]
fn verify_reset_ends_the_message_whatever_the_verdict() {
    macro_rules! test {
        ($new_key:expr) => {
            // Any `Key` with the same secret is the same key.
            let (first, second) = ($new_key, $new_key);
            let (right, joined) = (first.mac(b"do not "), second.mac(b"do not pay"));
            let (expected, wrong) = (right.as_bytes().len(), first.mac(b""));
            for (received, verdict) in [
                (right.as_bytes(), Ok(())),
                (wrong.as_bytes(), Err(Error::Mismatch)),
                (&right.as_bytes()[..10], Err(Error::TagLength { expected, received: 10 })),
                (&[], Err(Error::TagLength { expected, received: 0 })),
            ] {
                let mut hmac = first.start();
                hmac.update(b"do not ");
                assert_eq!(hmac.verify_reset(&second, received), verdict);
                hmac.update(b"pay");
                assert_eq!(hmac.tag(), second.mac(b"pay"));
                assert_eq!(hmac.verify_reset(&second, joined.as_bytes()), Err(Error::Mismatch));
            }
        };
    }
    test!(Key::<Sha256>::new(b"key"));
    test!(Key::<AsOutside<Md5>>::new(b"key"));
    test!(dynamic::Key::new(Algorithm::SHA512, b"key"));
    test!(dynamic::Key::new(Algorithm::SHA1.truncate(100).unwrap(), b"key"));
}

/// Starts a message under `$starter`, and checks it under `$key`. Neither key's tag may pass, and
/// the next message must be under `$key`.
macro_rules! assert_refuses_both_tags {
    ($starter:expr, $key:expr) => {
        let (starter, key) = ($starter, $key);
        let right = key.mac(b"pay");
        for tag in [&starter.mac(b"pay"), &right] {
            let refusal = right.verify(tag.as_bytes()).and(Err(Error::Mismatch));
            let mut hmac = starter.start();
            hmac.update(b"pay");
            assert_eq!(hmac.verify_reset(&key, tag.as_bytes()), refusal);
            hmac.update(b"pay");
            assert_eq!(hmac.verify_reset(&key, right.as_bytes()), Ok(()));
        }
    };
}

#[test]
fn verify_reset_refuses_a_message_that_another_key_started() {
    fn test<H: TestedHash>() {
        for (starter, key) in [("alice", "bob"), ("", "bob"), ("alice", "")] {
            let (starter, key) = (starter.as_bytes(), key.as_bytes());
            assert_refuses_both_tags!(Key::<H>::new(starter), Key::new(key));
            assert_refuses_both_tags!(Key::<AsOutside<H>>::new(starter), Key::new(key));
            for algorithm in [H::ALGORITHM, H::ALGORITHM.truncate_weak(100).unwrap()] {
                let new_key = |secret| dynamic::Key::new(algorithm, secret);
                assert_refuses_both_tags!(new_key(starter), new_key(key));
            }
        }
    }
    for_each_hash!(test);
}

#[test]
fn verify_reset_refuses_a_message_that_another_algorithm_started() {
    // Some of these differ only in their hash, and some only in their length. The last two even
    // fill the same number of bytes.
    let algorithms =
        ["md5", "sha256", "sha512/256", "sha512", "sha256-128", "sha1-100", "sha1-104"];
    let new_key = |name: &str| dynamic::Key::new(name.parse().unwrap(), b"key");
    for starter in algorithms {
        for other in algorithms.into_iter().filter(|&other| other != starter) {
            assert_refuses_both_tags!(new_key(starter), new_key(other));
        }
    }
}

#[test]
fn a_dynamic_reset_takes_the_keys_algorithm() {
    fn test<H: TestedHash>() {
        let key = dynamic::Key::new(H::ALGORITHM.truncate_weak(96).unwrap(), b"key");
        for before in [Algorithm::MD5, Algorithm::SHA512, H::ALGORITHM] {
            let mut hmac = dynamic::Key::new(before, b"other").start();
            hmac.update(b"dropped");
            hmac.reset(&key);
            hmac.update(b"one");
            assert_eq!(hmac.tag().as_bytes(), &reference::<H>(b"key", [&b"one"[..]])[..12]);
            hmac.update(b" more");
            assert_eq!(hmac.tag(), key.mac(b"one more"));
        }
    }
    for_each_hash!(test);
}

#[test]
fn every_secret_length_gives_the_plain_tag() {
    fn test<H: TestedHash>() {
        let (b, key, data) = (H::BLOCK_SIZE, Key::<H>::new(b"key"), seeded_bytes(2, 1000));
        // The length field takes the last eighth of a block. A debug build tries fewer heads.
        let edges = [0, 13, b - b / 8 - 1, b - b / 8, b - 1, b + 1];
        for head_len in (0..=b + 1).filter(|len| !cfg!(debug_assertions) || edges.contains(len)) {
            let (head, rest) = data.split_at(head_len);
            let mut hmac = key.start();
            hmac.update(head);
            for tail_len in [0, 1, b - b / 8, 304] {
                for len in 0..=tail_len {
                    assert_eq!(
                        hmac.tag_with_secret_len(&rest[..tail_len], len),
                        Ok(key.mac(&data[..head_len + len])),
                        "{}: {head_len} bytes, then {len} of {tail_len}",
                        H::ALGORITHM
                    );
                }
            }
            assert_eq!(hmac.tag(), key.mac(head));
        }
    }
    for_each_hash!(test);
}

#[test]
fn a_secret_length_past_the_tail_is_refused_and_not_repeated() {
    let hmac = Hmac::<Sha1>::new(b"key");
    for (max, len) in [(0, 1), (40, 41), (40, usize::MAX / 2 + 41), (40, usize::MAX)] {
        let refusal = hmac.tag_with_secret_len(&[0; 40][..max], len);
        assert_eq!(refusal, Err(Error::SecretLenTooLong { max }));
    }
}
