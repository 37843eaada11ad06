//! Each kind of call leaves nothing on the dead stack or in a register, whatever its caller's frame
//! looks like.
//!
//! `dead_stack.rs` has every call with every hash, from one shape of caller. This program has one
//! call for each way of wiping, from many shapes. It is most telling with LTO or one codegen unit,
//! where the optimizer sees that the caller's frame is no longer needed.

#![cfg(all(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]

#[path = "../common/capture.rs"]
mod capture;
#[path = "../common/residue.rs"]
mod residue;
mod shapes;

use std::hint::black_box;
use std::io::Write;

use residue::{Large, other_than, residue_within};
use rfc2104::dynamic::{self, Algorithm};
use rfc2104::*;
use shapes::Call;

#[cfg(feature = "unoptimized-crate")]
extern crate unoptimized;

const DATA: &[u8] = &[7; 200];
const WRONG: [u8; 64] = [0; 64];

/// Makes `call` from each shape. Returns a line for each shape from which it left a word that depends
/// on the key, other than a word of `may_stay(secret)`.
fn faults<P, R>(
    prepare: impl Fn(&[u8]) -> P,
    call: impl Call<P, R>,
    may_stay: fn(&[u8]) -> Vec<u8>,
) -> Vec<String> {
    let (words, mut faults) = (capture::WORDS + shapes::LARGEST_FRAME / 4, Vec::new());
    for (shape, caller) in shapes::all() {
        let (left, secret) =
            residue_within(words, 32, &prepare, &|secret, made| caller(call, secret, made));
        let left = other_than(&may_stay(&secret), left);
        if let Some((place, _)) = left.first() {
            faults.push(format!("from {shape}, {} words are left, first at {place:?}", left.len()));
        }
    }
    faults
}

