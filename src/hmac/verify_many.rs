//! Many checks at once: an iterator that compares a window of tags at a time, in a wiped frame.

use super::key::Key;
use super::window::{Source, Window};
use crate::error::Error;
use crate::hash::{BlockHash, WINDOW};
use crate::simd::ArrayVec;
use crate::tag::compare::{Differs, check_length};
use crate::wipe::wipe_stack_after;

impl<H: BlockHash> Key<H> {
    /// Checks each message against its received tag, several at a time, and gives what
    /// [`verify`](Self::verify) would give for each, in input order.
    ///
    /// ```
    /// use rfc2104::{Error, Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let mut packets = ["pay 10", "pay 20", "pay 30"]
    ///     .map(|message| (message, key.mac(message.as_bytes()).into_bytes()));
    /// packets[1].0 = "pay 99";
    ///
    /// let pairs = packets.iter().map(|(message, tag)| (message, tag));
    /// let verdicts: Vec<_> = key.verify_many(pairs).collect();
    /// assert_eq!(verdicts, [Ok(()), Err(Error::Mismatch), Ok(())]);
    /// ```
    ///
    /// - **It takes whole tags, as bytes.** Decode hex first:
    ///   `hex::decode(text.trim()).unwrap_or_default()` turns bad text into an empty tag, which is refused.
    ///   Truncated tags go [through `mac_many`](Key#checking-tags).
    /// - **Read every verdict,** since a message whose verdict is not read has not been checked. To
    ///   demand that all are right, write `.collect::<Result<(), _>>()?`.
    /// - **Take each message and its tag from one record,** and [never filter records](crate::verify_many).
    ///   A `zip` of two lists passes over the messages that have no tag.
    ///
    /// No right tag leaves the call or stays in memory, even if the iterator is dropped half-way.
    /// What [`mac_many`](Self::mac_many) says of borrowing, speed, reading ahead, panics and stack holds
    /// here too.
    ///
    /// # Errors
    /// Each item fails as [`Tag::verify`](crate::Tag::verify) does. The items after it still follow.
    #[inline]
    pub fn verify_many<'m, 't, M, T, I>(
        &self,
        pairs: impl IntoIterator<IntoIter = I>,
    ) -> impl Iterator<Item = Result<(), Error>>
    where
        I: Iterator<Item = (&'m M, &'t T)>,
        M: AsRef<[u8]> + ?Sized + 'm,
        T: AsRef<[u8]> + ?Sized + 't,
    {
        verify_many(pairs.into_iter().map(move |(message, received)| (self, message, received)))
    }
}

/// Checks each message against its received tag under its own key, several at a time, and gives the
/// verdicts in input order. [`Key::verify_many`] has the details.
///
/// The key is a `&Key` or an `Option<&Key>`. A row with `None` gets [`Error::NoKey`].
///
/// **Never filter the rows,** or a skipped row gets the next row's verdict. Pass `None` for a missing
/// key, and an empty tag for a missing tag.
///
/// ```
/// # use rfc2104::*;
/// # struct Row { sender: &'static str, body: &'static str, tag: [u8; 32] }
/// # let keys = std::collections::HashMap::from([("alice", Key::<Sha256>::new(b"secret"))]);
/// # let tag = keys["alice"].mac(b"pay 10").into_bytes();
/// # let rows = ["mallory", "alice"].map(|sender| Row { sender, body: "pay 10", tag });
/// let verdicts = verify_many(rows.iter().map(|row| (keys.get(row.sender), row.body, &row.tag)));
/// for (row, verdict) in rows.iter().zip(verdicts) {
///     println!("{}: {verdict:?}", row.sender);
/// #   assert_eq!(verdict, if row.sender == "alice" { Ok(()) } else { Err(Error::NoKey) });
/// }
/// ```
///
/// In a map of `Arc<Key<H>>`, the lookup is `keys.get(row.sender).map(Arc::as_ref)`.
#[inline]
pub fn verify_many<'k, 'm, 't, H, M, T, K>(
    triples: impl IntoIterator<IntoIter = impl Iterator<Item = (K, &'m M, &'t T)>>,
) -> impl Iterator<Item = Result<(), Error>>
where
    H: BlockHash + 'k,
    M: AsRef<[u8]> + ?Sized + 'm,
    T: AsRef<[u8]> + ?Sized + 't,
    K: Into<Option<&'k Key<H>>>,
{
    let rows = triples.into_iter().map(|(key, message, received)| (key.into(), message, received));
    let source = Source::new(rows);
    Verdicts { source, received: ArrayVec::new(), differs: ArrayVec::new(), next: 0, len: 0 }
}

