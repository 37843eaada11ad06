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
    /// **Read every verdict,** since a message whose verdict is not read has not been checked. To
    /// demand that all are right, write `.collect::<Result<(), _>>()?`. If you `zip` the messages
    /// with their tags, first compare their numbers: `zip` passes over a message that has no tag.
    ///
    /// No right tag leaves the call or stays in memory, even if the iterator is dropped half-way.
    /// What [`mac_many`](Self::mac_many) says of speed, reading ahead and stack holds here too.
    ///
    /// # Errors
    /// Each item fails as [`Tag::verify`](crate::Tag::verify) does. The items after it still follow.
    #[inline]
    pub fn verify_many<'m, 't, M, T, I>(&self, pairs: I) -> impl Iterator<Item = Result<(), Error>>
    where
        I: IntoIterator<Item = (&'m M, &'t T)>,
        M: AsRef<[u8]> + ?Sized + 'm,
        T: AsRef<[u8]> + ?Sized + 't,
    {
        verify_many(WithKey { key: self, pairs: pairs.into_iter() })
    }
}

/// Checks each message against its received tag under its own key, several at a time, and gives the
/// verdicts in input order. [`Key::verify_many`] has the details.
///
/// ```
/// use rfc2104::{Error, Key, Sha1};
///
/// let (alice, bob) = (Key::<Sha1>::new(b"one key"), Key::<Sha1>::new(b"another"));
/// let tag = alice.mac(b"hello").into_bytes();
/// let verdicts = rfc2104::verify_many([(&alice, "hello", &tag), (&bob, "hello", &tag)]);
/// assert!(verdicts.eq([Ok(()), Err(Error::Mismatch)]));
/// ```
#[inline]
pub fn verify_many<'k, 'm, 't, H, M, T, I>(triples: I) -> impl Iterator<Item = Result<(), Error>>
where
    H: BlockHash + 'k,
    I: IntoIterator<Item = (&'k Key<H>, &'m M, &'t T)>,
    M: AsRef<[u8]> + ?Sized + 'm,
    T: AsRef<[u8]> + ?Sized + 't,
{
    let source = Source::new(triples.into_iter());
    Verdicts { source, received: ArrayVec::new(), differs: ArrayVec::new(), next: 0, len: 0 }
}

/// Puts one key before each pair. With `map` and a closure, the compiler could not prove that a
/// future which holds the iterator is `Send`.
struct WithKey<K, I> {
    key: K,
    pairs: I,
}

impl<K: Copy, M, T, I: Iterator<Item = (M, T)>> Iterator for WithKey<K, I> {
    type Item = (K, M, T);

    #[inline]
    fn next(&mut self) -> Option<(K, M, T)> {
        self.pairs.next().map(|(message, received)| (self.key, message, received))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.pairs.size_hint()
    }
}

/// The iterator that [`verify_many`] returns. It holds no secret, so it needs no wipe.
struct Verdicts<'t, I> {
    source: Source<I>,
    /// The window's received tags, and whether each differs from the right one. One list of pairs
    /// would have padding, which could carry a piece of a right tag out of the wiped frame.
    received: ArrayVec<&'t [u8], WINDOW>,
    differs: ArrayVec<Differs, WINDOW>,
    /// Verdicts `next..len` are waiting to be read.
    next: usize,
    len: usize,
}

impl<'k, 'm, 't, H, M, T, I> Verdicts<'t, I>
where
    H: BlockHash + 'k,
    I: Iterator<Item = (&'k Key<H>, &'m M, &'t T)>,
    M: AsRef<[u8]> + ?Sized + 'm,
    T: AsRef<[u8]> + ?Sized + 't,
{
    /// Checks `first` and the triples after it, as many as a window holds. All of the caller's code,
    /// which may panic, has run before the first tag exists.
    #[inline(never)]
    fn refill(&mut self, first: I::Item) {
        let mut window = Window::new();
        self.received.clear();
        self.differs.clear();
        (self.next, self.len) = (0, 0);
        for (key, message, received) in self.source.window_from(first) {
            window.push(key, message.as_ref());
            self.received.push(received.as_ref());
        }
        compare(&mut window, self.received.items(), &mut self.differs);
        self.len = self.differs.items().len();
    }
}

/// Computes the tags of `window`, and adds to `differs` whether each differs from its received tag.
#[inline]
fn compare<H: BlockHash>(
    window: &mut Window<'_, H>,
    received: &[&[u8]],
    differs: &mut ArrayVec<Differs, WINDOW>,
) {
    wipe_stack_after!({
        let mut room = ArrayVec::new();
        for (tag, received) in window.compute(&mut room).iter().zip(received) {
            // Comparing a shorter tag would keep in memory whether it is a prefix of the right one.
            differs.push(match received.len() == size_of::<H::Output>() {
                true => Differs::between(tag.as_ref(), received),
                false => Differs::unless_zero(1),
            });
        }
    });
}

impl<'k, 'm, 't, H, M, T, I> Iterator for Verdicts<'t, I>
where
    H: BlockHash + 'k,
    I: Iterator<Item = (&'k Key<H>, &'m M, &'t T)>,
    M: AsRef<[u8]> + ?Sized + 'm,
    T: AsRef<[u8]> + ?Sized + 't,
{
    type Item = Result<(), Error>;

    #[inline]
    fn next(&mut self) -> Option<Result<(), Error>> {
        if self.next == self.len {
            let (key, message, received) = self.source.items.next()?;
            let data = message.as_ref();
            if !self.source.batch_would_help::<H>(data.len()) {
                return Some(key.verify(data, received.as_ref()));
            }
            self.refill((key, message, received));
        }
        let (received, differs) =
            (self.received.items()[self.next], self.differs.items()[self.next]);
        self.next += 1;
        Some(check_length(size_of::<H::Output>(), received).and_then(|()| differs.verdict()))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.source.size_hint(self.len - self.next)
    }
}
