//! What `main.mjs` calls.

#![no_std]

#[path = "../../../tests/common/assert_tag.rs"]
mod common;
#[path = "../../../tests/vectors/rfc.rs"]
mod rfc;

use core::hint::black_box;

use hmac::digest::FixedOutputReset;
use hmac::{EagerHash, HmacReset, KeyInit, Mac};
use rfc2104::{BlockHash, Key};

/// The messages' bytes. Byte `i` is `i % 251`.
static DATA: [u8; 1 << 17] = {
    let (mut data, mut i) = ([0; 1 << 17], 0);
    while i < data.len() {
        (data[i], i) = ((i % 251) as u8, i + 1);
    }
    data
};

/// Traps unless each tag is right.
#[unsafe(no_mangle)]
extern "C" fn check_vectors() {
    rfc::rfc_2104();
    rfc::rfc_2202_md5();
    rfc::rfc_2202_sha1();
    rfc::rfc_2286_ripemd128();
    rfc::rfc_2286_ripemd160();
    rfc::rfc_4231_sha224();
    rfc::rfc_4231_sha256();
    rfc::rfc_4231_sha384();
    rfc::rfc_4231_sha512();
}

/// Traps, as a wrong tag must.
#[unsafe(no_mangle)]
extern "C" fn control() {
    common::assert_tag::<rfc2104::Md5>(b"key", b"data", &[0; 16]);
}

/// Computes the tags of `count` messages of `len` bytes, so many `times`, under the key `key`.
/// Gives a checksum of them. The libraries are ours, RustCrypto's `Hmac`, and its `HmacReset`.
#[unsafe(no_mangle)]
extern "C" fn run(hash: usize, library: u32, count: usize, len: usize, times: u32) -> u32 {
    let runs = [
        run_with::<rfc2104::Md5, md5::Md5>,
        run_with::<rfc2104::Sha1, sha1::Sha1>,
        run_with::<rfc2104::Sha256, sha2::Sha256>,
        run_with::<rfc2104::Sha512, sha2::Sha512>,
        run_with::<rfc2104::Ripemd160, ripemd::Ripemd160>,
    ];
    runs[hash](library, count, len, times)
}

fn run_with<H: BlockHash, D: EagerHash>(library: u32, count: usize, len: usize, times: u32) -> u32
where
    HmacReset<D>: FixedOutputReset,
{
    let messages = || (0..count).map(|i| black_box(&DATA[i * len..][..len]));
    let mut sum = 0u32;
    let mut take =
        |tag: &[u8]| sum = sum.rotate_left(1) ^ u32::from_le_bytes(black_box(tag).as_chunks().0[3]);
    match library {
        0 => {
            let key = Key::<H>::new(b"key");
            for _ in 0..times {
                match count {
                    1 => messages().for_each(|message| take(key.mac(message).as_bytes())),
                    _ => key.mac_many(messages()).for_each(|tag| take(tag.as_bytes())),
                }
            }
        }
        1 => {
            let key = hmac::Hmac::<D>::new_from_slice(b"key").expect("any length will do");
            for message in (0..times).flat_map(|_| messages()) {
                take(key.clone().chain_update(message).finalize().as_bytes());
            }
        }
        _ => {
            let mut hmac = HmacReset::<D>::new_from_slice(b"key").expect("any length will do");
            for message in (0..times).flat_map(|_| messages()) {
                hmac.update(message);
                take(hmac.finalize_reset().as_bytes());
            }
        }
    }
    sum
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    core::arch::wasm32::unreachable()
}
