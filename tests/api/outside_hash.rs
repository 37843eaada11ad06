//! Hashes defined outside the crate, with other sizes.

use crate::common::{Outside, assert_tag, seeded_bytes};
use hmac::{KeyInit, Mac};
use rfc2104::*;

type Sha3 = Outside<sha3::Sha3_512, 72, 64>;

#[test]
fn another_block_size_matches_rustcrypto() {
    assert_eq!((Sha3::BLOCK_SIZE, Sha3::OUTPUT_SIZE), (72, 64));
    for key_len in [0, 64, 71, 72, 73, 145] {
        let (key, message) = (seeded_bytes(1, key_len), seeded_bytes(2, 200));
        let expected = hmac::SimpleHmac::<sha3::Sha3_512>::new_from_slice(&key)
            .unwrap()
            .chain_update(&message);
        assert_tag::<Sha3>(&key, &message, expected.finalize().as_bytes());
    }
}

/// SHA-256's output, cut or repeated to `L` bytes, with `B = L`.
#[derive(Clone)]
struct Resized<const L: usize>(Sha256);

impl<const L: usize> BlockHash for Resized<L> {
    type Block = [u8; L];
    type Output = [u8; L];

    fn init() -> Self {
        Self(Sha256::init())
    }
    fn update(&mut self, data: &[u8]) {
        self.0.update(data);
    }
    fn finalize(self) -> [u8; L] {
        let digest = self.0.finalize();
        std::array::from_fn(|i| digest[i % 32].wrapping_add(i as u8))
    }
}

#[test]
fn the_smallest_and_large_sizes_follow_the_definition() {
    fn test<const L: usize>() {
        let key = seeded_bytes(3, L + 1);
        let pad = |pad: u8| Resized::<L>::digest(&key).map(|byte| byte ^ pad);
        let inner = Resized::<L>::digest(&[&pad(0x36)[..], b"text"].concat());
        let expected = Resized::<L>::digest(&[pad(0x5c), inner].concat());
        assert_tag::<Resized<L>>(&key, b"text", &expected);

        let tag = Hmac::<Resized<L>>::mac(&key, b"text");
        assert_eq!(format!("{tag:x}"), hex::encode(expected));
        for digits in [0, 1, 127, 128, 129, 257, 999] {
            assert_eq!(format!("{tag:.digits$x}"), hex::encode(expected)[..digits.min(2 * L)]);
        }
        assert_eq!(tag.verify_hex(&hex::encode(expected)), Ok(()));
        assert_eq!(tag.truncate(8 * L).is_ok(), L >= 10);
    }
    test::<1>();
    test::<9>();
    test::<65>();
    test::<200>();
}

/// With a one-byte output, PBKDF2's limit fits in address space. The pages stay untouched.
#[test]
#[cfg(target_pointer_width = "64")]
fn pbkdf2_refuses_too_long_an_output() {
    crate::zeros::with_zeros(1 << 32, |out| {
        let error = Error::OutputTooLong { requested: 1 << 32, max: (1 << 32) - 1 };
        assert_eq!(pbkdf2::derive::<Resized<1>>(b"password", b"salt", 1, out), Err(error));
        // The longest output passes that check, and is stopped by the next.
        assert_eq!(
            pbkdf2::derive::<Resized<1>>(b"", b"", 0, &mut out[1..]),
            Err(Error::ZeroRounds)
        );
        assert_eq!(out[..64], [0; 64]);
    });
}