/// The iterator that [`verify_many`] returns. It holds no secret, so it needs no wipe.
struct Verdicts<'t, I> {
    source: Source<I>,
    /// Each row's received tag, or `None` if the row has no key.
    received: ArrayVec<Option<&'t [u8]>, WINDOW>,
    /// Whether each row is refused. Pairing this with `received` would add padding, which could carry
    /// a piece of a right tag out of the wiped frame.
    differs: ArrayVec<Differs, WINDOW>,
    /// Verdicts `next..len` are waiting to be read.
    next: usize,
    len: usize,
}

impl<'k, 'm, 't, H, M, T, I> Verdicts<'t, I>
where
    H: BlockHash + 'k,
    I: Iterator<Item = (Option<&'k Key<H>>, &'m M, &'t T)>,
    M: AsRef<[u8]> + ?Sized + 'm,
    T: AsRef<[u8]> + ?Sized + 't,
{
    /// Checks `first`, which must have a key, and the rows after it, as many as a window holds. All of
    /// the caller's code, which may panic, has run before the first tag exists.
    #[inline(never)]
    fn refill(&mut self, first: I::Item) {
        let mut window = Window::new();
        self.received.clear();
        self.differs.clear();
        (self.next, self.len) = (0, 0);
        for (key, message, received) in self.source.window_from(first) {
            if let Some(key) = key {
                window.push(key, message.as_ref());
            }
            self.received.push(key.map(|_| received.as_ref()));
        }
        compare(&mut window, self.received.items(), &mut self.differs);
        self.len = self.differs.items().len();
    }
}

/// Computes the tags of `window`, which has a message for each `Some` in `received`. Adds to `differs`
/// whether each row is refused.
#[inline]
fn compare<H: BlockHash>(
    window: &mut Window<'_, H>,
    received: &[Option<&[u8]>],
    differs: &mut ArrayVec<Differs, WINDOW>,
) {
    wipe_stack_after!({
        let mut room = ArrayVec::new();
        let mut tags = window.compute(&mut room).iter();
        for &received in received {
            differs.push(match (received, received.and_then(|_| tags.next())) {
                // Comparing a shorter tag would keep in memory whether it is a prefix of the right one.
                (Some(received), Some(tag)) if received.len() == size_of::<H::Output>() => {
                    Differs::between(tag.as_ref(), received)
                }
                _ => Differs::unless_zero(1),
            });
        }
    });
}

impl<'k, 'm, 't, H, M, T, I> Iterator for Verdicts<'t, I>
where
    H: BlockHash + 'k,
    I: Iterator<Item = (Option<&'k Key<H>>, &'m M, &'t T)>,
    M: AsRef<[u8]> + ?Sized + 'm,
    T: AsRef<[u8]> + ?Sized + 't,
{
    type Item = Result<(), Error>;

    #[inline]
    fn next(&mut self) -> Option<Result<(), Error>> {
        if self.next == self.len {
            let (key, message, received) = self.source.start_reading()?;
            let Some(key) = key else {
                self.source.finish_reading();
                return Some(Err(Error::NoKey));
            };
            let data = message.as_ref();
            if !self.source.batch_would_help::<H>(data.len()) {
                let received = received.as_ref();
                self.source.finish_reading();
                return Some(key.verify(data, received));
            }
            self.refill((Some(key), message, received));
            self.source.finish_reading();
        }
        let (received, differs) =
            (self.received.items()[self.next], self.differs.items()[self.next]);
        self.next += 1;
        let Some(received) = received else { return Some(Err(Error::NoKey)) };
        Some(check_length(size_of::<H::Output>(), received).and_then(|()| differs.verdict()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.source.size_hint(self.len - self.next)
    }
}
