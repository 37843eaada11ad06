//! What a call leaves on the stack below its caller, in the registers and on the heap, with each hash and
//! several lengths. CI builds this from a dependent crate too, with many settings. `callers/` varies the
//! caller's frame.
//!
//! Each public method and trait impl has a case here, except for these:
//!
//! - Those that move a value: a plain hash's `finalize` and `AsMac`'s `finalize_into`, whose traits
//!   demand it, `into_bytes`, and an iterator that hands over a tag.
//! - Those that read no secret: `Debug`, `as_bytes`, `as_ref`, `algorithm`, `flush`, `size_hint`,
//!   a hash's `new`, `init` and `default`, and all of `Algorithm` and `Error`.
//! - The methods of `FromDigest` when a user calls them directly. They only forward to another
//!   crate's hash.

#![cfg(all(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]

#[path = "common/capture.rs"]
mod capture;
mod common;
#[path = "common/residue.rs"]
mod residue;

use std::any::type_name;
use std::cell::RefCell;
use std::fmt::Write;
use std::hint::black_box;
use std::sync::{Arc, RwLock};

use capture::{WORDS, capture};
use common::{Discard, Outside, TestedHash, for_each_hash, seeded_bytes};
use residue::{Large, Place, other_than, residue, residue_within};
use rfc2104::*;

#[cfg(feature = "unoptimized-crate")]
extern crate unoptimized;

/// Calls `check` with each key length, message and description.
fn for_each_shape<H: BlockHash>(mut check: impl FnMut(usize, &[u8], &str)) {
    let (data, b) = (seeded_bytes(9, 1000), H::BLOCK_SIZE);
    for (key_len, len) in [(20, 0), (32, 32), (b, b - 1), (b + 1, 1000), (4 * b - 1, 2 * b - 1)] {
        check(key_len, &data[..len], &format!("{}, key {key_len}, data {len}", type_name::<H>()));
    }
}

type Call<'a, P> = (&'a str, &'a dyn Fn(&[u8], &P, &[u8]));

