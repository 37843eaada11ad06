//! The calls that must not reveal a secret, and two that do.

use std::hint::black_box;

use digest::{KeyInit, Mac};
use rfc2104::dynamic::{self, Algorithm};
use rfc2104::*;

static DATA: [u8; 400] = [0x5a; 400];
const MESSAGE: &[u8] = b"message";

/// What differs from run to run. It holds no pointer, so that each run can have it in one place.
pub struct Secrets {
    pub key: [u8; 257],
    /// The tag of [`MESSAGE`] under the key's first 32 bytes, and that tag with one wrong bit.
    received: [[u8; 64]; 2],
    /// The same in hex of mixed case, after a space.
    hex: [[u8; 129]; 2],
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
        Self { key, received, hex }
    }
}

/// Checks of the right tag, and of the wrong one. Reading them is left to the caller.
pub type Verdicts = [[Result<(), Error>; 6]; 2];

/// An algorithm, and work on its secrets.
pub type Subject = (Algorithm, fn(&Secrets) -> Verdicts);

pub fn assert_right([right, wrong]: Verdicts) {
    assert_eq!((right, wrong), ([Ok(()); 6], [Err(Error::Mismatch); 6]));
}

macro_rules! subject {
    ($H:ident, $ALGORITHM:ident) => {
        (Algorithm::$ALGORITHM, |secrets| {
            let state = Key::<$H>::new(&secrets.key).export_state();
            black_box(&Key::<$H>::import_state(&state[..]));
            black_box(
                &AsMac::<$H>::new_from_slice(&secrets.key)
                    .map(|mac| mac.chain_update(DATA).finalize()),
            );
            computations::<$H>(&secrets.key);
            checks::<$H>(Algorithm::$ALGORITHM, secrets)
        })
    };
}

/// The first six run every kernel, and the first two all that SHA-NI replaces.
pub const EVERY_CALL: &[Subject] = &[
    subject!(Sha1, SHA1),
    subject!(Sha256, SHA256),
    subject!(Sha512, SHA512),
    subject!(Md5, MD5),
    subject!(Ripemd128, RIPEMD128),
    subject!(Ripemd160, RIPEMD160),
    subject!(Sha224, SHA224),
    subject!(Sha384, SHA384),
    subject!(Sha512_224, SHA512_224),
    subject!(Sha512_256, SHA512_256),
];

pub const EARLY_EXIT: &[Subject] = &[(Algorithm::SHA256, |secrets| {
    let tag = Hmac::<Sha256>::mac(&secrets.key[..32], MESSAGE);
    black_box(tag.as_bytes().iter().zip(secrets.received[1]).all(|(a, b)| black_box(*a) == b));
    checks::<Sha256>(Algorithm::SHA256, secrets)
})];

pub const TABLE_LOOKUP: &[Subject] = &[(Algorithm::SHA256, |secrets| {
    black_box(black_box(&DATA)[usize::from(secrets.key[0])]);
    checks::<Sha256>(Algorithm::SHA256, secrets)
})];

fn computations<H: BlockHash>(secret: &[u8]) {
    let (b, l) = (H::BLOCK_SIZE, H::OUTPUT_SIZE);
    for (key_len, len) in [(20, 0), (b, b - 1), (2 * b + 1, 3 * b)] {
        black_box(&Hmac::<H>::mac(&secret[..key_len], &DATA[..len]));
    }
    let key = Key::<H>::new(&secret[..32]);
    black_box(&key.mac_parts(&[&secret[..13], &secret[13..], &DATA[..40]]));
    // Sizes that reach each kind of lane kernel.
    for count in [3, 37] {
        key.mac_many((0..count).map(|i| &secret[..2 * b - 2 * i]))
            .for_each(|tag| _ = black_box(&tag));
    }
    let mut hash = H::init();
    secret.chunks(100).for_each(|part| hash.update(part));
    black_box(hash.finalize());

    let out = &mut [0; 192][..3 * l];
    black_box(&hkdf::derive::<H>(&secret[..16], &secret[16..48], b"info", out));
    black_box(&hkdf::expand_parts::<H>(&secret[..l], &[b"in", b"parts"], &mut out[..l]));
    black_box(&pbkdf2::derive::<H>(&secret[..20], b"salt", 2, out));
    black_box(&pbkdf2::verify::<H>(&secret[1..21], b"salt", 2, &out[..l + 3]));
}

fn checks<H: BlockHash>(algorithm: Algorithm, secrets: &Secrets) -> Verdicts {
    let (secret, l) = (&secrets.key[..32], H::OUTPUT_SIZE);
    let (key, dynamic) = (Key::<H>::new(secret), dynamic::Key::new(algorithm, secret));
    let tag = key.mac(MESSAGE);
    black_box((tag == key.mac(b"other"), tag == tag.clone()));
    [0, 1].map(|which| {
        let received = &secrets.received[which][..l];
        let mut hmac = key.start();
        MESSAGE.chunks(4).for_each(|part| hmac.update(part));
        [
            hmac.verify(received),
            key.verify(MESSAGE, received),
            dynamic.verify(MESSAGE, received),
            dynamic.mac_parts(&[MESSAGE]).verify(received),
            tag.verify_hex(str::from_utf8(&secrets.hex[which][..=2 * l]).expect("ASCII")),
            tag.truncate_weak(88).expect("in range").verify(&received[..11]),
        ]
    })
}
