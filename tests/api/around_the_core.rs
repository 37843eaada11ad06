//! Limits of the key derivations, the optional features, and the types' promises.

use crate::common::{Known, for_each_hash, noise};
use rfc2104::*;

#[test]
fn a_refused_derivation_leaves_the_output_alone() {
    fn test<H: Known>() {
        let (l, untouched) = (H::OUTPUT_SIZE, noise(1, 255 * H::OUTPUT_SIZE + 1));
        let mut out = untouched.clone();
        assert_eq!(pbkdf2::derive::<H>(b"", b"", 0, &mut out), Err(Error::ZeroRounds));
        assert_eq!(pbkdf2::derive::<H>(b"", b"", 0, &mut []), Err(Error::ZeroRounds));
        let too_long = Error::OutputTooLong { requested: 255 * l + 1, max: 255 * l };
        assert_eq!(hkdf::derive::<H>(b"", b"", b"", &mut out), Err(too_long));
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
    let (prk, info, mut joined, mut apart) = (noise(1, 32), noise(2, 200), [0; 100], [1; 100]);
    hkdf::expand::<Sha256>(&prk, &info, &mut joined).unwrap();
    for size in [1, 31, 64, 200] {
        hkdf::expand_parts::<Sha256>(&prk, &Vec::from_iter(info.chunks(size)), &mut apart).unwrap();
        assert_eq!(joined, apart);
    }
}

#[test]
fn a_password_is_checked_against_every_stored_byte() {
    fn test<H: Known>() {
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
#[cfg(feature = "digest")]
fn as_mac_fits_code_that_is_generic_over_mac() {
    use hmac::{KeyInit, Mac};

    fn sign<M: Mac + KeyInit + Clone>(key: &[u8]) -> [Vec<u8>; 2] {
        let macs = [M::new_from_slice(key).unwrap(), M::new(&Default::default())];
        macs.map(|mac| {
            mac.clone().chain_update("one ").chain_update("two").finalize().as_bytes().to_vec()
        })
    }
    for key in [&b""[..], &noise(1, 200)] {
        assert_eq!(sign::<AsMac<Md5>>(key), sign::<hmac::Hmac<md5::Md5>>(key));
        assert_eq!(sign::<AsMac<Sha384>>(key), sign::<hmac::Hmac<sha2::Sha384>>(key));
    }
    assert_eq!(format!("{:?}", AsMac::<Md5>::new_from_slice(b"key").unwrap()), "AsMac { .. }");
}

#[test]
#[cfg(feature = "std")]
fn hashes_and_both_kinds_of_hmac_are_writers() {
    use std::io::Write;

    let data = noise(2, 20_000);
    let mut fixed = Hmac::<Sha256>::new(b"key");
    let mut dynamic = dynamic::Key::new(dynamic::Algorithm::SHA256, b"key").start();
    let mut hash = Md5::default();
    for writer in [&mut fixed as &mut dyn Write, &mut dynamic, &mut hash] {
        assert_eq!(writer.write(&data[..100]).unwrap(), 100);
        writer.flush().unwrap();
        assert_eq!(std::io::copy(&mut &data[100..], writer).unwrap(), 19_900);
    }
    assert_eq!(hash.finalize(), Md5::digest(&data));
    let expected = Hmac::<Sha256>::mac(b"key", &data);
    assert_eq!(fixed.finalize(), expected);
    assert_eq!(dynamic.finalize().as_bytes(), expected.as_bytes());
}

#[test]
#[cfg(feature = "getrandom")]
fn generated_keys_are_l_bytes_that_all_vary() {
    let _: zeroize::Zeroizing<[u8; 20]> = generate_key::<Sha1>().unwrap();
    let keys: Vec<[u8; 64]> = (0..16).map(|_| *generate_key::<Sha512>().unwrap()).collect();
    assert!((0..64).all(|i| keys.iter().any(|key| key[i] != keys[0][i])));
}

#[test]
#[cfg(feature = "digest")]
fn from_digest_shows_no_state() {
    assert_eq!(format!("{:?}", FromDigest::<sm3::Sm3>::init()), "FromDigest { .. }");
}

mod without_the_trait_in_scope {
    use rfc2104::{Hmac, Key, Sha1, Tag, TruncatedTag, dynamic};

    #[test]
    fn sizes_and_digest_work_and_the_types_cross_threads() {
        assert_eq!((Sha1::BLOCK_SIZE, Sha1::OUTPUT_SIZE), (64, 20));
        assert_eq!(
            Sha1::digest(b"abc"),
            hex_literal::hex!("a9993e364706816aba3e25717850c26c9cd0d89d")
        );

        let mut hash = Sha1::new();
        hash.update(b"abc");
        assert_eq!(hash.finalize(), Sha1::digest(b"abc"));

        fn wiped<T: zeroize::ZeroizeOnDrop>() {}
        wiped::<(Key<Sha1>, Hmac<Sha1>, dynamic::Key, dynamic::Hmac)>();

        fn shareable<T: Clone + Send + Sync + Unpin + std::panic::RefUnwindSafe + 'static>() {}
        shareable::<(Key<Sha1>, Hmac<Sha1>, Tag<Sha1>, TruncatedTag<Sha1>, rfc2104::Error)>();
        shareable::<(dynamic::Key, dynamic::Hmac, dynamic::Tag, dynamic::Algorithm)>();
    }
}
