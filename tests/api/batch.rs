//! `mac_many` and `verify_many` as iterators. The crate's unit tests cover each back end and batch size.

use std::cell::Cell;
use std::fmt::Debug;
use std::iter::repeat;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use crate::common::{AsOutside, TestedHash, for_each_hash, seeded_bytes};
use rfc2104::*;

fn key() -> Key<Sha1> {
    Key::new(b"key")
}

#[test]
fn takes_anything_that_lends_bytes() {
    let (key, expected) = (key(), [key().mac(b"a"), key().mac(b"b")]);
    assert!(key.mac_many(&["a", "b"]).eq(expected.clone()));
    assert!(key.mac_many(["a", "b"]).eq(expected.clone()));
    assert!(key.mac_many(&[*b"a", *b"b"]).eq(expected.clone()));
    assert!(key.mac_many(&vec![vec![b'a'], vec![b'b']]).eq(expected.clone()));
    assert!(key.mac_many(b"ab".chunks(1)).eq(expected.clone()));
    assert!(key.mac_many("a\nb".lines()).eq(expected));
    assert_eq!(key.mac_many("".lines()).next(), None);

    let tag = key.mac(b"a").into_bytes();
    let verdicts = [Ok(()), Err(Error::Mismatch)];
    assert!(key.verify_many([("a", &tag), ("b", &tag)]).eq(verdicts));
    assert!(key.verify_many(b"ab".chunks(1).zip(&vec![tag.to_vec(); 2])).eq(verdicts));
    assert!(verify_many([(&key, b"a", &tag[..]), (&Key::new(b""), b"a", &tag[..])]).eq(verdicts));
    assert_eq!(key.verify_many("".lines().zip([&tag])).next(), None);
}

#[test]
fn an_endless_source_is_read_at_most_a_window_ahead() {
    let (key, data, read) = (key(), seeded_bytes(1, 200), Cell::new(0));
    let source = (0..).map(|i: usize| &data[..i % 200]).inspect(|_| read.set(read.get() + 1));
    for (i, tag) in key.mac_many(source.clone()).take(300).enumerate() {
        assert_eq!(tag, key.mac(&data[..i % 200]));
        assert!([i + 1, (i / 64 + 1) * 64].contains(&read.get()));
    }

    let tag = key.mac(&data[..7]).into_bytes();
    read.set(0);
    for (i, verdict) in key.verify_many(source.zip(repeat(&tag))).take(300).enumerate() {
        assert_eq!(verdict.is_ok(), i % 200 == 7);
        assert!([i + 1, (i / 64 + 1) * 64].contains(&read.get()));
    }
}

#[test]
fn the_size_hint_follows_the_source() {
    let key = key();
    let mut tags = key.mac_many(&["x"; 70]);
    let mut verdicts = key.verify_many([("x", "wrong"); 70]);
    for left in (0..=70).rev() {
        assert_eq!([tags.size_hint(), verdicts.size_hint()], [(left, Some(left)); 2]);
        assert_eq!([tags.next().is_some(), verdicts.next().is_some()], [left > 0; 2]);
    }
    let mut endless = key.mac_many(repeat("x"));
    endless.next();
    assert_eq!(endless.size_hint(), (usize::MAX, None));
}

/// Gives 200 messages while claiming to have only a few, and starts again after `None`.
struct Liar<'a>(std::slice::Chunks<'a, u8>, &'a [u8]);

impl<'a> Iterator for Liar<'a> {
    type Item = &'a [u8];

    fn next(&mut self) -> Option<&'a [u8]> {
        self.0.next().or_else(|| {
            self.0 = self.1.chunks(5);
            None
        })
    }
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.0.len() % 11))
    }
}

#[test]
fn a_source_that_misleads_loses_no_message() {
    let (key, data) = (key(), seeded_bytes(2, 1000));
    assert!(
        key.mac_many(Liar(data.chunks(5), &data))
            .eq(data.chunks(5).map(|message| key.mac(message)))
    );
    let tag = key.mac(&data[995..]).into_bytes();
    let verdicts = key.verify_many(Liar(data.chunks(5), &data).zip(repeat(&tag)));
    assert!(verdicts.map(|verdict| verdict.is_ok()).eq((0..200).map(|i| i == 199)));
}

#[test]
fn one_long_message_among_short_ones_and_an_outside_hash() {
    fn test<H: TestedHash>() {
        let data = seeded_bytes(3, 30_000);
        let messages: Vec<&[u8]> =
            (0..40).map(|i| &data[i..][..if i == 17 { 29_000 } else { 5 * i }]).collect();
        let (built_in, outside) = (Key::<H>::new(b"key"), Key::<AsOutside<H>>::new(b"key"));
        let expected: Vec<_> =
            messages.iter().map(|message| built_in.mac(message).into_bytes()).collect();
        assert_eq!(built_in.mac_many(&messages).map(Tag::into_bytes).collect::<Vec<_>>(), expected);
        assert_eq!(outside.mac_many(&messages).map(Tag::into_bytes).collect::<Vec<_>>(), expected);
    }
    for_each_hash!(test);
}

