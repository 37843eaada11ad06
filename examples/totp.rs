//! Time-based one-time passwords (RFC 6238), checked against its appendix B. A copy of this file
//! needs the crate `subtle`.
//!
//! Authenticator apps expect SHA-1, six digits, and a random secret of 20 bytes for each account.

use rfc2104::{BlockHash, Key, Sha1, Sha256, Sha512};
use subtle::{ConditionallySelectable, ConstantTimeEq};

const STEP_SECONDS: u64 = 30;

/// The code for one step of time. Show it with leading zeros.
fn code<H: BlockHash, const DIGITS: u32>(key: &Key<H>, step: u64) -> u32 {
    const { assert!(H::OUTPUT_SIZE >= 20 && 6 <= DIGITS && DIGITS <= 8) };
    let tag = key.mac(&step.to_be_bytes());

    // The last four bits say where to read. They are secret, so read at every offset.
    let offset = tag.as_bytes()[H::OUTPUT_SIZE - 1] & 0xf;
    let mut word = 0;
    for (at, bytes) in (0..16).zip(tag.as_bytes().windows(4)) {
        let candidate = u32::from_be_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
        word.conditional_assign(&candidate, offset.ct_eq(&at));
    }
    (word & 0x7fff_ffff) % const { 10u32.pow(DIGITS) }
}

/// Checks what a user typed at `unix_time`. It allows for a clock that is one step off.
///
/// A code must work only once. So store the returned step with the account, in the transaction that
/// read `last_step`, and pass it next time. A new account passes 0.
///
/// **Limit each account's wrong tries,** or a million guesses will find a code of six digits.
fn check<H: BlockHash, const DIGITS: u32>(
    key: &Key<H>,
    typed: &str,
    unix_time: u64,
    last_step: u64,
) -> Result<u64, &'static str> {
    // Apps show a code in groups.
    let digits: String = typed.split_whitespace().collect();
    let is_code = digits.len() == DIGITS as usize && digits.bytes().all(|c| c.is_ascii_digit());
    let (true, Ok(typed)) = (is_code, digits.parse::<u32>()) else {
        return Err("the code has the wrong number of digits, or other characters");
    };
    let now = unix_time / STEP_SECONDS;
    (now.saturating_sub(1)..=now + 1)
        .filter(|&step| step > last_step)
        .find(|&step| code::<H, DIGITS>(key, step).ct_eq(&typed).into())
        .ok_or("the code is wrong, out of date or already used")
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
        let step = time / STEP_SECONDS;
        let codes =
            [code::<_, 8>(&sha1, step), code::<_, 8>(&sha256, step), code::<_, 8>(&sha512, step)];
        assert_eq!(codes, expected);
        println!("at {time}: {codes:08?}");
    }

    // The six digits for step 1 are from RFC 4226, appendix D.
    assert_eq!(check::<_, 6>(&sha1, "287 082", 59, 0), Ok(1));
    assert_eq!(check::<_, 6>(&sha1, "287082", 89, 0), Ok(1));
    for (typed, time, last_step) in [("287082", 59, 1), ("287082", 90, 0), ("0287082", 59, 0)] {
        assert!(check::<_, 6>(&sha1, typed, time, last_step).is_err());
    }
}
