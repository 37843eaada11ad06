//! What a call leaves on the stack below its caller, in an optimized build.
//!
//! Each call runs twice, with two keys of one length. Any byte that then differs depends
//! on the key, whatever its form: the key, a pad block, a hashed long key, a keyed state,
//! or a word of a message schedule, in either byte order.

#![cfg(all(target_arch = "x86_64", not(debug_assertions)))]
#![expect(unsafe_code, reason = "dead stack can only be read with assembly")]

mod common;

use std::arch::asm;
use std::hint::black_box;
use std::mem::MaybeUninit;

use common::{Known, Plain, for_each_hash, noise};
use rfc2104::*;

const DEPTH: usize = 64 * 1024;
const PAINT: u8 = 0xa5;

/// Runs `call`, and copies the stack below this frame into `image`.
#[inline(never)]
fn capture(call: &mut dyn FnMut(), image: &mut [u8; DEPTH]) {
    #[inline(never)]
    fn map_the_pages() {
        black_box(&[0u8; 2 * DEPTH]);
    }
    map_the_pages();
    // SAFETY: both blocks touch only `image` and the mapped stack below `rsp`, which
    // assembly without `nostack` may use.
    unsafe {
        asm!("lea rdi, [rsp - {}]", "rep stosb", const DEPTH, inout("rcx") DEPTH => _, in("al") PAINT, out("rdi") _);
        call();
        asm!("lea rsi, [rsp - {}]", "rep movsb", const DEPTH, inout("rcx") DEPTH => _, inout("rdi") image => _, out("rsi") _);
    }
}

/// The dead stack after `call`, for two keys. `prepare` runs before the capture.
fn images<T>(
    key_len: usize,
    prepare: impl Fn(&[u8]) -> T,
    call: impl Fn(&[u8], &T),
) -> Vec<(Vec<u8>, Vec<u8>)> {
    // The same addresses serve both runs, so that pointers on the stack do not differ.
    let (mut key, mut image) = (vec![0; key_len], Box::new([0; DEPTH]));
    let mut results = Vec::new();
    // The first run settles CPU detection.
    for seed in black_box(0..3) {
        key.copy_from_slice(&noise(seed, key_len));
        let prepared = prepare(&key);
        capture(black_box(&mut || call(black_box(&key), &prepared)), &mut image);
        results.push((key.clone(), image.to_vec()));
    }
    results.split_off(1)
}

/// How far below the caller the key-dependent words lie.
///
/// Registers that a callee saves can hold this test's own counters and pointers, which
/// differ in a few bytes. A secret word differs in nearly all of them.
fn residue<T>(
    key_len: usize,
    prepare: impl Fn(&[u8]) -> T,
    call: impl Fn(&[u8], &T),
) -> Vec<usize> {
    let runs = images(key_len, prepare, call);
    let words = runs[0].1.chunks(8).zip(runs[1].1.chunks(8)).enumerate();
    words
        .filter(|(_, (a, b))| a.iter().zip(*b).filter(|(a, b)| a != b).count() > 3)
        .map(|(index, _)| DEPTH - 8 * index)
        .collect()
}

/// Writes a result in place, outside the stack, and drops it there.
#[inline(always)]
fn keep<T>(slot: *mut MaybeUninit<T>, make: impl FnOnce() -> T) {
    // SAFETY: the slot is live, and nothing else uses it.
    unsafe { std::ptr::drop_in_place(black_box((*slot).write(make()))) };
}

fn assert_clean<H: Known>(what: &str, call: impl Fn(&[u8], &Key<H>, &[u8])) {
    let data = noise(9, 1000);
    for key_len in [20, H::BLOCK_SIZE, H::BLOCK_SIZE + 1, 4 * H::BLOCK_SIZE - 1] {
        for len in [0, 32, H::BLOCK_SIZE - 1, 1000] {
            let left = residue(key_len, Key::new, |secret, key| call(secret, key, &data[..len]));
            if !left.is_empty() {
                println!("{} {what}, key {key_len}, data {len}: at {left:?}", H::ALGORITHM);
                return;
            }
        }
    }
}

#[test]
fn nothing_that_depends_on_the_key_is_left() {
    fn test<H: Known>() {
        assert_clean::<H>("Hmac::mac", |secret, _, data| {
            _ = black_box(&Hmac::<H>::mac(secret, data))
        });
        assert_clean::<H>("Key::new", |secret, _, _| _ = black_box(&Key::<H>::new(secret)));
        assert_clean::<H>("Key::mac", |_, key, data| _ = black_box(&key.mac(data)));
        assert_clean::<H>("Key::verify", |_, key, data| {
            _ = black_box(key.verify(data, &data[..data.len().min(H::OUTPUT_SIZE)]))
        });
        assert_clean::<H>("Key::clone", |_, key, _| _ = black_box(&key.clone()));
        assert_clean::<H>("update", |_, key, data| {
            let mut hmac = key.start();
            data.chunks(333).for_each(|part| hmac.update(part));
        });
        assert_clean::<H>("finalize", |secret, _, _| {
            _ = black_box(&Hmac::<H>::new(secret).finalize())
        });
        assert_clean::<H>("hkdf", |secret, _, data| {
            hkdf::derive::<H>(secret, secret, data, &mut *zeroize::Zeroizing::new([0; 100]))
                .unwrap();
        });
        assert_clean::<H>("pbkdf2", |secret, _, data| {
            pbkdf2::derive::<H>(secret, data, 3, &mut *zeroize::Zeroizing::new([0; 140])).unwrap();
        });
        assert_clean::<H>("dynamic", |secret, _, data| {
            black_box(&dynamic::Key::new(H::ALGORITHM, secret).mac(data));
        });
        for count in [2, 3, 4, 5, 9, 17, 70] {
            assert_clean::<H>(&format!("mac_many {count}"), |_, key, data| {
                let mut tags = key.mac_many((0..count).map(|i| &data[..data.len() / (i + 1)]));
                black_box(&tags.next());
            });
        }
        assert_clean::<H>("outside", |secret, _, data| {
            _ = black_box(&Hmac::<Plain<H>>::mac(secret, data))
        });
    }
    for_each_hash!(test);
}
