//! Time-based one-time passwords (RFC 6238), checked against its appendix B.

use rfc2104::{BlockHash, Key, Sha1, Sha256, Sha512};
use subtle::{ConditionallySelectable, ConstantTimeEq};

const STEP_SECONDS: u64 = 30;

/// The eight-digit code. To check a user's code, compare with `ct_eq` and limit the tries.
fn totp<H: BlockHash>(key: &Key<H>, unix_time: u64) -> u32 {
    let tag = key.mac(&(unix_time / STEP_SECONDS).to_be_bytes());

    // The last four bits say where to read. They are secret, so read at every offset.
    let offset = tag.as_bytes()[H::OUTPUT_SIZE - 1] & 0xf;
    let mut word = 0;
    for (at, bytes) in (0..16).zip(tag.as_bytes().windows(4)) {
        let candidate = u32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
        word.conditional_assign(&candidate, offset.ct_eq(&at));
    }
    (word & 0x7fff_ffff) % 100_000_000
}

fn main() {
    let seed = b"1234567890".repeat(7);
    let sha1 = Key::<Sha1>::new(&seed[..20]);
    let sha256 = Key::<Sha256>::new(&seed[..32]);
    let sha512 = Key::<Sha512>::new(&seed[..64]);

    for (time, expected) in [
        (59, [94287082, 46119246, 90693936]),
        (1234567890, [89005924, 91819424, 93441116]),
        (20000000000, [65353130, 77737706, 47863826]),
    ] {
        let codes = [totp(&sha1, time), totp(&sha256, time), totp(&sha512, time)];
        assert_eq!(codes, expected);
        println!("at {time}: {codes:08?}");
    }
}
