//! Kinds of fault that other HMAC libraries have shipped, each for every hash.

use crate::common::{TestedHash, assert_tag, for_each_hash, reference};
use hex_literal::hex;
use rfc2104::*;
use subtle::ConstantTimeEq;

#[test]
fn a_key_of_exactly_b_is_not_hashed_and_a_longer_one_is() {
    assert_tag::<Md5>(&[0xaa; 64], b"abc", &hex!("81a6963c6f25e3002c2372247c99ecb1"));
    assert_tag::<Md5>(&[0xaa; 65], b"abc", &hex!("f962fb84546b784c85ce2fd0d005514a"));

    fn test<H: TestedHash>() {
        for len in [H::BLOCK_SIZE, H::BLOCK_SIZE + 1] {
            let key = vec![0xaa; len];
            assert_tag::<H>(&key, b"abc", &reference::<H>(&key, [&b"abc"[..]]));
        }
    }
    for_each_hash!(test);
}

#[test]
fn an_empty_key_and_message_work() {
    assert_tag::<Md5>(b"", b"", &hex!("74e6f7298a9c2d168935f58c001bad88"));

    fn test<H: TestedHash>() {
        assert_tag::<H>(b"", b"", &reference::<H>(b"", []));
    }
    for_each_hash!(test);
}

#[test]
#[ignore = "hashes 512 MiB: run it in release"]
fn the_bit_count_passes_2_to_the_32() {
    static MEBIBYTE: [u8; 1 << 20] = [0; 1 << 20];
    fn streamed<H: BlockHash>() -> Tag<H> {
        let mut hmac = Hmac::<H>::new(b"k");
        (0..512).for_each(|_| hmac.update(&MEBIBYTE));
        hmac.finalize()
    }
    assert_eq!(streamed::<Md5>().as_bytes(), hex!("7fe74f8c0005e2aa307307637f25f182"));
    assert_eq!(streamed::<Sha1>().as_bytes(), hex!("5ad312583f4d198535c533189bc99c0bf6df5488"));

    fn test<H: TestedHash>() {
        assert_eq!(streamed::<H>().as_bytes(), reference::<H>(b"k", [&MEBIBYTE[..]; 512]));
    }
    for_each_hash!(test);
}

#[test]
#[ignore = "hashes 4 GiB: run it in release"]
#[cfg(target_pointer_width = "64")]
fn the_byte_count_passes_2_to_the_32_in_one_slice() {
    use dynamic::Algorithm;

    const SHA256: &str = "5e0622645ef138ccffb472be47c711a29cf2905ce8632c746276bb65c7c4e900";

    fn test<H: TestedHash>(zeros: &[u8]) {
        // OpenSSL 3.0's tags, where it has the hash: a live reference doubles the time.
        let expected = match H::ALGORITHM {
            Algorithm::MD5 => "729597d122ae54d8112fd72025202628",
            Algorithm::SHA1 => "2c9c3e15559a765c779e5b43eaf8a06231390639",
            Algorithm::RIPEMD160 => "18d99161f10f5b0c5a7863e4dc6cbcbb312fd000",
            Algorithm::SHA224 => "2d44489fb1e54226b39d76be9f928e38d884b9c224c65bb0b0529b6c",
            Algorithm::SHA256 => SHA256,
            Algorithm::SHA384 => {
                "aa8f1aafa6b835301629da5098591a9a34db47b69a1cb9ea\
                 6cc706cea9f77bd495585dfd8b4d4abda45de4e130925203"
            }
            Algorithm::SHA512 => {
                "40869f1df37998ba19bc4de5c74d5edafc97bbd4a31bd192cf5824454f86c196\
                 fb4a659081f9086467223d0f1748f83baafc809b9c3c6e2f6ae89e74f8343de0"
            }
            Algorithm::SHA512_224 => "fa86d546552b1f2281e49e6eeb016c8ac3502f4370cd98a99bd539f1",
            Algorithm::SHA512_256 => {
                "4125ded7d1ba59cf1dd3e7725f2a57aaf27fa9c51011dd23eb1088c2784f74b1"
            }
            _ => &hex::encode(reference::<H>(b"k", [zeros])),
        };
        assert_eq!(format!("{:x}", Hmac::<H>::mac(b"k", zeros)), expected);
    }
    crate::zeros::with_zeros((1 << 32) + 1, |zeros| {
        let mut hmac = Hmac::<Sha256>::new(b"k");
        hmac.update(zeros);
        assert_eq!(format!("{:x}", hmac.finalize()), SHA256);
        for_each_hash!(test, zeros);
    });
}

