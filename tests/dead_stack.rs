//! What a call leaves on the stack below its caller. CI runs this at each optimization level.
//!
//! Each call runs under several keys of one length. Any word that then differs depends on
//! the key, whatever its form: the key, a pad block, a hashed long key, a keyed state, a tag,
//! or a word of a message schedule, in either byte order.

#![cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), target_os = "linux", not(miri)))]
#![expect(unsafe_code, reason = "dead stack can only be read with assembly")]

mod common;

use std::arch::asm;
use std::cell::RefCell;
use std::collections::HashSet;
use std::fmt::Write;
use std::hint::black_box;

use common::{Discard, Known, Plain, for_each_hash, noise};
use rfc2104::*;

const WORDS: usize = 36 * 1024;

/// The dead stack, from its lowest word up.
type Image = [u32; WORDS];

/// Zeroes the stack below this frame, runs `call`, and copies that stack into `image`.
#[inline(never)]
fn capture(call: &mut dyn FnMut(), image: &mut Image) {
    #[inline(never)]
    fn map_the_pages() {
        black_box(&[0u32; 2 * WORDS]);
    }
    map_the_pages();
    let (image, bytes) = (image.as_mut_ptr(), 4 * WORDS);
    // SAFETY: the blocks touch only `image` and the mapped stack below the stack pointer,
    // which assembly without `nostack` may use.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("mov rdi, rsp", "sub rdi, rcx", "rep stosb", inout("rcx") bytes => _, in("al") 0u8, out("rdi") _);
        #[cfg(target_arch = "aarch64")]
        asm!("sub x1, sp, x0", "2: str xzr, [x1], 8", "subs x0, x0, 8", "b.ne 2b", inout("x0") bytes => _, out("x1") _);
        call();
        #[cfg(target_arch = "x86_64")]
        asm!("mov rsi, rsp", "sub rsi, rcx", "rep movsb", inout("rcx") bytes => _, inout("rdi") image => _, out("rsi") _);
        #[cfg(target_arch = "aarch64")]
        asm!(
            "sub x1, sp, x0", "2: ldr x3, [x1], 8", "str x3, [x2], 8", "subs x0, x0, 8", "b.ne 2b",
            inout("x0") bytes => _, out("x1") _, inout("x2") image => _, out("x3") _,
        );
    }
}

/// The words that `call` leaves and that depend on the key, with their depths in bytes, as
/// they are under the last key. Gives that key too.
fn residue<H: BlockHash>(
    key_len: usize,
    call: &dyn Fn(&[u8], &Key<H>),
) -> (Vec<(usize, u32)>, Vec<u8>) {
    // The same addresses serve each run, so that pointers on the stack do not differ.
    let (secrets, mut secret) = (noise(1, 4 * key_len), vec![0; key_len]);
    let [mut a, mut b, mut c] = [(); 3].map(|()| vec![0; WORDS]);
    // The first run settles CPU detection.
    for run in black_box(0..4) {
        a.copy_from_slice(&b);
        b.copy_from_slice(&c);
        secret.copy_from_slice(&secrets[run * key_len..][..key_len]);
        let key = Key::new(&secret);
        capture(black_box(&mut || call(black_box(&secret), &key)), c.first_chunk_mut().unwrap());
    }
    assert_eq!(c[..256], [0; 256], "the call went deeper than the image");
    // Registers that a callee saves can hold this test's counters and pointers, which differ
    // in a byte or two. A secret word differs in nearly all.
    let differ =
        |x: u32, y: u32| (x ^ y).to_ne_bytes().iter().filter(|&&byte| byte != 0).count() > 2;
    let suspects = (0..WORDS).step_by(256).filter(|&at| b[at..][..256] != c[at..][..256]);
    let found = suspects
        .flat_map(|at| at..at + 256)
        .filter(|&at| differ(a[at], b[at]) && differ(b[at], c[at]));
    (found.map(|at| (4 * (WORDS - at), c[at])).collect(), secret)
}

/// Every four bytes in a row of `bytes`, in either order.
fn pieces(bytes: &[u8]) -> HashSet<u32> {
    let words = bytes.windows(4).map(|piece| u32::from_ne_bytes(piece.try_into().unwrap()));
    words.flat_map(|word| [word, word.swap_bytes()]).collect()
}

