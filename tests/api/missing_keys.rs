//! The function `verify_many`, with rows that have no key.

use std::cell::Cell;
use std::collections::HashMap;
use std::iter::from_fn;
use std::sync::Arc;

use crate::common::{AsOutside, seeded_bytes};
use rfc2104::*;

#[test]
fn a_lookup_goes_straight_into_the_batch() {
    struct Row {
        sender: &'static str,
        body: &'static str,
        tag: [u8; 32],
    }
    let keys = HashMap::from([("alice", Key::<Sha256>::new(b"a")), ("bob", Key::new(b"b"))]);
    let tag = keys["alice"].mac(b"pay 10").into_bytes();
    let rows = ["mallory", "alice", "bob"].map(|sender| Row { sender, body: "pay 10", tag });
    let expected = [Err(Error::NoKey), Ok(()), Err(Error::Mismatch)];

    let verdicts = verify_many(rows.iter().map(|row| (keys.get(row.sender), row.body, &row.tag)));
    assert_eq!(verdicts.collect::<Vec<_>>(), expected);

    let shared: HashMap<_, _> = keys.into_iter().map(|(name, key)| (name, Arc::new(key))).collect();
    let triples =
        rows.iter().map(|row| (shared.get(row.sender).map(Arc::as_ref), row.body, &row.tag));
    assert_eq!(verify_many::<Sha256, _, _, _>(triples).collect::<Vec<_>>(), expected);

    let with_a_key = verify_many::<Sha256, _, _, _>([(&*shared["alice"], "pay 10", &tag)]);
    assert!(with_a_key.eq([Ok(())]));
}

/// Makes a tag from the keys, a row's number and its message.
type Forgery<H> = fn(&[Key<H>], usize, &[u8]) -> Vec<u8>;

/// Checks a batch of `count` rows. Each row that `lacks_key` picks has no key, and gets its tag from
/// `forge`. Neighbouring rows have different keys, and every fifth row has a wrong tag.
fn check<H: BlockHash>(count: usize, lacks_key: impl Fn(usize) -> bool, forge: Forgery<H>) {
    let (keys, data) = ([b"a", b"b", b"c"].map(|secret| Key::new(secret)), seeded_bytes(6, 200));
    let row = |i: usize| {
        let (key, message) = (&keys[i % 3], &data[i..]);
        if lacks_key(i) {
            ((None, message, forge(&keys, i, message)), Err(Error::NoKey))
        } else if i % 5 == 4 {
            ((Some(key), message, vec![0; H::OUTPUT_SIZE]), Err(Error::Mismatch))
        } else {
            ((Some(key), message, key.mac(message).as_bytes().to_vec()), Ok(()))
        }
    };
    let (rows, expected): (Vec<_>, Vec<_>) = (0..count).map(row).unzip();
    let mut triples = rows.iter().map(|(key, message, tag)| (*key, message, tag));

    let mut verdicts = verify_many(triples.clone());
    for (i, &verdict) in expected.iter().enumerate() {
        assert_eq!(verdicts.size_hint(), (count - i, Some(count - i)));
        assert_eq!(verdicts.next(), Some(verdict), "row {i} of {count}");
    }
    assert_eq!(verdicts.next(), None);
    // A source that hides its length fills a window even where single calls would be faster.
    assert_eq!(verify_many(from_fn(|| triples.next())).collect::<Vec<_>>(), expected);
}

#[test]
fn a_row_with_no_key_is_refused_in_its_own_place_whatever_its_tag() {
    fn test<H: BlockHash>() {
        let forgeries: [Forgery<H>; 4] = [
            |keys, i, message| keys[(i + 1) % 3].mac(message).as_bytes().to_vec(),
            |keys, i, message| keys[(i + 2) % 3].mac(message).as_bytes().to_vec(),
            |_, _, message| Hmac::<H>::mac(b"", message).as_bytes().to_vec(),
            |_, _, _| Vec::new(),
        ];
        for forge in forgeries {
            for count in [1, 2, 9, 64, 65, 130] {
                for place in [0, 1, 63, 64, 65, 127, 128, count - 1] {
                    if place < count {
                        check(count, |i| i == place, forge);
                        check(count, |i| i != place, forge);
                    }
                }
                check(count, |_| true, forge);
                check(count, |i| i % 2 == 1, forge);
            }
        }
    }
    test::<Md5>();
    test::<Sha256>();
    // An outside hash never fills a window.
    test::<AsOutside<Md5>>();
}

#[test]
fn rows_with_no_key_count_towards_the_reading_ahead() {
    let (key, read) = (Key::<Md5>::new(b"key"), Cell::new(0));
    let endless = (0..).map(|i| ((i == 3).then_some(&key), "message", &[0; 16]));
    let verdicts = verify_many(endless.inspect(|_| read.set(read.get() + 1)));
    for (i, verdict) in verdicts.take(200).enumerate() {
        assert_eq!(verdict, Err(if i == 3 { Error::Mismatch } else { Error::NoKey }));
        assert!(read.get() <= i + 64);
    }
}