#[test]
fn the_sender_cannot_pick_the_tags_length() {
    fn test<H: TestedHash>() {
        let (key, dynamic) = (Key::<H>::new(b"key"), dynamic::Key::new(H::ALGORITHM, b"key"));
        let (tag, l) = (key.mac(b""), H::OUTPUT_SIZE);
        let padded = [tag.as_bytes(), &[0]].concat();
        for received in (0..=l + 1).filter(|&len| len != l) {
            let (bytes, error) =
                (&padded[..received], Err(Error::TagLength { expected: l, received }));
            assert_eq!(tag.verify(bytes), error);
            assert_eq!(key.verify(b"", bytes), error);
            assert_eq!(key.start().verify(bytes), error);
            assert_eq!(dynamic.verify(b"", bytes), error);
            assert_eq!(dynamic.start().verify(bytes), error);
            assert_eq!(tag.truncate(8 * l).unwrap().verify(bytes), error);
            let error = Err(Error::HexLength { expected: 2 * l, received: 2 * received });
            assert_eq!(tag.verify_hex(&hex::encode(bytes)), error);
        }
        assert_eq!(
            tag.truncate_weak(64).unwrap().verify(tag.as_bytes()),
            Err(Error::TagLength { expected: 8, received: l })
        );
    }
    for_each_hash!(test);
}

#[test]
fn each_flipped_bit_is_a_mismatch() {
    fn test<H: TestedHash>() {
        let tag = Hmac::<H>::mac(b"key", b"data");
        for bit in 0..8 * H::OUTPUT_SIZE {
            let mut wrong = tag.as_bytes().to_vec();
            wrong[bit / 8] ^= 1 << (bit % 8);
            assert_eq!(tag.verify(&wrong), Err(Error::Mismatch));
            assert_eq!(tag.verify_hex(&hex::encode(&wrong)), Err(Error::Mismatch));
        }
    }
    for_each_hash!(test);
}

/// Outputs the last `L` bytes of its input, so that a tag is the end of its message.
#[derive(Clone)]
struct Echo<const L: usize>([u8; L]);

impl<const L: usize> BlockHash for Echo<L> {
    type Block = [u8; 64];
    type Output = [u8; L];

    fn init() -> Self {
        Self([0; L])
    }
    fn update(&mut self, data: &[u8]) {
        self.0 = *[&self.0, data].concat().last_chunk().unwrap();
    }
    fn finalize(self) -> [u8; L] {
        self.0
    }
}

/// No real hash gives tags that differ in one bit.
#[test]
fn equality_sees_each_flipped_bit_at_every_tag_size() {
    fn test<const L: usize>() {
        let key = Key::<Echo<L>>::new(b"key");
        let tag = key.mac(&[0x5a; L]);
        assert!(tag == key.mac(&[0x5a; L]) && bool::from(tag.ct_eq(&tag.clone())));
        for bit in 0..8 * L {
            let mut message = [0x5a; L];
            message[bit / 8] ^= 0x80 >> (bit % 8);
            let other = key.mac(&message);
            assert_eq!(other.as_bytes(), message);
            assert!(tag != other && !bool::from(tag.ct_eq(&other)));
            assert_eq!(tag.truncate_weak(43) == other.truncate_weak(43), bit >= 43);
        }
        // Two differences must not cancel.
        assert!(tag != key.mac(&[0xa5; L]));
    }
    test::<7>();
    test::<16>();
    test::<20>();
    test::<28>();
    test::<32>();
    test::<48>();
    test::<64>();
}

#[test]
fn debug_shows_nothing_of_the_key() {
    fn test<H: TestedHash>() {
        let describe = |secret: &[u8]| {
            let (key, dynamic) = (Key::<H>::new(secret), dynamic::Key::new(H::ALGORITHM, secret));
            let (mut hmac, mut hash, tag) = (key.start(), H::init(), key.mac(b""));
            hmac.update(secret);
            hash.update(secret);
            let (cut, dynamic_hmac, dynamic_tag) =
                (tag.truncate_weak(64).unwrap(), dynamic.start(), dynamic.mac(b""));
            format!(
                "{key:?} {hmac:?} {tag:?} {cut:?} {dynamic:?} {dynamic_hmac:?} {dynamic_tag:?} {hash:#?}"
            )
        };
        let (name, hash) = (H::ALGORITHM, std::any::type_name::<H>().rsplit("::").next().unwrap());
        let expected = format!(
            "Key {{ .. }} Hmac {{ .. }} Tag {{ .. }} TruncatedTag {{ .. }} Key({name}, ..) Hmac({name}, ..) \
             Tag {{ .. }} {hash} {{ .. }}"
        );
        assert_eq!(describe(b"one key"), expected);
        assert_eq!(describe(b"a different key"), expected);
    }
    for_each_hash!(test);
}
