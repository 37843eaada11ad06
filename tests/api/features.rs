//! What the optional features add.

#![cfg(any(feature = "std", feature = "digest", feature = "getrandom"))]

#[cfg(any(feature = "std", feature = "digest"))]
use crate::common::seeded_bytes;
use rfc2104::*;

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
    for key in [&b""[..], &seeded_bytes(1, 200)] {
        assert_eq!(sign::<AsMac<Md5>>(key), sign::<hmac::Hmac<md5::Md5>>(key));
        assert_eq!(sign::<AsMac<Sha384>>(key), sign::<hmac::Hmac<sha2::Sha384>>(key));
    }
    assert_eq!(format!("{:?}", AsMac::<Md5>::new_from_slice(b"key").unwrap()), "AsMac { .. }");
}

#[test]
#[cfg(feature = "digest")]
fn as_mac_fits_code_that_is_generic_over_update() {
    use hmac::{KeyInit, Mac};

    fn feed<U: digest::Update>(sink: &mut U) {
        sink.update(b"data");
    }
    let mut mac = AsMac::<Sha256>::new_from_slice(b"key").unwrap();
    feed(&mut mac);
    assert_eq!(Hmac::<Sha256>::mac(b"key", b"data").verify(mac.finalize().as_bytes()), Ok(()));
}

#[test]
#[cfg(feature = "std")]
fn hashes_and_both_kinds_of_hmac_are_writers() {
    use std::io::Write;

    let data = seeded_bytes(2, 20_000);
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
    let secret: zeroize::Zeroizing<Vec<u8>> = generate_key::<Sha1>().unwrap();
    assert_eq!(secret.len(), 20);
    assert_eq!(Key::<Sha1>::new(&secret).mac(b""), Hmac::mac(secret.as_slice(), b""));

    let keys: Vec<_> = (0..16).map(|_| generate_key::<Sha512>().unwrap()).collect();
    assert!(keys.iter().all(|key| key.len() == 64));
    assert!((0..64).all(|i| keys.iter().any(|key| key[i] != keys[0][i])));
}

#[test]
#[cfg(feature = "digest")]
fn from_digest_shows_no_state() {
    assert_eq!(format!("{:?}", FromDigest::<sm3::Sm3>::init()), "FromDigest { .. }");
}
