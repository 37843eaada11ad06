//! What a call leaves on the stack below its caller, in an optimized build.
//!
//! Each call runs twice, with two keys of one length. Any byte that then differs depends
//! on the key, whatever its form: the key, a pad block, a hashed long key, a keyed state,
//! or a word of a message schedule, in either byte order.

#![cfg(all(target_arch = "x86_64", not(debug_assertions)))]
#![expect(unsafe_code, reason = "dead stack can only be read with assembly")]

mod common;

use std::arch::asm;
use std::collections::HashSet;
use std::hint::black_box;
use std::panic::Location;

use common::{Known, Plain, for_each_hash, noise};
use rfc2104::*;
use zeroize::Zeroizing;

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
        asm!("lea rdi, [rsp - {}]", "rep stosq", const DEPTH, inout("rcx") DEPTH / 8 => _, in("rax") u64::from_ne_bytes([PAINT; 8]), out("rdi") _);
        call();
        asm!("lea rsi, [rsp - {}]", "rep movsq", const DEPTH, inout("rcx") DEPTH / 8 => _, inout("rdi") image => _, out("rsi") _);
    }
}

/// One run: its key, and the dead stack afterwards.
struct Run {
    secret: Vec<u8>,
    stack: Vec<u8>,
}

fn run_twice<H: BlockHash>(key_len: usize, call: impl Fn(&[u8], &Key<H>)) -> [Run; 2] {
    // The same addresses serve each run, so that pointers on the stack do not differ.
    let (mut secret, mut image) = (vec![0; key_len], Box::new([0; DEPTH]));
    let mut runs = Vec::new();
    // The first run settles CPU detection.
    for seed in black_box(0..3) {
        secret.copy_from_slice(&noise(seed, key_len));
        let key = Key::new(&secret);
        capture(black_box(&mut || call(black_box(&secret), &key)), &mut image);
        runs.push(Run { secret: secret.clone(), stack: image.to_vec() });
    }
    [runs.remove(1), runs.remove(1)]
}

/// How far below the caller each key-dependent word lies.
///
/// Registers that a callee saves can hold this test's counters and pointers, which differ
/// in a few bytes. A secret word differs in nearly all.
fn residue([first, second]: &[Run; 2]) -> Vec<usize> {
    let words =
        first.stack.as_chunks::<8>().0.iter().zip(second.stack.as_chunks::<8>().0).enumerate();
    words
        .filter(|(_, (a, b))| a != b && a.iter().zip(*b).filter(|(a, b)| a != b).count() > 3)
        .map(|(index, _)| DEPTH - 8 * index)
        .collect()
}

/// Where eight bytes of the key, a hashed long key or a pad block lie, in any byte order.
fn copies_of_the_key<H: BlockHash>(run: &Run) -> Vec<usize> {
    let mut pieces = HashSet::new();
    for secret in [&run.secret[..], H::digest(&run.secret).as_ref()] {
        for pad in [0, 0x36, 0x5c] {
            for word_size in [1, 4, 8] {
                let words = secret.chunks_exact(word_size);
                let bytes: Vec<u8> =
                    words.flat_map(|word| word.iter().rev().map(|byte| byte ^ pad)).collect();
                pieces.extend(bytes.windows(8).map(<[u8]>::to_vec));
            }
        }
    }
    let windows = run.stack.windows(8).enumerate().filter(|(_, window)| *window != [PAINT; 8]);
    windows.filter(|(_, window)| pieces.contains(*window)).map(|(at, _)| DEPTH - at).collect()
}

/// Overwrites each copy of `result`: a value that the caller gets is the caller's to wipe.
fn disregard(stack: &mut [u8], result: &[u8]) {
    for at in 0..=stack.len() - result.len() {
        if stack[at] == result[0] && stack[at..].starts_with(result) {
            stack[at..][..result.len()].fill(0);
        }
    }
}

/// Gives `check` each key length, message and description.
fn for_each_shape<H: Known>(mut check: impl FnMut(usize, &[u8], &str)) {
    let data = noise(9, 1000);
    let b = H::BLOCK_SIZE;
    for (key_len, len) in [(20, 0), (32, 32), (b, b - 1), (b + 1, 1000), (4 * b - 1, 2 * b - 1)] {
        check(key_len, &data[..len], &format!("{}, key {key_len}, data {len}", H::ALGORITHM));
    }
}