/// Gives `check` each key length, message and description.
fn for_each_shape<H: Known>(mut check: impl FnMut(usize, &[u8], &str)) {
    let (data, b) = (noise(9, 1000), H::BLOCK_SIZE);
    for (key_len, len) in [(20, 0), (32, 32), (b, b - 1), (b + 1, 1000), (4 * b - 1, 2 * b - 1)] {
        check(key_len, &data[..len], &format!("{}, key {key_len}, data {len}", H::ALGORITHM));
    }
}

type Call<'a, H> = &'a dyn Fn(&[u8], &Key<H>, &[u8]);

/// Each call gets a secret, the key made from it, and a message.
fn assert_clean<H: Known>(calls: &[(&str, Call<'_, H>)]) {
    let mut faults = Vec::new();
    for (name, call) in calls {
        for_each_shape::<H>(|key_len, data, shape| {
            let (left, _) = residue(key_len, &|secret, key| call(secret, key, data));
            let depths: Vec<_> = left.iter().map(|(depth, _)| depth).collect();
            faults.extend((!left.is_empty()).then(|| format!("{name}: {shape}: {depths:?}")));
        });
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Shows a result to the optimizer, and drops it where it is.
macro_rules! keep {
    ($result:expr) => {{
        black_box(&$result);
    }};
}

#[test]
fn keying_and_tagging_leave_nothing() {
    fn test<H: Known>() {
        assert_clean::<H>(&[
            ("Hmac::mac", &|secret, _, data| keep!(Hmac::<H>::mac(secret, data))),
            ("outside hash", &|secret, _, data| keep!(Hmac::<Plain<H>>::mac(secret, data))),
            ("Key::new", &|secret, _, _| keep!(Key::<H>::new(secret))),
            ("Hmac::new", &|secret, _, _| keep!(Hmac::<H>::new(secret))),
            ("clone", &|_, key, _| keep!((key.start().clone().update(b""), &key.clone()))),
            ("mac", &|_, key, data| keep!(key.mac(data))),
            ("mac_parts", &|_, key, data| keep!(key.mac_parts(&[b"head", data, b"."]))),
            ("verify", &|_, key, data| keep!(key.verify(data, &[0; 64][..H::OUTPUT_SIZE]))),
            ("stored state", &|_, key, _| H::export_and_import(key)),
            ("update", &|_, key, data| {
                let mut hmac = key.start();
                data.chunks(333).for_each(|part| hmac.update(part));
            }),
            ("plain hash", &|secret, _, _| H::init().update(secret)),
            ("dynamic", &|secret, _, data| {
                let key = dynamic::Key::new(H::ALGORITHM, secret);
                keep!(key.clone().mac(data));
                keep!(key.mac_parts(&[data, data]));
                keep!(key.verify(data, &[0; 64][..H::OUTPUT_SIZE]));
                key.start().clone().update(data);
            }),
            #[cfg(feature = "getrandom")]
            ("generate_key", &|_, _, _| keep!(generate_key::<H>())),
        ]);
    }
    for_each_hash!(test);
}

#[test]
fn checking_and_printing_a_tag_leave_nothing() {
    fn test<H: Known>() {
        let (zeros, other) = ("00".repeat(H::OUTPUT_SIZE), Hmac::<H>::mac(b"", b""));
        assert_clean::<H>(&[
            ("verify", &|_, key, data| keep!(key.mac(data).verify(other.as_bytes()))),
            ("verify_hex", &|_, key, data| keep!(key.mac(data).verify_hex(&zeros))),
            ("==", &|_, key, data| keep!(key.mac(data) == other)),
            ("truncate", &|_, key, data| keep!(key.mac(data).truncate_weak(black_box(100)))),
            ("{:x}", &|_, key, data| write!(Discard, "{:x}", key.mac(data)).unwrap()),
        ]);
    }
    for_each_hash!(test);
}

/// Hex is compared a byte at a time, which is too little for [`residue`] to notice.
#[test]
fn verify_hex_leaves_no_trace_of_the_difference() {
    const DIFFERENCE: u8 = 0xa7;
    let tag = Hmac::<Sha256>::mac(b"key", b"data");
    let mut wrong = tag.clone().into_bytes();
    wrong[9] ^= DIFFERENCE;
    let (text, mut image) = (hex::encode(wrong), vec![0; WORDS]);
    capture(black_box(&mut || keep!(tag.verify_hex(&text))), image.first_chunk_mut().unwrap());
    assert!(!image.contains(&DIFFERENCE.into()));
}

#[test]
fn key_derivations_leave_nothing() {
    fn test<H: Known>() {
        let output = RefCell::new(vec![0; 140]);
        let out = || output.borrow_mut();
        assert_clean::<H>(&[
            ("hkdf", &|secret, _, data| {
                hkdf::derive::<H>(secret, secret, data, &mut out()).unwrap()
            }),
            ("expand_parts", &|_, key, data| {
                hkdf::expand_parts::<H>(key.mac(b"").as_bytes(), &[data, data], &mut out()).unwrap()
            }),
            ("pbkdf2", &|secret, _, data| {
                pbkdf2::derive::<H>(secret, data, 3, &mut out()).unwrap()
            }),
            ("one round", &|secret, _, data| {
                pbkdf2::derive::<H>(secret, data, 1, &mut out()).unwrap()
            }),
            ("pbkdf2::verify", &|secret, _, data| {
                keep!(pbkdf2::verify::<H>(secret, data, 3, &[0; 140]))
            }),
        ]);
    }
    for_each_hash!(test);
}

#[test]
#[cfg(feature = "digest")]
fn as_mac_leaves_nothing_until_it_is_moved() {
    use hmac::{KeyInit, Mac};
    assert_clean::<Sha256>(&[("AsMac", &|secret, _, data| {
        if let Ok(mac) = &AsMac::<Sha256>::new_from_slice(secret) {
            mac.clone().update(data);
        }
    })]);
}

#[test]
fn a_half_used_batch_leaves_only_the_tag_that_was_read() {
    fn test<H: Known>() {
        for count in [2, 3, 4, 5, 8, 9, 16, 17, 70] {
            for_each_shape::<H>(|key_len, data, shape| {
                let message = |i: usize| if i == 1 { data } else { &[7; 300][..300 / i] };
                let (mut left, secret) = residue::<H>(key_len, &|_, key| {
                    keep!(key.mac_many((1..=count).map(message)).next());
                });
                // It may lie at any offset, so a word may hold only three of its bytes.
                let read = Hmac::<H>::mac(&secret, data).into_bytes();
                let is_read = |part: &[u8]| read.as_ref().windows(3).any(|three| three == part);
                left.retain(|(_, word)| !word.to_ne_bytes().windows(3).any(is_read));
                assert_eq!(left, [], "{count} messages: {shape}");
            });
        }
    }
    for_each_hash!(test);
}

/// `finalize` takes `self`, and the compiler may copy a value to move it. The original
/// then stays in the caller's frame, with both keyed states.
#[test]
fn finalize_leaves_the_moved_from_states_but_no_key() {
    fn test<H: Known>() {
        for_each_shape::<H>(|key_len, data, shape| {
            let (left, secret) = residue::<H>(key_len, &|secret, _| {
                let mut hmac = Hmac::<H>::new(secret);
                data.chunks(333).for_each(|part| hmac.update(part));
                keep!(hmac.finalize());
            });
            assert_eq!(copies_of_the_key::<H>(&left, &secret), 0, "{shape}");
            // Two states, and without an optimizer once more.
            assert!(4 * left.len() <= 2 * H::BLOCK_SIZE, "{shape}: {left:?}");
        });
    }
    for_each_hash!(test);
}

/// How many of the words are from the key, a hashed long key or a pad block.
fn copies_of_the_key<H: BlockHash>(left: &[(usize, u32)], secret: &[u8]) -> usize {
    let pieces = pieces(&[secret, H::digest(secret).as_ref()].concat());
    let is_piece =
        |word: u32| [0, 0x36363636, 0x5c5c5c5c].iter().any(|pad| pieces.contains(&(word ^ pad)));
    left.iter().filter(|(_, word)| is_piece(*word)).count()
}

#[test]
fn control_one_word_of_a_pad_block_is_caught() {
    let (left, secret) = residue::<Sha256>(32, &|secret, _| {
        keep!(u32::from_be_bytes(secret[8..12].try_into().unwrap()) ^ 0x36363636);
    });
    assert_ne!(copies_of_the_key::<Sha256>(&left, &secret), 0);
}
