//! Authenticates packets as SRTP does (RFC 3711, section 4.2): one key for the stream,
//! and a short tag over each packet and a rollover counter that is not sent.

use hex_literal::hex;
use rfc2104::{Error, Hmac, Key, Sha1, Tag};

/// One `Hmac` serves all packets. `reset` and `tag` work in place, and leave no copy of the key's
/// states.
fn authenticate(
    hmac: &mut Hmac<Sha1>,
    key: &Key<Sha1>,
    packet: &[u8],
    rollover_counter: u32,
) -> Tag<Sha1> {
    hmac.reset(key);
    hmac.update(packet);
    hmac.update(&rollover_counter.to_be_bytes());
    hmac.tag()
}

fn main() -> Result<(), Error> {
    let key = Key::<Sha1>::new(&hex!("cebe321f6ff7716b6fd4ab49af256a156d38baa4"));
    let mut hmac = key.start();
    let packet = hex!("800f1234 decafbad cafebabe 4e55dc4ce79978d88ca4d215949d2402");

    // The tags are from Python's `hmac` module.
    let tag = authenticate(&mut hmac, &key, &packet, 7);
    tag.truncate(80)?.verify(&hex!("466483a262a7c7152949"))?;

    // The 32-bit profile is below RFC 2104's floor, so it must be asked for by name.
    assert!(tag.truncate(32).is_err());
    tag.truncate_weak(32)?.verify(&hex!("466483a2"))?;

    // The same packet from another lap of the sequence number is refused.
    let replayed = authenticate(&mut hmac, &key, &packet, 8);
    assert_eq!(replayed.truncate(80)?.verify(&hex!("466483a262a7c7152949")), Err(Error::Mismatch));

    println!("80-bit tag {:x}, 32-bit tag {:x}", tag.truncate(80)?, tag.truncate_weak(32)?);
    Ok(())
}