#[track_caller]
fn assert_clean<H: Known>(call: impl Fn(&[u8], &Key<H>, &[u8])) {
    let caller = Location::caller();
    for_each_shape::<H>(|key_len, data, shape| {
        let runs = run_twice(key_len, |secret, key| call(secret, key, data));
        assert_eq!(residue(&runs), [0; 0], "{caller}: {shape}");
    });
}

#[test]
fn calls_leave_nothing_that_depends_on_the_key() {
    fn test<H: Known>() {
        assert_clean::<H>(|secret, _, data| _ = black_box(&Hmac::<H>::mac(secret, data)));
        assert_clean::<H>(|secret, _, data| _ = black_box(&Hmac::<Plain<H>>::mac(secret, data)));
        assert_clean::<H>(|secret, _, _| _ = black_box(&Key::<H>::new(secret)));
        assert_clean::<H>(|secret, _, _| _ = black_box(&Hmac::<H>::new(secret)));
        assert_clean::<H>(|_, key, _| _ = black_box(&key.clone()));
        assert_clean::<H>(|_, key, data| _ = black_box(&key.mac(data)));
        assert_clean::<H>(|_, key, data| {
            _ = black_box(key.verify(data, &[0; 64][..H::OUTPUT_SIZE]))
        });
        assert_clean::<H>(|_, key, data| {
            let mut hmac = key.start();
            data.chunks(333).for_each(|part| hmac.update(part));
        });
        assert_clean::<H>(|secret, _, data| {
            _ = black_box(&dynamic::Key::new(H::ALGORITHM, secret).mac(data))
        });
    }
    for_each_hash!(test);
}

#[test]
fn key_derivations_leave_nothing_that_depends_on_the_secret() {
    fn test<H: Known>() {
        let out = || Zeroizing::new([0; 140]);
        assert_clean::<H>(|secret, _, data| {
            hkdf::derive::<H>(secret, secret, data, &mut *out()).unwrap()
        });
        assert_clean::<H>(|secret, _, data| {
            pbkdf2::derive::<H>(secret, data, 3, &mut *out()).unwrap()
        });
    }
    for_each_hash!(test);
}

#[test]
fn a_half_used_batch_leaves_only_the_tag_that_was_read() {
    fn test<H: Known>() {
        for count in [2, 3, 4, 5, 8, 9, 16, 17, 70] {
            for_each_shape::<H>(|key_len, data, shape| {
                let mut runs = run_twice::<H>(key_len, |_, key| {
                    black_box(&key.mac_many((1..=count).map(|i| &data[..data.len() / i])).next());
                });
                for run in &mut runs {
                    disregard(&mut run.stack, Hmac::<H>::mac(&run.secret, data).as_bytes());
                }
                assert_eq!(residue(&runs), [0; 0], "{count} messages: {shape}");
            });
        }
    }
    for_each_hash!(test);
}

/// `finalize` takes `self`, and the compiler may copy a value to move it. The original
/// then stays in the caller's frame, with both keyed states.
#[test]
fn streaming_leaves_no_key_and_at_most_the_moved_from_states() {
    fn test<H: Known>() {
        for_each_shape::<H>(|key_len, data, shape| {
            let runs = run_twice::<H>(key_len, |secret, _| {
                let mut hmac = Hmac::<H>::new(secret);
                data.chunks(333).for_each(|part| hmac.update(part));
                black_box(&hmac.finalize());
            });
            assert_eq!(copies_of_the_key::<H>(&runs[0]), [0; 0], "{shape}");
            let (left, state_size) = (residue(&runs), H::BLOCK_SIZE / 2);
            assert!(8 * left.len() <= 2 * state_size + H::OUTPUT_SIZE, "{shape}: {left:?}");
        });
    }
    for_each_hash!(test);
}

#[test]
fn control_a_pad_block_that_is_not_wiped_is_caught() {
    let runs = run_twice::<Sha256>(32, |secret, _| {
        let swapped: [u8; 32] = std::array::from_fn(|i| secret[i ^ 3] ^ 0x36);
        black_box(&swapped);
    });
    assert_ne!(residue(&runs), [0; 0]);
    assert_ne!(copies_of_the_key::<Sha256>(&runs[0]), [0; 0]);
}
