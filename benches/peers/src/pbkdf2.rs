//! PBKDF2 at 4,096 rounds.

use std::hint::black_box;
use std::num::NonZeroU32;

use aws_lc_rs::pbkdf2 as aws;
use hmac::EagerHash;
use rfc2104::{BlockHash, Sha1, Sha256, Sha512};
use ring::pbkdf2 as ring;

use crate::ROUNDS;
use crate::race::{Contestant, print_table, race};

const ITERATIONS: NonZeroU32 = NonZeroU32::new(4096).expect("not zero");
const SALT: &[u8] = b"sixteen byte sal";

fn cell<H: BlockHash, D: EagerHash>(
    len: usize,
    ring: ring::Algorithm,
    aws: aws::Algorithm,
) -> String {
    fn enter(
        name: &str,
        len: usize,
        derive: impl Fn(&[u8], &mut [u8]) + 'static,
    ) -> Contestant<'static> {
        let mut out = vec![0; len];
        Contestant::new(name, move |sink| {
            derive(black_box(b"correct horse battery"), &mut out);
            sink.put(&out);
        })
    }
    let ours = enter("rfc2104", len, |password, out| {
        rfc2104::pbkdf2::derive::<H>(password, SALT, ITERATIONS.get(), out)
            .expect("valid arguments");
    });
    let peers = vec![
        enter("RustCrypto", len, |password, out| {
            pbkdf2::pbkdf2_hmac::<D>(password, SALT, ITERATIONS.get(), out)
        }),
        enter("ring", len, move |password, out| {
            ring::derive(ring, ITERATIONS, SALT, password, out)
        }),
        enter("aws-lc-rs", len, move |password, out| {
            aws::derive(aws, ITERATIONS, SALT, password, out)
        }),
    ];
    format!("{:#}", race(ROUNDS, ours, peers))
}

pub fn table() {
    let cells = vec![
        cell::<Sha1, sha1::Sha1>(20, ring::PBKDF2_HMAC_SHA1, aws::PBKDF2_HMAC_SHA1),
        cell::<Sha256, sha2::Sha256>(32, ring::PBKDF2_HMAC_SHA256, aws::PBKDF2_HMAC_SHA256),
        cell::<Sha512, sha2::Sha512>(64, ring::PBKDF2_HMAC_SHA512, aws::PBKDF2_HMAC_SHA512),
        cell::<Sha1, sha1::Sha1>(32, ring::PBKDF2_HMAC_SHA1, aws::PBKDF2_HMAC_SHA1),
    ];
    print_table(
        "PBKDF2",
        &["SHA-1", "SHA-256", "SHA-512", "WPA2 (SHA-1, 32 B out)"],
        [("4,096 rounds", cells)],
    );
}