/// Takes a function that makes something from a secret, and calls that get the secret and that.
macro_rules! assert_clean {
    ($prepare:expr, |$secret:ident, $made:ident| $calls:tt) => {
        assert_clean!($prepare, |$secret, $made| $calls, |_| Vec::new())
    };
    ($prepare:expr, |$secret:ident, $made:ident| [$($call:expr),+ $(,)?], $may_stay:expr) => {{
        let mut report = String::new();
        $(
            #[allow(unused_variables)]
            let found = faults($prepare, #[inline(always)] |$secret, $made| $call, $may_stay);
            for fault in found {
                report += &format!("\n{}: {fault}", stringify!($call));
            }
        )+
        assert!(report.is_empty(), "{report}");
    }};
}

/// A key, and objects that were made from it.
struct Keyed<H: BlockHash> {
    key: Key<H>,
    other_key: Key<H>,
    hmac: Hmac<H>,
    tag: Tag<H>,
    out: [u8; 70],
}

fn keyed<H: BlockHash>(secret: &[u8]) -> Keyed<H> {
    let key = Key::new(secret);
    Keyed { other_key: key.clone(), hmac: key.start(), tag: key.mac(DATA), key, out: [0; 70] }
}

/// These calls are made with several hashes, since each kernel has a frame of another size.
#[test]
fn keying_and_tagging() {
    assert_clean!(keyed::<Md5>, |secret, made| [
        Key::<Md5>::new(secret),
        made.key.verify(DATA, &WRONG[..16])
    ]);
    assert_clean!(keyed::<Sha1>, |secret, made| [Hmac::<Sha1>::new(secret), made.key.mac(DATA)]);
    assert_clean!(keyed::<Sha512>, |secret, made| [Key::<Sha512>::new(secret), made.key.mac(DATA)]);
    assert_clean!(keyed::<Sha256>, |secret, made| [
        Key::<Sha256>::new(secret),
        Hmac::<Sha256>::mac(secret, DATA),
        made.key.mac(DATA),
        made.key.mac_parts(&[DATA, DATA]),
    ]);
}

#[test]
fn streaming_and_copying() {
    assert_clean!(keyed::<Sha256>, |secret, made| [
        made.key.start(),
        made.other_key.clone_from(&made.key),
        made.hmac.reset(&made.key),
        made.hmac.update(DATA),
        made.hmac.update(&secret[..20]),
        made.hmac.finalize_reset(&made.key),
        made.hmac.verify_reset(&made.key, &WRONG[..32]),
        made.key.start().verify(&WRONG[..32]),
        {
            let mut hmac = Hmac::<Sha256>::new(secret);
            hmac.update(DATA);
            hmac.finalize()
        },
        made.hmac.tag_with_secret_len(DATA, secret[0] as usize / 2),
        made.key.export_state(),
    ]);
    assert_clean!(|_| (), |secret, made| [Key::<Md5>::import_state(secret)]);
    assert_clean!(|_| Sha256::new(), |secret, hash| [hash.update(secret)]);
}

#[test]
fn checking_and_printing_a_tag() {
    const HEX: &str = "0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef";
    assert_clean!(keyed::<Sha256>, |secret, made| [
        made.tag.verify(&WRONG[..32]),
        made.tag.verify_hex(HEX),
        made.tag.truncate(132),
        write!(&mut made.out[..], "{:x}", made.tag),
    ]);
}

#[test]
fn key_derivations() {
    assert_clean!(keyed::<Sha256>, |secret, made| [
        hkdf::derive::<Sha256>(DATA, secret, DATA, &mut made.out),
        made.key.hkdf_expand(&[DATA], &mut made.out),
    ]);
    assert_clean!(keyed::<Md5>, |secret, made| [
        pbkdf2::derive::<Md5>(secret, DATA, 2, &mut made.out),
        made.key.pbkdf2_verify(DATA, 2, &WRONG),
    ]);
}

/// The iterator hands over its first tag, which is a move.
#[test]
fn a_half_used_batch() {
    let first_tag = |secret: &[u8]| Hmac::<Md5>::mac(secret, DATA).as_bytes().to_vec();
    assert_clean!(Key::<Md5>::new, |secret, key| [key.mac_many([DATA; 9]).next()], first_tag);
}

#[test]
fn a_batch_of_checks() {
    assert_clean!(Key::<Md5>::new, |secret, key| [
        key.verify_many([(DATA, &WRONG[..16]); 9]).next(),
        key.verify_many([(DATA, &WRONG[..16])]).next(),
    ]);
}

#[test]
fn dynamic_calls() {
    let prepare = |secret: &[u8]| {
        let key = dynamic::Key::new(Algorithm::SHA256, secret);
        (key.clone(), key.start(), key.start(), key)
    };
    assert_clean!(prepare, |secret, made| [
        dynamic::Key::new(Algorithm::SHA256, secret),
        made.3.start(),
        made.0.clone_from(&made.3),
        made.1.clone_from(&made.2),
        made.1.reset(&made.3),
        made.3.start().finalize(),
        made.3.start().verify(&WRONG[..32]),
        made.1.finalize_reset(&made.3),
        made.1.verify_reset(&made.3, &WRONG[..32]),
    ]);
}

#[test]
fn an_outside_hash() {
    assert_clean!(keyed::<Large<1024>>, |secret, made| [
        Key::<Large<1024>>::new(secret),
        made.key.mac(DATA),
        made.hmac.update(&DATA[..64]),
        made.hmac.reset(&made.key),
    ]);
}

#[test]
#[cfg(all(feature = "digest", feature = "getrandom"))]
fn optional_features() {
    use hmac::KeyInit;
    assert_clean!(|_| (), |secret, made| [
        AsMac::<Sha256>::new_from_slice(secret),
        generate_key::<Sha256>().unwrap(),
    ]);
}

#[test]
fn control_a_call_without_a_wipe_is_caught_from_every_shape() {
    #[inline(never)]
    fn leak(secret: &[u8], _: &mut ()) {
        black_box(&[u32::from_ne_bytes(secret[..4].try_into().unwrap()); 256]);
    }
    let found = faults(|_| (), leak, |_| Vec::new());
    assert_eq!(found.len(), shapes::all::<fn(&[u8], &mut ()), _, _>().len(), "{found:#?}");
}
