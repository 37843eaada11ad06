//! The calls that must not reveal a secret.

use std::fmt::Write;
use std::hint::black_box;

use rfc2104::dynamic::{self, Algorithm};
use rfc2104::*;

use crate::tls_cbc::check_record;

pub static DATA: [u8; 400] = [0x5a; 400];
pub const MESSAGE: &[u8] = b"message";
const TAIL_LEN: usize = 304;
const RECORD_LEN: usize = 336;
const HEADER: &[u8; 11] = b"sequence\x17\x03\x03";

/// What differs from run to run. It holds no pointer, so that each run can have it in one place.
pub struct Secrets {
    pub key: [u8; 257],
    /// At most [`TAIL_LEN`].
    pub len: usize,
    /// The tag of [`MESSAGE`] under the key's first 32 bytes, and that tag with one wrong bit.
    pub received: [[u8; 64]; 2],
    /// The same in hex of mixed case, after a space.
    hex: [[u8; 129]; 2],
    /// A decrypted TLS record, under the key's first 32 bytes.
    pub record: [u8; RECORD_LEN],
}

impl Secrets {
    pub fn new(algorithm: Algorithm, seed: u64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let key: [u8; 257] = std::array::from_fn(|_| rng.u8(..));
        let mut received = [[0; 64]; 2];
        let tag = dynamic::Key::new(algorithm, &key[..32]).mac(MESSAGE);
        for bytes in &mut received {
            bytes[..algorithm.tag_len()].copy_from_slice(tag.as_bytes());
        }
        received[1][seed as usize % 11] ^= 1 << rng.u8(..8);
        let hex = received.map(|bytes| {
            std::array::from_fn(|i| match i.checked_sub(1) {
                None => b' ',
                Some(i) => {
                    let digits = [b"0123456789abcdef", b"0123456789ABCDEF"][rng.usize(..2)];
                    digits[usize::from(bytes[i / 2] >> (4 - i % 2 * 4) & 15)]
                }
            })
        });
        // These end a message in different blocks, and on both sides of the padding's boundary.
        let len = [0, 42, 107, TAIL_LEN][seed as usize % 4];
        Self { key, len, received, hex, record: record(algorithm, &key[..32], seed as usize) }
    }
}

/// Any three seeds in a row give a right record, one with wrong padding and one with a wrong tag.
fn record(algorithm: Algorithm, key: &[u8], seed: usize) -> [u8; RECORD_LEN] {
    let padding = [255, 100, 7, 1][seed % 4];
    let mut record = [padding; RECORD_LEN];
    let len = RECORD_LEN - 1 - usize::from(padding) - algorithm.tag_len();
    let parts = [HEADER, &(len as u16).to_be_bytes()[..], &record[..len]];
    let tag = dynamic::Key::new(algorithm, key).mac_parts(&parts);
    record[len..][..algorithm.tag_len()].copy_from_slice(tag.as_bytes());
    match seed % 3 {
        0 => {}
        1 => record[RECORD_LEN - 2] ^= 1,
        _ => record[len] ^= 1,
    }
    if algorithm == Algorithm::SHA256 {
        let verdict = check_record(&Key::<Sha256>::new(key), HEADER, &record);
        assert_eq!(bool::from(verdict.is_some()), seed.is_multiple_of(3));
    }
    record
}

/// The results of checking the right tag, and of checking the wrong one. To read them is to branch
/// on a secret, so that is left until the trace has ended.
pub type Verdicts = [[Result<(), Error>; 13]; 2];

/// Work on the secrets of one algorithm.
#[derive(Clone, Copy)]
pub struct Subject {
    pub algorithm: Algorithm,
    /// The calls that take no branch on a secret.
    pub calls: fn(&Secrets) -> Verdicts,
    /// One call with the secret length. It may branch once, on whether the length is in range.
    pub secret_len: fn(&Secrets),
}

impl Subject {
    pub const fn new<H: BuiltInHash>(
        algorithm: Algorithm,
        calls: fn(&Secrets) -> Verdicts,
    ) -> Self {
        Self { algorithm, calls, secret_len: tag_with_secret_len::<H> }
    }

    pub fn run(&self, secrets: &Secrets) -> Verdicts {
        (self.secret_len)(secrets);
        (self.calls)(secrets)
    }
}

pub fn assert_right([right, wrong]: Verdicts) {
    assert_eq!((right, wrong), ([Ok(()); 13], [Err(Error::Mismatch); 13]));
}

fn tag_with_secret_len<H: BuiltInHash>(secrets: &Secrets) {
    let mut hmac = Hmac::<H>::new(&secrets.key[..32]);
    hmac.update(&DATA[..13]);
    black_box(&hmac.tag_with_secret_len(&DATA[..TAIL_LEN], secrets.len));
}

pub fn tls_record<H: BuiltInHash>(secrets: &Secrets) {
    black_box(&check_record(&Key::<H>::new(&secrets.key[..32]), HEADER, &secrets.record));
}

