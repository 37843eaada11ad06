//! One check of a known tag. It needs no `std`.

use rfc2104::{BlockHash, Hmac, Key};

/// The most messages that `mac_many` takes at once.
const WINDOW: usize = 64;

/// Checks that every way to compute or verify a tag gives `expected`.
#[track_caller]
pub fn assert_tag<H: BlockHash>(key: &[u8], message: &[u8], expected: &[u8]) {
    assert_eq!(Hmac::<H>::mac(key, message).as_bytes(), expected);
    let prepared = Key::<H>::new(key);
    assert_eq!(prepared.verify(message, expected), Ok(()));
    let (head, rest) = message.split_at(message.len() / 3);
    assert_eq!(prepared.mac_parts(&[head, rest]).as_bytes(), expected);
    let mut hmac = Hmac::<H>::new(key);
    message.chunks(7).for_each(|part| hmac.update(part));
    assert_eq!(hmac.verify(expected), Ok(()));
    assert_eq!(hmac.verify_reset(&prepared, expected), Ok(()));
    let batch = prepared.mac_many([message; WINDOW]);
    assert_eq!(batch.filter(|tag| tag.as_bytes() == expected).count(), WINDOW);
    assert!(prepared.verify_many([(message, expected); 4]).eq([Ok(()); 4]));

    // If this hash has batches on this CPU, `mac_many` must have made a batch above. The length counts
    // as at least two bytes, since MD5 without vectors leaves shorter messages to single calls.
    let has_batches = H::rfc2104_batch_helps(1 << 20, 1 << 20);
    let was_a_batch = H::rfc2104_batch_helps(WINDOW, message.len().max(2));
    assert_eq!(was_a_batch, has_batches, "a threshold has turned the batch into single calls");
}