/// Each call gets a secret, the key made from it, and a message.
fn assert_clean<H: BlockHash>(calls: &[Call<'_, Key<H>>]) {
    assert_clean_with::<H, _>(&Key::new, calls);
}

/// Each call gets a secret, what `prepare` made from it, and a message.
fn assert_clean_with<H: BlockHash, P>(prepare: &dyn Fn(&[u8]) -> P, calls: &[Call<'_, P>]) {
    let mut faults = Vec::new();
    for (name, call) in calls {
        for_each_shape::<H>(|key_len, data, shape| {
            let (left, _) = residue(key_len, prepare, &|secret, made| call(secret, made, data));
            let places: Vec<_> = left.iter().map(|(place, _)| place).collect();
            faults.extend((!left.is_empty()).then(|| format!("{name}: {shape}: at {places:?}")));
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

/// The calls that work with any hash.
fn keying_and_tagging<H: BlockHash>() {
    let (wrong, output) = (vec![0; H::OUTPUT_SIZE], RefCell::new(vec![0; 140]));
    let out = || output.borrow_mut();
    // Each call under test comes last, so that no later wipe can hide what it left.
    let hmac = Box::new(RefCell::new(Hmac::<H>::new(b"")));
    let other_key = Box::new(RefCell::new(Key::<H>::new(b"")));
    let (other_hmac, unrelated) = (hmac.clone(), Key::<H>::new(b"unrelated"));
    let restart = |key: &Key<H>, data: &[u8]| {
        let mut hmac = hmac.borrow_mut();
        hmac.reset(key);
        data.chunks(333).for_each(|part| hmac.update(part));
        hmac
    };
    assert_clean::<H>(&[
        ("Hmac::mac", &|secret, _, data| keep!(Hmac::<H>::mac(secret, data))),
        ("Key::new", &|secret, _, _| keep!(Key::<H>::new(secret))),
        ("Hmac::new", &|secret, _, _| keep!(Hmac::<H>::new(secret))),
        ("start", &|_, key, _| keep!(key.start())),
        ("clone", &|_, key, _| keep!(key.clone())),
        ("clone_from", &|_, key, _| other_key.borrow_mut().clone_from(key)),
        ("kept in a box", &|secret, _, _| other_key.borrow_mut().clone_from(&Key::new(secret))),
        ("Hmac::clone", &|_, key, data| keep!(restart(key, data).clone())),
        ("Hmac::clone_from", &|_, key, data| {
            other_hmac.borrow_mut().clone_from(&restart(key, data))
        }),
        ("mac", &|_, key, data| keep!(key.mac(data))),
        ("mac_parts", &|_, key, data| keep!(key.mac_parts(&[b"head", data, b"."]))),
        ("verify", &|_, key, data| keep!(key.verify(data, &wrong))),
        ("reset", &|_, key, _| keep!(restart(key, b""))),
        ("update", &|_, key, data| keep!(restart(key, data))),
        ("tag", &|_, key, data| keep!(restart(key, data).tag())),
        ("a secret message", &|secret, key, _| restart(key, b"").update(secret)),
        ("finalize_reset", &|_, key, data| keep!(restart(key, data).finalize_reset(key))),
        ("verify_reset", &|_, key, data| keep!(restart(key, data).verify_reset(key, &wrong))),
        ("verify_reset, too short", &|_, key, data| {
            keep!(restart(key, data).verify_reset(key, &wrong[1..]))
        }),
        ("verify_reset, under another key", &|_, key, data| {
            keep!(restart(key, data).verify_reset(&unrelated, &wrong))
        }),
        ("verify_many", &|_, key, data| keep!(key.verify_many([(data, &wrong); 2]).last())),
        ("reset, on the stack", &|_, key, data| {
            let mut hmac = key.start();
            hmac.update(data);
            keep!(hmac.tag());
            hmac.reset(key);
        }),
        ("finalize", &|secret, _, data| {
            let mut hmac = Hmac::<H>::new(secret);
            hmac.update(data);
            keep!(hmac.finalize());
        }),
        ("Hmac::verify", &|_, key, data| {
            let mut hmac = key.start();
            hmac.update(data);
            keep!(hmac.verify(&wrong));
        }),
        ("hkdf_expand", &|_, key, data| keep!(key.hkdf_expand(&[data, data], &mut out()))),
        ("pbkdf2", &|_, key, data| keep!(key.pbkdf2(data, 3, &mut out()))),
        ("pbkdf2_verify", &|_, key, data| keep!(key.pbkdf2_verify(data, 3, &[0; 140]))),
        #[cfg(feature = "getrandom")]
        ("generate_key", &|_, _, _| keep!(generate_key::<H>().unwrap())),
    ]);
}

/// Every caller unwraps the result of `generate_key`, and so moves it.
#[test]
#[cfg(feature = "getrandom")]
fn generated_keys_leave_nothing_however_they_are_moved() {
    fn through_question_mark<H: BlockHash>() -> Result<(), Error> {
        let secret = generate_key::<H>()?;
        keep!(secret);
        Ok(())
    }
    fn test<H: BlockHash>() {
        let generate = || generate_key::<H>().expect("random bytes");
        assert_clean::<H>(&[
            ("?", &|_, _, _| keep!(through_question_mark::<H>())),
            ("expect", &|_, _, _| keep!(generate())),
            ("Arc::new", &|_, _, _| keep!(Arc::new(generate()))),
            ("moved out of a box", &|_, _, _| drop(black_box(*black_box(Box::new(generate()))))),
            ("in a list that grows", &|_, _, _| black_box(vec![generate()]).push(generate())),
            ("Key::new", &|_, _, _| keep!(Key::<H>::new(generate().as_ref()))),
        ]);
    }
    test::<Md5>();
    test::<Sha256>();
    test::<Sha512>();
}

/// These are recipes in the docs of `Key`.
#[test]
fn sharing_and_replacing_a_key_leave_nothing() {
    fn test<K: Clone>(new: impl Fn(&[u8]) -> K) {
        let (shared, locked) = (RefCell::new(Arc::new(new(b""))), Arc::new(RwLock::new(new(b""))));
        assert_clean::<Sha256>(&[
            ("kept in an Arc", &|secret, _, _| {
                Arc::get_mut(&mut shared.borrow_mut()).unwrap().clone_from(&new(secret));
            }),
            ("replaced in a RwLock", &|secret, _, _| {
                locked.write().unwrap().clone_from(&new(secret));
            }),
        ]);
    }
    test(Key::<Md5>::new);
    test(Key::<Sha256>::new);
    test(Key::<Sha512>::new);
    test(|secret| dynamic::Key::new(dynamic::Algorithm::SHA256, secret));
}

/// The recipe in the docs of `Key`, for a key that is already in its box.
fn import_into<H: BuiltInHash>(key: &mut Key<H>, state: &[u8]) -> Result<(), Error> {
    match &Key::import_state(state) {
        Ok(imported) => Key::clone_from(key, imported),
        Err(error) => return Err(*error),
    }
    Ok(())
}

#[test]
fn built_in_hashes_leave_nothing() {
    fn test<H: TestedHash>() {
        keying_and_tagging::<H>();
        let state_len = Key::<H>::new(b"").export_state().as_ref().len();
        let hash_of = |input: &[u8]| {
            let mut hash = H::init();
            hash.update(input);
            hash
        };
        let other = Box::new(RefCell::new(H::init()));
        assert_clean_with::<H, H>(
            &hash_of,
            &[
                ("hash update", &|secret, _, _| H::init().update(secret)),
                ("hash clone", &|_, hash, _| keep!(hash.clone())),
                ("hash clone_from", &|_, hash, _| other.borrow_mut().clone_from(hash)),
            ],
        );
        let kept = Box::new(RefCell::new(Key::<H>::new(b"")));
        assert_clean::<H>(&[
            ("export_state", &|_, key, _| keep!(key.export_state())),
            // Any bytes of the right length are a state.
            ("import_state", &|secret, _, _| {
                keep!(Key::<H>::import_state(&secret[..state_len.min(secret.len())]))
            }),
            ("imported into a box", &|secret, _, _| {
                keep!(import_into(&mut kept.borrow_mut(), &secret[..state_len.min(secret.len())]))
            }),
            ("tag_with_secret_len", &|secret, key, data| {
                keep!(key.start().tag_with_secret_len(data, data.len().min(secret[0].into())))
            }),
        ]);
    }
    for_each_hash!(test);
}

#[test]
fn digest_leaves_nothing_but_its_result() {
    fn test<H: TestedHash>() {
        for_each_shape::<H>(|len, _, shape| {
            let (left, secret) = residue(len, &|_| (), &|secret, _| keep!(H::digest(secret)));
            assert_eq!(other_than(H::digest(&secret).as_ref(), left), [], "{shape}");
        });
    }
    for_each_hash!(test);
}

#[test]
#[cfg(feature = "std")]
fn writers_leave_nothing() {
    use std::io::Write;
    assert_clean::<Sha256>(&[
        ("hash", &|secret, _, _| keep!(Sha256::new().write(secret))),
        ("Hmac", &|secret, key, _| keep!(key.start().write(secret))),
        ("dynamic::Hmac", &|secret, _, _| {
            keep!(dynamic::Key::new(dynamic::Algorithm::SHA256, secret).start().write(secret))
        }),
    ]);
}

#[test]
fn outside_hashes_leave_nothing() {
    keying_and_tagging::<Outside<sm3::Sm3, 64, 32>>();
    keying_and_tagging::<Outside<sha3::Sha3_256, 136, 32>>();
    #[cfg(feature = "digest")]
    keying_and_tagging::<FromDigest<sm3::Sm3>>();
}

/// Unoptimized, this hash goes 83 KB deep, which is what the depth of the wipe has to cover.
#[test]
#[cfg(target_pointer_width = "64")]
fn blake2b_leaves_nothing() {
    type Blake2b = Outside<blake2::Blake2b512, 128, 64>;
    assert_clean::<Blake2b>(&[
        ("Hmac::mac", &|secret, _, data| keep!(Hmac::<Blake2b>::mac(secret, data))),
        ("Key::new", &|secret, _, _| keep!(Key::<Blake2b>::new(secret))),
        ("mac", &|_, key, data| keep!(key.mac(data))),
        ("update", &|_, key, data| key.start().update(data)),
    ]);
}

/// A short update has no wipe after it, and copies each size in a way of its own.
#[test]
fn a_short_update_leaves_nothing() {
    for len in 1..=Sha512::BLOCK_SIZE {
        let (left, _) = residue(len, &|_| Sha512::new(), &|secret, hash| hash.update(secret));
        assert_eq!(left, [], "{len} bytes");
    }
}

fn test_large_state<const SIZE: usize>() {
    let test = || {
        let hmac = Box::new(RefCell::new(Hmac::<Large<SIZE>>::new(b"")));
        let out = RefCell::new(vec![0; 40]);
        let calls: [Call<'_, Key<Large<SIZE>>>; 6] = [
            ("Hmac::mac", &|secret, _, data| keep!(Hmac::<Large<SIZE>>::mac(secret, data))),
            ("Key::new", &|secret, _, _| keep!(Key::<Large<SIZE>>::new(secret))),
            ("mac", &|_, key, data| keep!(key.mac(data))),
            ("start", &|_, key, _| keep!(key.start())),
            ("tag", &|_, key, _| {
                hmac.borrow_mut().reset(key);
                keep!(hmac.borrow().tag());
            }),
            ("hkdf", &|secret, _, data| {
                keep!(hkdf::derive::<Large<SIZE>>(data, secret, data, &mut out.borrow_mut()))
            }),
        ];
        for (name, call) in calls {
            let (left, _) = residue_within(WORDS + 12 * SIZE, 64, &Key::new, &|secret, key| {
                call(secret, key, b"data")
            });
            assert!(left.is_empty(), "{name} left {} words, from {:?}", left.len(), left[0]);
        }
    };
    std::thread::Builder::new().stack_size(32 << 20).spawn(test).unwrap().join().unwrap();
}

/// This is the size that the docs of `BlockHash` promise for every build.
#[test]
fn states_of_8_kib_leave_nothing() {
    test_large_state::<{ 8 * 1024 }>();
}

#[test]
#[cfg_attr(
    any(target_arch = "x86", rfc2104_backend = "portable", rfc2104_backend = "compact"),
    ignore = "the portable wipe gives up on a state this large"
)]
fn states_of_64_kib_leave_nothing() {
    test_large_state::<{ 64 * 1024 }>();
}

#[test]
fn dynamic_calls_leave_nothing() {
    fn test<H: TestedHash>() {
        let (wrong, output) = (vec![0; H::OUTPUT_SIZE], RefCell::new(vec![0; 140]));
        let out = || output.borrow_mut();
        let prepare = |secret: &[u8]| {
            let key = dynamic::Key::new(H::ALGORITHM, secret);
            let hmacs = [key.start(), key.start()].map(RefCell::new);
            (key, hmacs)
        };
        let other = Box::new(RefCell::new(prepare(b"").0));
        assert_clean_with::<H, _>(
            &prepare,
            &[
                ("new", &|secret, _, _| keep!(dynamic::Key::new(H::ALGORITHM, secret))),
                ("clone", &|_, (key, _), _| keep!(key.clone())),
                ("clone_from", &|_, (key, _), _| other.borrow_mut().clone_from(key)),
                ("kept in a box", &|secret, _, _| {
                    other.borrow_mut().clone_from(&dynamic::Key::new(H::ALGORITHM, secret));
                }),
                ("mac", &|_, (key, _), data| keep!(key.mac(data))),
                ("mac_parts", &|_, (key, _), data| keep!(key.mac_parts(&[data]))),
                ("verify", &|_, (key, _), data| keep!(key.verify(data, &wrong))),
                ("start", &|_, (key, _), _| keep!(key.start())),
                ("hkdf_expand", &|_, (key, _), data| keep!(key.hkdf_expand(&[data], &mut out()))),
                ("pbkdf2", &|_, (key, _), data| keep!(key.pbkdf2(data, 2, &mut out()))),
                ("pbkdf2_verify", &|_, (key, _), data| keep!(key.pbkdf2_verify(data, 2, &wrong))),
                ("Hmac::clone", &|_, (_, [hmac, _]), _| keep!(hmac.borrow().clone())),
                ("Hmac::clone_from", &|_, (_, [a, b]), _| a.borrow_mut().clone_from(&b.borrow())),
                ("update", &|_, (_, [hmac, _]), data| hmac.borrow_mut().update(data)),
                ("tag", &|_, (_, [hmac, _]), _| keep!(hmac.borrow().tag())),
                ("reset", &|_, (key, [hmac, _]), _| hmac.borrow_mut().reset(key)),
                ("finalize", &|_, (key, _), _| keep!(key.start().finalize())),
                ("Hmac::verify", &|_, (key, _), _| keep!(key.start().verify(&wrong))),
                ("finalize_reset", &|_, (key, _), _| keep!(key.start().finalize_reset(key))),
                ("verify_reset", &|_, (key, _), _| keep!(key.start().verify_reset(key, &wrong))),
            ],
        );
    }
    for_each_hash!(test);
}

/// The docs of `Tag::truncate` promise this of `verify`. One function cuts the tags of every hash.
#[test]
fn a_dynamic_check_of_a_truncated_tag_leaves_nothing() {
    for name in ["hmac-sha1-96", "hmac-sha256-128", "hmac-sha512-300"] {
        let cut: dynamic::Algorithm = name.parse().unwrap();
        let wrong = vec![0; cut.tag_len()];
        assert_clean_with::<Sha256, _>(
            &|secret| {
                [cut, cut.untruncated()].map(|algorithm| dynamic::Key::new(algorithm, secret))
            },
            &[
                ("verify", &|_, [key, _], data| keep!(key.verify(data, &wrong))),
                ("verify, too short", &|_, [key, _], data| keep!(key.verify(data, &wrong[1..]))),
                ("verify_reset", &|_, [key, _], _| keep!(key.start().verify_reset(key, &wrong))),
                ("verify_reset, after another length", &|_, [key, whole], _| {
                    keep!(whole.start().verify_reset(key, &wrong))
                }),
            ],
        );
    }
}

/// A move could fill padding with old secrets, which no wipe would reach.
#[test]
fn dynamic_keys_have_no_padding() {
    let discriminant = if cfg!(target_pointer_width = "64") { 16 } else { 8 };
    let fields = size_of::<dynamic::Algorithm>() + discriminant + size_of::<Key<Sha512>>();
    assert_eq!([size_of::<dynamic::Key>(), size_of::<dynamic::Hmac>()], [fields; 2]);
}

#[test]
fn checking_and_printing_a_tag_leave_nothing() {
    fn test<H: TestedHash>() {
        let (zeros, other) = ("00".repeat(H::OUTPUT_SIZE), Hmac::<H>::mac(b"", b""));
        assert_clean::<H>(&[
            ("verify", &|_, key, data| keep!(key.mac(data).verify(other.as_bytes()))),
            ("verify_hex", &|_, key, data| keep!(key.mac(data).verify_hex(&zeros))),
            ("==", &|_, key, data| keep!(key.mac(data) == other)),
            ("truncate", &|_, key, data| keep!(key.mac(data).truncate(8 * H::OUTPUT_SIZE - 4))),
            ("truncate_weak", &|_, key, data| keep!(key.mac(data).truncate_weak(black_box(100)))),
            ("{:x}", &|_, key, data| write!(Discard, "{:x}", key.mac(data)).unwrap()),
            ("clone", &|_, key, data| keep!(key.mac(data).clone())),
        ]);
    }
    for_each_hash!(test);
}

/// One macro gives the three kinds of tag these calls, so one hash will do.
#[test]
fn every_kind_of_tag_leaves_nothing() {
    macro_rules! test {
        ($Tag:ty, $prepare:expr) => {
            let prepare: &dyn Fn(&[u8]) -> $Tag = &$prepare;
            let (other, target) = (prepare(b""), Box::new(RefCell::new(prepare(b""))));
            let text = format!("{other:x}");
            assert_clean_with::<Sha512, _>(
                prepare,
                &[
                    ("verify", &|_, tag, _| keep!(tag.verify(other.as_bytes()))),
                    ("verify_hex", &|_, tag, _| keep!(tag.verify_hex(&text))),
                    ("==, which is ct_eq", &|_, tag, _| keep!(*tag == other)),
                    ("{:x}", &|_, tag, _| keep!(write!(Discard, "{tag:x}"))),
                    ("{:X}", &|_, tag, _| keep!(write!(Discard, "{tag:X}"))),
                    ("clone", &|_, tag, _| keep!(tag.clone())),
                    ("clone_from", &|_, tag, _| target.borrow_mut().clone_from(tag)),
                ],
            );
        };
    }
    let whole = |secret: &[u8]| Hmac::<Sha512>::mac(secret, b"");
    test!(Tag<Sha512>, whole);
    test!(TruncatedTag<Sha512>, |secret| whole(secret).truncate(300).unwrap());
    test!(dynamic::Tag, |secret| dynamic::Key::new(dynamic::Algorithm::SHA512, secret).mac(b""));
}

/// Hex is compared a byte at a time, which is too little for [`residue`] to notice.
#[test]
fn verify_hex_leaves_no_trace_of_the_difference() {
    const DIFFERENCE: u8 = 0xa7;
    let tag = Hmac::<Sha256>::mac(b"key", b"data");
    let mut wrong = tag.clone().into_bytes();
    wrong[9] ^= DIFFERENCE;
    let (text, mut image) = (hex::encode(wrong), vec![0; WORDS]);
    capture(0, black_box(&mut || keep!(tag.verify_hex(&text))), &mut image);
    assert!(!image.contains(&DIFFERENCE.into()));
}

#[test]
fn key_derivations_leave_nothing() {
    fn test<H: TestedHash>() {
        let output = RefCell::new(vec![0; 140]);
        let out = || output.borrow_mut();
        assert_clean::<H>(&[
            ("hkdf", &|secret, _, data| {
                hkdf::derive::<H>(secret, secret, data, &mut out()).unwrap()
            }),
            ("extract", &|secret, _, data| keep!(hkdf::extract::<H>(data, secret))),
            ("expand", &|_, key, data| {
                hkdf::expand::<H>(key.mac(b"").as_bytes(), data, &mut out()).unwrap()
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
    let prepare = |secret: &[u8]| AsMac::<Sha256>::new_from_slice(secret).unwrap();
    let other = Box::new(RefCell::new(prepare(b"")));
    assert_clean_with::<Sha256, _>(
        &prepare,
        &[
            ("new", &|secret, _, _| {
                if let Some(block) = secret.first_chunk::<64>() {
                    keep!(AsMac::<Sha256>::new(block.into()));
                }
            }),
            ("new_from_slice", &|secret, _, _| keep!(AsMac::<Sha256>::new_from_slice(secret))),
            ("clone", &|_, mac, _| keep!(mac.clone())),
            ("clone_from", &|_, mac, _| other.borrow_mut().clone_from(mac)),
            ("update", &|_, mac, data| mac.clone().update(data)),
        ],
    );
}

#[test]
fn a_half_used_batch_leaves_only_the_tag_that_was_read() {
    fn test<H: TestedHash>() {
        for count in [2, 3, 4, 5, 8, 9, 16, 17, 70] {
            for_each_shape::<H>(|key_len, data, shape| {
                let message = |i: usize| if i == 1 { data } else { &[7; 300][..300 / i] };
                // This method only forwards to the function `mac_many`.
                let (left, secret) = residue(key_len, &Key::<H>::new, &|_, key| {
                    keep!(key.mac_many((1..=count).map(message)).next());
                });
                let read = Hmac::<H>::mac(&secret, data);
                assert_eq!(other_than(read.as_bytes(), left), [], "{count} messages: {shape}");
            });
        }
    }
    for_each_hash!(test);
}

/// The wrong tags of a batch. One in five has a wrong length too.
fn wrong_tag<H: BlockHash>(i: usize) -> &'static [u8] {
    &[0; 64][..H::OUTPUT_SIZE - usize::from(i % 5 == 2)]
}

#[test]
fn batches_of_checks_leave_nothing_wherever_they_are_dropped() {
    fn test<H: TestedHash>() {
        for (count, read) in [(1, 1), (4, 4), (9, 1), (17, 2), (70, 2), (70, 70)] {
            // This method only forwards to the function `verify_many`.
            let check = |_: &[u8], key: &Key<H>, data: &[u8]| {
                let message = |i: usize| if i == 1 { data } else { &[7; 300][..300 / i] };
                let pairs = (1..=count).map(|i| (message(i), wrong_tag::<H>(i)));
                key.verify_many(pairs).take(read).for_each(|verdict| keep!(verdict));
            };
            assert_clean::<H>(&[(&format!("{read} of {count} verdicts"), &check)]);
        }
    }
    for_each_hash!(test);
}

#[test]
fn batches_of_checks_leave_nothing_if_keys_are_missing() {
    assert_clean::<Sha256>(&[("verify_many", &|_, key, data| {
        let triples = (1..=70).map(|i| ((i % 3 != 1).then_some(key), data, wrong_tag::<Sha256>(i)));
        verify_many(triples).for_each(|verdict| keep!(verdict));
    })]);
}

/// Each of these calls runs a kernel of its own with AVX-512. The tests above make the same calls,
/// but Bochs, which emulates AVX-512, is too slow to run those tests.
#[test]
fn sha512_leaves_nothing_after_a_new_key_or_a_short_message() {
    assert_clean::<Sha512>(&[
        ("Key::new", &|secret, _, _| keep!(Key::<Sha512>::new(secret))),
        ("mac", &|_, key, data| keep!(key.mac(data))),
    ]);
}

#[test]
fn control_a_tag_that_is_moved_out_of_a_batch_is_caught() {
    let (left, _) = residue(32, &Key::<Sha256>::new, &|_, key| {
        keep!(key.mac_many([b"data"; 70]).next().map(Tag::into_bytes));
    });
    assert_ne!(left, []);
}

#[test]
fn control_one_word_of_a_pad_block_is_caught() {
    let word = |secret: &[u8]| u32::from_be_bytes(secret[8..12].try_into().unwrap()) ^ 0x36363636;
    let (left, secret) = residue(32, &|_| (), &|secret, _| keep!(word(secret)));
    assert!(left.iter().any(|found| matches!(found, (Place::Stack(_), w) if *w == word(&secret))));
}

#[test]
fn control_a_block_that_is_freed_with_no_wipe_is_caught() {
    let (left, _) = residue(32, &|_| (), &|secret, _| keep!(secret.to_vec()));
    assert_eq!(left.iter().filter(|(place, _)| matches!(place, Place::Heap(_))).count(), 8);
}

/// libc copies through the vector registers, and through the last 16 of them where there is AVX-512.
#[test]
#[cfg(not(any(rfc2104_without = "avx2", rfc2104_without = "avx512")))]
fn control_what_memcpy_leaves_in_registers_is_caught() {
    let (left, _) = residue(32, &|_| vec![0; 32], &|secret, copy| copy.copy_from_slice(secret));
    let is_caught = left.iter().any(|(place, _)| matches!(place, Place::Register(_)));
    assert_eq!(is_caught, residue::READS_REGISTERS);
}
