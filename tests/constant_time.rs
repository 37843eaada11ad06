//! Under valgrind's memcheck, with the key marked undefined: any branch or address that
//! depends on it is reported. Only verdicts are marked defined again, and only here, after
//! the call returns.

#![cfg(all(target_arch = "x86_64", target_os = "linux"))]
#![expect(unsafe_code, reason = "valgrind's client requests are assembly")]

mod common;

use std::hint::black_box;

use common::{Known, Plain, for_each_hash, noise};
use rfc2104::*;

const RUNNING_ON_VALGRIND: usize = 0x1001;
const COUNT_ERRORS: usize = 0x1201;
const MAKE_MEM_UNDEFINED: usize = 0x4d43_0001;
const MAKE_MEM_DEFINED: usize = 0x4d43_0002;

/// The crates for this build C, which `cargo test` must not need.
fn request(code: usize, address: usize, len: usize) -> usize {
    let (arguments, mut result) = ([code, address, len, 0, 0, 0], 0);
    // SAFETY: on a real CPU the rotations sum to 128, and nothing changes.
    unsafe {
        std::arch::asm!(
            "rol rdi, 3", "rol rdi, 13", "rol rdi, 61", "rol rdi, 51", "xchg rbx, rbx",
            in("rax") arguments.as_ptr(), inout("rdx") result, out("rdi") _,
        );
    }
    result
}

fn secret(len: usize) -> Vec<u8> {
    let bytes = noise(1, len);
    request(MAKE_MEM_UNDEFINED, bytes.as_ptr().expose_provenance(), len);
    bytes
}

fn declassify<T>(mut verdict: T) -> T {
    request(MAKE_MEM_DEFINED, (&raw mut verdict).expose_provenance(), size_of::<T>());
    verdict
}

fn reports(work: impl FnOnce()) -> usize {
    assert_ne!(request(RUNNING_ON_VALGRIND, 0, 0), 0, "run this under valgrind");
    let before = request(COUNT_ERRORS, 0, 0);
    work();
    request(COUNT_ERRORS, 0, 0) - before
}

fn every_call<H: BlockHash>(key_len: usize) {
    let (secret, data) = (secret(key_len), noise(2, 400));
    let key = Key::<H>::new(&secret);
    for len in [0, 32, H::BLOCK_SIZE - 1, 400] {
        let (data, tag) = (&data[..len], Hmac::<H>::mac(&secret, &data[..len]));
        let right = declassify(tag.clone().into_bytes());
        let mut wrong = right;
        wrong.as_mut()[0] ^= 1;
        for (received, verdict) in
            [(right.as_ref(), Ok(())), (wrong.as_ref(), Err(Error::Mismatch))]
        {
            let mut hmac = Hmac::<H>::new(&secret);
            data.chunks(50).for_each(|part| hmac.update(part));
            assert_eq!(declassify(hmac.verify(received)), verdict);
            assert_eq!(declassify(key.verify(data, received)), verdict);
            assert_eq!(declassify(tag.verify_hex(&hex::encode(received))), verdict);
            assert_eq!(declassify(tag.truncate_weak(88).unwrap().verify(&received[..11])), verdict);
        }
        assert!(declassify(tag == key.mac(data)));
        assert!(declassify(
            tag.truncate_weak(83).unwrap() != key.mac(b"other").truncate_weak(83).unwrap()
        ));
    }
    for count in [2, 3, 9, 70] {
        key.mac_many((0..count).map(|i| &data[..250 - 3 * i])).for_each(|tag| _ = black_box(&tag));
    }
    hkdf::derive::<H>(&secret, &secret, &data, black_box(&mut [0; 140])).unwrap();
    pbkdf2::derive::<H>(&secret, &data, 3, black_box(&mut [0; 140])).unwrap();
}

#[test]
#[ignore = "needs valgrind and a release build"]
fn no_branch_or_address_depends_on_the_key() {
    fn test<H: Known>() {
        for key_len in [20, H::BLOCK_SIZE, 2 * H::BLOCK_SIZE + 1] {
            every_call::<H>(key_len);
        }
        let key = dynamic::Key::new(H::ALGORITHM.truncate_weak(83).unwrap(), &secret(32));
        assert_eq!(declassify(key.verify(b"data", &[0; 11])), Err(Error::Mismatch));
        assert!(declassify(key.start().finalize() == key.mac(b"")));
    }
    let count = reports(|| {
        for_each_hash!(test);
        every_call::<Plain<Sha256>>(100);
    });
    assert_eq!(count, 0);
}

#[test]
#[ignore = "needs valgrind and a release build"]
fn control_an_early_exit_comparison_is_caught() {
    let tag = Hmac::<Sha256>::mac(&secret(32), b"data");
    let early_exit = || {
        _ = declassify(
            tag.as_bytes().iter().zip(black_box([0; 32])).all(|(a, b)| black_box(*a) == b),
        )
    };
    assert_ne!(reports(early_exit), 0);
}

#[test]
#[ignore = "needs valgrind and a release build"]
fn control_a_table_lookup_is_caught() {
    let tag = Hmac::<Sha256>::mac(&secret(32), b"data");
    assert_ne!(
        reports(|| _ = black_box(black_box(&[1u8; 256])[usize::from(tag.as_bytes()[0])])),
        0
    );
}
