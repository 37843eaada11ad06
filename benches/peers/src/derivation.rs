//! HKDF and PBKDF2.

use std::hint::black_box;
use std::num::NonZeroU32;

use hmac::EagerHash;
use rfc2104::{BlockHash, Sha1, Sha256, Sha512};

use crate::ROUNDS;
use crate::library::SECRET;
use crate::race::{Contestant, print_table, race};

const ITERATIONS: NonZeroU32 = NonZeroU32::new(4096).expect("not zero");
const SALT: &[u8] = b"sixteen byte sal";
const INFO: &[u8] = b"client to server";

fn enter(
    name: &'static str,
    len: usize,
    derive: impl Fn(&[u8], &mut [u8]) + 'static,
) -> Contestant<'static> {
    let mut out = vec![0; len];
    Contestant::new(name, move |sink| {
        derive(black_box(SECRET), &mut out);
        sink.put(&out);
    })
}

struct Length(usize);

impl ring::hkdf::KeyType for Length {
    fn len(&self) -> usize {
        self.0
    }
}

fn hkdf<H: BlockHash, D: EagerHash>(len: usize, ring: ring::hkdf::Algorithm) -> String {
    let ours = enter("rfc2104", len, |secret, out| {
        rfc2104::hkdf::derive::<H>(black_box(SALT), secret, black_box(INFO), out)
            .expect("short enough");
    });
    let peers = vec![
        enter("RustCrypto", len, |secret, out| {
            let prk = hkdf::Hkdf::<D>::new(Some(black_box(SALT)), secret);
            prk.expand(black_box(INFO), out).expect("short enough");
        }),
        enter("ring", len, move |secret, out| {
            let prk = ring::hkdf::Salt::new(ring, black_box(SALT)).extract(secret);
            let info = [black_box(INFO)];
            prk.expand(&info, Length(len)).and_then(|key| key.fill(out)).expect("short enough");
        }),
    ];
    format!("{:#}", race(ROUNDS, ours, peers))
}

fn pbkdf2<H: BlockHash, D: EagerHash>(
    len: usize,
    ring: ring::pbkdf2::Algorithm,
    aws: aws_lc_rs::pbkdf2::Algorithm,
) -> String {
    let ours = enter("rfc2104", len, |password, out| {
        rfc2104::pbkdf2::derive::<H>(password, SALT, ITERATIONS.get(), out).expect("some rounds");
    });
    let peers = vec![
        enter("RustCrypto", len, |password, out| {
            pbkdf2::pbkdf2_hmac::<D>(password, SALT, ITERATIONS.get(), out)
        }),
        enter("ring", len, move |password, out| {
            ring::pbkdf2::derive(ring, ITERATIONS, SALT, password, out)
        }),
        enter("aws-lc-rs", len, move |password, out| {
            aws_lc_rs::pbkdf2::derive(aws, ITERATIONS, SALT, password, out)
        }),
    ];
    format!("{:#}", race(ROUNDS, ours, peers))
}

pub fn table() {
    macro_rules! row {
        ($name:literal, $Hash:ident, $peer:ident, $HKDF:ident, $PBKDF2:ident) => {{
            let l = $Hash::OUTPUT_SIZE;
            let fast = [l, 4 * l].map(|len| hkdf::<$Hash, $peer::$Hash>(len, ring::hkdf::$HKDF));
            let slow = [l, 2 * l].map(|len| {
                pbkdf2::<$Hash, $peer::$Hash>(
                    len,
                    ring::pbkdf2::$PBKDF2,
                    aws_lc_rs::pbkdf2::$PBKDF2,
                )
            });
            ($name, [fast, slow].concat())
        }};
    }
    print_table(
        "Key derivation",
        &["HKDF, L bytes", "HKDF, 4 L", "PBKDF2, L bytes", "PBKDF2, 2 L"],
        [
            row!("SHA-1", Sha1, sha1, HKDF_SHA1_FOR_LEGACY_USE_ONLY, PBKDF2_HMAC_SHA1),
            row!("SHA-256", Sha256, sha2, HKDF_SHA256, PBKDF2_HMAC_SHA256),
            row!("SHA-512", Sha512, sha2, HKDF_SHA512, PBKDF2_HMAC_SHA512),
        ],
    );
}