/// Takes formatted text, and keeps none.
struct Discard;

impl Write for Discard {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        black_box(text);
        Ok(())
    }
}

pub fn computations<H: BuiltInHash>(algorithm: Algorithm, secret: &[u8]) {
    let (b, l) = (H::BLOCK_SIZE, H::OUTPUT_SIZE);
    for (key_len, len) in [(20, 0), (b, b - 1), (2 * b + 1, 3 * b)] {
        black_box(&Hmac::<H>::mac(&secret[..key_len], &DATA[..len]));
    }
    let key = Key::<H>::new(&secret[..32]);
    black_box(&key.mac_parts(&[&secret[..13], &secret[13..], &DATA[..40]]));
    black_box(&Key::<H>::import_state(key.export_state().as_ref()));
    // Sizes that reach each kind of lane kernel.
    for count in [4, 37] {
        key.mac_many((0..count).map(|i| &secret[..2 * b - 2 * i]))
            .for_each(|tag| _ = black_box(&tag));
    }
    let pairs = (0..4).map(|i| (&secret[..2 * b - 2 * i], &secret[i..][..l]));
    let mut verdicts = key.verify_many(pairs);
    (0..4).for_each(|_| _ = black_box(&verdicts.next()));
    let mut hash = H::init();
    secret.chunks(100).for_each(|part| hash.update(part));
    black_box(hash.finalize());

    let out = &mut [0; 192][..3 * l];
    black_box(&hkdf::derive::<H>(&secret[..16], &secret[16..48], b"info", out));
    black_box(&hkdf::expand_parts::<H>(&secret[..l], &[b"in", b"parts"], &mut out[..l]));
    black_box(&pbkdf2::derive::<H>(&secret[..20], b"salt", 2, out));
    black_box(&pbkdf2::verify::<H>(&secret[1..21], b"salt", 2, &out[..l + 3]));

    // Each of these calls the method of the same name on a `Key<H>`.
    let dynamic = dynamic::Key::new(algorithm, &secret[..32]);
    black_box(&dynamic.hkdf_expand(&[b"info"], &mut out[..l]));
    black_box(&dynamic.pbkdf2(b"salt", 2, &mut out[..l]));
    black_box(&dynamic.pbkdf2_verify(b"other salt", 2, &out[..l]));
}

/// The first of some verdicts. An `Option` keeps `None` in the same bytes as the verdict, so a plain
/// `unwrap` would look like a branch on the verdict.
fn first(mut verdicts: impl Iterator<Item = Result<(), Error>>) -> Result<(), Error> {
    // SAFETY: each caller checks one message.
    unsafe { verdicts.next().unwrap_unchecked() }
}

pub fn checks<H: BlockHash>(algorithm: Algorithm, secrets: &Secrets) -> Verdicts {
    let (secret, l) = (&secrets.key[..32], H::OUTPUT_SIZE);
    let (key, dynamic) = (Key::<H>::new(secret), dynamic::Key::new(algorithm, secret));
    let tag = key.mac(MESSAGE);
    let (other, dynamic_tag) = (key.mac(b"other"), dynamic.mac(MESSAGE));
    let cut = |tag: &Tag<H>| tag.truncate_weak(88).expect("in range");
    black_box((tag == other, tag == tag.clone()));
    black_box((cut(&tag) == cut(&other), cut(&tag) == cut(&tag)));
    black_box((dynamic_tag == dynamic.mac(b"other"), dynamic_tag == dynamic_tag.clone()));
    black_box(&write!(Discard, "{tag:x}{tag:X}{:x}{dynamic_tag:x}", cut(&tag)));
    [0, 1].map(|which| {
        let received = &secrets.received[which][..l];
        let (mut hmac, mut dynamic_hmac) = (key.start(), dynamic.start());
        hmac.reset(&key);
        dynamic_hmac.reset(&dynamic);
        MESSAGE.chunks(4).for_each(|part| hmac.update(part));
        dynamic_hmac.update(MESSAGE);
        // `verify_many` makes a single call if it knows that there is one message. `from_fn` hides
        // the number, so that the message goes through a batch.
        let mut pair = Some((MESSAGE, received));
        [
            first(key.verify_many(pair)),
            first(key.verify_many(std::iter::from_fn(|| pair.take()))),
            hmac.clone().verify_reset(&key, received),
            dynamic_hmac.clone().verify_reset(&dynamic, received),
            hmac.verify(received),
            dynamic_hmac.verify(received),
            hmac.finalize_reset(&key).verify(received),
            dynamic_hmac.finalize_reset(&dynamic).verify(received),
            key.verify(MESSAGE, received),
            dynamic.verify(MESSAGE, received),
            dynamic.mac_parts(&[MESSAGE]).verify(received),
            tag.verify_hex(str::from_utf8(&secrets.hex[which][..=2 * l]).expect("ASCII")),
            cut(&tag).verify(&received[..11]),
        ]
    })
}
