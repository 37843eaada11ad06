//! `mac_many` as an iterator. The crate's unit tests cover each back end and batch size.

use std::cell::Cell;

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
}

#[test]
fn an_endless_source_is_read_at_most_a_window_ahead() {
    let (key, data, read) = (key(), seeded_bytes(1, 200), Cell::new(0));
    let source = (0..).map(|i: usize| &data[..i % 200]).inspect(|_| read.set(read.get() + 1));
    for (i, tag) in key.mac_many(source).take(300).enumerate() {
        assert_eq!(tag, key.mac(&data[..i % 200]));
        assert!([i + 1, (i / 64 + 1) * 64].contains(&read.get()));
    }
}

#[test]
fn the_size_hint_follows_the_source() {
    let key = key();
    let mut tags = key.mac_many(&["x"; 70]);
    for left in (0..=70).rev() {
        assert_eq!(tags.size_hint(), (left, Some(left)));
        assert_eq!(tags.next().is_some(), left > 0);
    }
    let mut endless = key.mac_many(std::iter::repeat("x"));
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
