//! Checks a decrypted TLS 1.2 record of a CBC cipher suite (RFC 5246, section 6.2.3.2), in
//! constant time. Every byte of the record is secret, and only its length is public.
//!
//! The caller decrypts the record, and counts the sequence number itself, which is what stops a
//! replay. This is not for a connection that has agreed on encrypt-then-MAC (RFC 7366).
//!
//! A copy of this file needs the crates `hex-literal` and `subtle`.

use hex_literal::hex;
use rfc2104::{BuiltInHash, Key, Sha1};
use subtle::{Choice, ConditionallySelectable, ConstantTimeEq, ConstantTimeGreater, CtOption};

/// Takes the sender's MAC key from the key block. In TLS it is as long as the hash's output.
pub fn mac_key<H: BuiltInHash>(secret: &[u8]) -> Result<Key<H>, &'static str> {
    if secret.len() != H::OUTPUT_SIZE {
        Err("the key is not as long as the hash's output")
    } else if secret.iter().fold(0, |any, byte| any | byte) == 0 {
        Err("the key is all zeros")
    } else {
        Ok(Key::new(secret))
    }
}

/// Returns the length of the message at the start of `record`, if its padding and tag are right.
///
/// `header` is the sequence number, the content type and the version. `record` comes without its
/// IV. It holds the message, the tag, and then `n + 1` bytes that all have the value `n`.
pub fn check_record<H: BuiltInHash>(
    key: &Key<H>,
    header: &[u8; 11],
    record: &[u8],
) -> CtOption<u16> {
    let refused = CtOption::new(0, Choice::from(0));

    // These bounds on the message's length are public, so a branch may depend on them.
    let Some(Ok(longest)) = record.len().checked_sub(H::OUTPUT_SIZE + 1).map(u16::try_from) else {
        return refused;
    };
    let shortest = longest.saturating_sub(255);

    // Read every byte that could be padding, and go on whatever they hold.
    let n = record[record.len() - 1];
    let mut padding_is_right = !u16::from(n).ct_gt(&longest);
    for (distance, byte) in (0..=u8::MAX).zip(record.iter().rev()) {
        padding_is_right &= distance.ct_gt(&n) | byte.ct_eq(&n);
    }
    // Wrong padding counts as the shortest, which keeps `len` in range. Arithmetic on secrets
    // wraps, since a build with overflow checks would branch on it, although it cannot overflow.
    let len = longest.wrapping_sub(u16::conditional_select(&0, &n.into(), padding_is_right));

    // The tag starts at a secret offset, so read from every offset that it could have.
    let received = &mut [0; 64][..H::OUTPUT_SIZE];
    for start in shortest..=longest {
        // For a `u8`, `conditional_assign` would make this mask with an overflow check.
        let mask = start.ct_eq(&len).unwrap_u8().wrapping_neg();
        for (to, from) in received.iter_mut().zip(&record[start.into()..]) {
            *to |= from & mask;
        }
    }

    // `update` reveals how many bytes it takes, but not their values, so `len` may be among them.
    let (sure, tail) = record[..longest.into()].split_at(shortest.into());
    let mut hmac = key.start();
    hmac.update(header);
    hmac.update(&len.to_be_bytes());
    hmac.update(sure);
    let Ok(tag) = hmac.tag_with_secret_len(tail, len.wrapping_sub(shortest).into()) else {
        return refused;
    };

    // `verify` would branch on the tag alone, and so tell wrong padding from a wrong tag.
    CtOption::new(len, padding_is_right & tag.as_bytes().ct_eq(received))
}

fn main() -> Result<(), &'static str> {
    // OpenSSL 3.0 sent this record in a connection with TLS_RSA_WITH_AES_128_CBC_SHA. Decrypted, it
    // is "hello", the tag and the padding.
    let key = mac_key::<Sha1>(&hex!("7703610ab5a6cd33087f0a6440ab01fcbb735831"))?;
    let header = hex!("0000000000000001 17 0303");
    let record = hex!("68656c6c6f 2ef1d3da677dc2bd53ea6bf13f9385c4a738ac07 06060606060606");

    // Only here may the program branch. Each refusal must get the same alert, `bad_record_mac`.
    let len: Option<u16> = check_record(&key, &header, &record).into();
    let message = &record[..len.ok_or("bad_record_mac")?.into()];
    println!("accepted {:?}", String::from_utf8_lossy(message));
    Ok(())
}
