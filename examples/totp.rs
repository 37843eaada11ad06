//! Time-based one-time passwords (RFC 6238).
//!
//! Authenticator apps expect SHA-1, six digits, and a random secret of 20 bytes for each account.
//!
//! A copy of this file needs the crates `base32ct` (0.3.1 or later), `subtle` and `zeroize`.

use base32ct::{Base32Unpadded, Encoding};
use rfc2104::{BlockHash, Key, Sha1};
use subtle::{ConditionallySelectable, ConstantTimeEq};
use zeroize::Zeroizing;

const STEP_SECONDS: u64 = 30;

/// RFC 4226 asks for at least 16 bytes, but secrets of 10 are still in wide use.
const SHORTEST_SECRET: usize = 10;

/// Reads a secret in base32, as authenticator apps take it: in either letter case, with or without
/// spaces or dashes between groups, and with padding or none.
pub fn base32_key<H: BlockHash>(secret: &str) -> Result<Key<H>, &'static str> {
    // Each buffer has its full size from the start, since growing would free a copy without wiping it.
    let mut padded = Zeroizing::new(String::with_capacity(secret.len()));
    padded.extend(without_separators(secret).map(|c| c.to_ascii_lowercase()));
    let text = padded.trim_end_matches('=');
    let mut buffer = Zeroizing::new(vec![0; text.len()]);
    let bytes = Base32Unpadded::decode(text, &mut buffer)
        .map_err(|_| "the secret is not base32 (A to Z, and 2 to 7), or was cut short")?;
    if ![text.len(), text.len().next_multiple_of(8)].contains(&padded.len()) {
        return Err("the secret has the wrong amount of padding");
    }
    match bytes.len() {
        0 => Err("the secret is empty"),
        1..SHORTEST_SECRET => Err("the secret decodes to fewer than 10 bytes: was it cut short?"),
        // HMAC pads a key with zeros, so a key of zeros is the empty key.
        _ if bytes.iter().fold(0, |any, byte| any | byte) == 0 => Err("the secret is all zeros"),
        _ => Ok(Key::new(bytes)),
    }
}

/// Services show secrets and codes in groups, and files and pasting add invisible characters.
fn without_separators(text: &str) -> impl Iterator<Item = char> {
    let is_dash = |c: char| matches!(c, '-' | '\u{2010}'..='\u{2015}');
    let has_no_width = |c: char| matches!(c, '\u{feff}' | '\u{200b}'..='\u{200d}' | '\u{2060}');
    text.chars().filter(move |&c| !(c.is_whitespace() || is_dash(c) || has_no_width(c)))
}

/// The code for one step of time. Show it with leading zeros.
pub fn code<H: BlockHash, const DIGITS: u32>(key: &Key<H>, step: u64) -> u32 {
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
pub fn check<H: BlockHash, const DIGITS: u32>(
    key: &Key<H>,
    typed: &str,
    unix_time: u64,
    last_step: u64,
) -> Result<u64, &'static str> {
    let number = without_separators(typed)
        .try_fold(0_u32, |number, c| Some(number.wrapping_mul(10).wrapping_add(c.to_digit(10)?)));
    let (Some(typed), true) = (number, without_separators(typed).count() == DIGITS as usize) else {
        return Err("the code has the wrong number of digits, or other characters");
    };
    let now = unix_time / STEP_SECONDS;
    (now.saturating_sub(1)..=now + 1)
        .filter(|&step| step > last_step)
        .find(|&step| code::<H, DIGITS>(key, step).ct_eq(&typed).into())
        .ok_or("the code is wrong, out of date or already used")
}

fn main() -> Result<(), &'static str> {
    // A server reads the secret from the account, and the time from `SystemTime::now()`. This code
    // is from pyotp.
    let key = base32_key::<Sha1>("or3w k3tu peqg e6lu mvzs a33g ebzw kzle")?;
    let step = check::<_, 6>(&key, "894 347", 1767225600, 0)?;

    println!("accepted the code {:06}, for step {step}", code::<_, 6>(&key, step));
    Ok(())
}
