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
#[cfg(feature = "std")]
fn both_kinds_of_hmac_are_writers() {
    use std::io::Write;

    let data = noise(2, 20_000);
    let mut fixed = Hmac::<Sha256>::new(b"key");
    let mut dynamic = dynamic::Key::new(dynamic::Algorithm::SHA256, b"key").start();
    for writer in [&mut fixed as &mut dyn Write, &mut dynamic] {
        assert_eq!(writer.write(&data[..100]).unwrap(), 100);
        writer.flush().unwrap();
        assert_eq!(std::io::copy(&mut &data[100..], writer).unwrap(), 19_900);
    }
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

        fn shareable<T: Clone + Send + Sync + Unpin + std::panic::RefUnwindSafe + 'static>() {}
        shareable::<(Key<Sha1>, Hmac<Sha1>, Tag<Sha1>, TruncatedTag<Sha1>, rfc2104::Error)>();
        shareable::<(dynamic::Key, dynamic::Hmac, dynamic::Tag, dynamic::Algorithm)>();
    }
}