#[test]
fn each_verdict_is_that_of_a_single_check() {
    fn check<H: BlockHash>() {
        let (key, data, l) = (Key::<H>::new(b"key"), seeded_bytes(4, 300), H::OUTPUT_SIZE);
        let case = |i: usize| {
            let mut tag = key.mac(&data[i..]).as_bytes().to_vec();
            match i % 7 {
                0 => tag[i % l] ^= 1 << (i % 8),
                1 => tag.truncate(i % l),
                2 => tag.push(0),
                _ => {}
            }
            (&data[i..], tag)
        };
        let cases: Vec<_> = (0..140).map(case).collect();
        let singles: Vec<_> = cases.iter().map(|(message, tag)| key.verify(message, tag)).collect();
        assert_eq!(singles.iter().filter(|verdict| verdict.is_ok()).count(), 80);
        for count in [1, 4, 63, 64, 65, 140] {
            let pairs = cases[..count].iter().map(|(message, tag)| (message, tag));
            assert_eq!(key.verify_many(pairs).collect::<Vec<_>>(), singles[..count]);
        }
    }
    fn test<H: TestedHash>() {
        check::<H>();
        check::<AsOutside<H>>();
    }
    for_each_hash!(test);
}

/// Bytes that cannot be lent if they are `None`, like a field of a packet that is too short.
struct Field<'a>(Option<&'a [u8]>);

impl AsRef<[u8]> for Field<'_> {
    fn as_ref(&self) -> &[u8] {
        self.0.unwrap_or_else(|| resume_unwind(Box::new(())))
    }
}

/// A key whose conversion panics if it is `None`.
struct Lookup<'a, H: BlockHash>(Option<&'a Key<H>>);

impl<'a, H: BlockHash> From<Lookup<'a, H>> for Option<&'a Key<H>> {
    fn from(lookup: Lookup<'a, H>) -> Self {
        lookup.0.or_else(|| resume_unwind(Box::new(())))
    }
}

/// Catches the panic that `batch` meets at the message `bad`. The items before it must be those of
/// `expected`, and none may follow it.
fn assert_ends_at_the_panic<T: PartialEq + Debug>(
    mut batch: impl Iterator<Item = T>,
    expected: &[T],
    bad: usize,
) {
    let mut place = 0;
    while let Ok(item) = catch_unwind(AssertUnwindSafe(|| batch.next())) {
        assert_eq!(item.as_ref(), Some(&expected[place]));
        place += 1;
    }
    assert!(place == bad || place == bad / 64 * 64, "message {bad} panicked in place {place}");
    for _ in 0..2 {
        assert_eq!((batch.size_hint(), batch.next()), ((0, Some(0)), None));
    }
}

#[test]
fn a_batch_ends_where_the_callers_code_panics() {
    fn test<H: BlockHash>() {
        let (key, data) = (Key::<H>::new(b"key"), seeded_bytes(5, 200));
        let tags: Vec<_> = (0..200).map(|i| key.mac(&data[i..])).collect();
        // Message 1 is forged, with the tag of message 0.
        let received = |i: usize| tags[if i == 1 { 0 } else { i }].as_bytes();
        let verdicts: Vec<_> = (0..200).map(|i| key.verify(&data[i..], received(i))).collect();
        for (count, bad) in [(2, 0), (20, 0), (20, 5), (200, 63), (200, 64), (200, 70)] {
            for culprit in ["iterator", "message", "tag"] {
                let field = |i, name, bytes| Field(((i, name) != (bad, culprit)).then_some(bytes));
                let rows: Vec<_> = (0..count)
                    .map(|i| (field(i, "message", &data[i..]), field(i, "tag", received(i))))
                    .collect();
                let pairs = rows.iter().enumerate().map(|(i, (message, tag))| {
                    field(i, "iterator", &[]).as_ref();
                    (message, tag)
                });
                assert_ends_at_the_panic(key.verify_many(pairs.clone()), &verdicts, bad);
                if culprit != "tag" {
                    assert_ends_at_the_panic(key.mac_many(pairs.map(|pair| pair.0)), &tags, bad);
                }
            }
            let triples =
                (0..count).map(|i| (Lookup((i != bad).then_some(&key)), &data[i..], received(i)));
            assert_ends_at_the_panic(verify_many(triples), &verdicts, bad);
        }
    }
    test::<Md5>();
    test::<Sha256>();
    // An outside hash never reads ahead.
    test::<AsOutside<Md5>>();
}
