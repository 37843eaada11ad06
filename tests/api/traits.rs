//! The standard traits of the public types, and what works with no trait of ours in scope.

use std::collections::HashMap;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use rfc2104::{Error, Hmac, Key, Sha1, Tag, TruncatedTag, dynamic};

#[test]
fn sizes_and_plain_hashes_need_no_trait_in_scope() {
    assert_eq!((Sha1::BLOCK_SIZE, Sha1::OUTPUT_SIZE), (64, 20));
    assert_eq!(Sha1::digest(b"abc"), hex_literal::hex!("a9993e364706816aba3e25717850c26c9cd0d89d"));

    let mut hash = Sha1::new();
    hash.update(b"abc");
    assert_eq!(hash.finalize(), Sha1::digest(b"abc"));
}

/// This closure never runs. It fails to compile if a public type loses one of these traits.
const _: fn() = || {
    fn wiped<T: zeroize::ZeroizeOnDrop>() {}
    wiped::<(Key<Sha1>, Hmac<Sha1>, dynamic::Key, dynamic::Hmac)>();
    wiped::<(Tag<Sha1>, TruncatedTag<Sha1>, dynamic::Tag)>();

    fn shareable<T: Clone + Send + Sync + Unpin + std::panic::RefUnwindSafe + 'static>() {}
    shareable::<(Sha1, Key<Sha1>, Hmac<Sha1>, Tag<Sha1>, TruncatedTag<Sha1>, Error)>();
    shareable::<(dynamic::Key, dynamic::Hmac, dynamic::Tag, dynamic::Algorithm)>();
};

/// Runs a future that never waits, under the bounds that a multi-threaded runtime's `spawn` sets.
fn spawn<T>(future: impl Future<Output = T> + Send + 'static) -> Poll<T> {
    std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop()))
}

#[test]
fn every_type_and_iterator_crosses_an_await() {
    let task = async {
        let (key, rows) = (Key::<Sha1>::new(b"key"), vec![b"one".to_vec(), b"two".to_vec()]);
        let dynamic = dynamic::Key::new(dynamic::Algorithm::SHA1, b"key");
        let held = (
            (Sha1::new(), key.start(), key.mac(b""), key.export_state()),
            [key.mac(b"").truncate(96), key.mac(b"").truncate(1)],
            (dynamic.algorithm(), dynamic.start(), dynamic.mac(b"")),
        );
        #[cfg(feature = "digest")]
        let _also_held = (
            <rfc2104::AsMac<Sha1> as hmac::KeyInit>::new_from_slice(b"key"),
            Hmac::<rfc2104::FromDigest<sm3::Sm3>>::new(b"key"),
        );

        let mut sent = Vec::new();
        for tag in key.mac_many(&rows) {
            sent.push(async { tag }.await);
        }
        for tag in key.mac_many("one\ntwo".lines()) {
            sent.push(async { tag }.await);
        }
        for tag in rfc2104::mac_many(std::iter::repeat(&key).zip(&rows)) {
            sent.push(async { tag }.await);
        }
        let tags: Vec<_> = key.mac_many(&rows).map(Tag::into_bytes).collect();
        for verdict in key.verify_many(rows.iter().zip(&tags)) {
            assert_eq!(async { verdict }.await, Ok(()));
        }
        for verdict in key.verify_many("one\ntwo".lines().zip(&tags)) {
            assert_eq!(async { verdict }.await, Ok(()));
        }
        for verdict in rfc2104::verify_many([(&key, &rows[0], &tags[0])]) {
            assert_eq!(async { verdict }.await, Ok(()));
        }
        drop(held);
        sent
    };
    let expected = [b"one", b"two"].repeat(3).into_iter().map(|row| Hmac::mac(b"key", row));
    assert_eq!(spawn(task), Poll::Ready(expected.collect()));
}

/// If the batch's type named `IntoIterator::IntoIter`, this would fail to compile, with "implementation of
/// `FnOnce` is not general enough".
#[test]
fn a_batch_whose_source_has_a_closure_crosses_an_await() {
    struct Row {
        body: String,
        tag: [u8; 20],
    }
    let tag = Hmac::<Sha1>::mac(b"key", b"one");
    let rows = [Row { body: "one".into(), tag: tag.clone().into_bytes() }];
    let task = async move {
        let key = Key::<Sha1>::new(b"key");
        let (mut tags, mut verdicts) = (Vec::new(), Vec::new());
        for tag in key.mac_many(rows.iter().map(|row| &row.body)) {
            tags.push(async { tag }.await);
        }
        for tag in rfc2104::mac_many(rows.iter().map(|row| (&key, &row.body))) {
            tags.push(async { tag }.await);
        }
        for verdict in key.verify_many(rows.iter().map(|row| (&row.body, &row.tag))) {
            verdicts.push(async { verdict }.await);
        }
        for verdict in rfc2104::verify_many(rows.iter().map(|row| (&key, &row.body, &row.tag))) {
            verdicts.push(async { verdict }.await);
        }
        let keys = HashMap::from([("one".to_owned(), Arc::new(key))]);
        let triples =
            rows.iter().map(|row| (keys.get(&row.body).map(Arc::as_ref), &row.body, &row.tag));
        for (_, verdict) in rows.iter().zip(rfc2104::verify_many(triples)) {
            verdicts.push(async { verdict }.await);
        }
        (tags, verdicts)
    };
    assert_eq!(spawn(task), Poll::Ready((vec![tag; 2], vec![Ok(()); 3])));
}
