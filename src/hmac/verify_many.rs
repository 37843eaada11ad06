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
    /// - **It takes whole tags, as bytes,** and refuses every tag that is in hex or truncated. Check
    ///   those [through `mac_many`](Key#checking-tags).
    /// - **Read every verdict,** since a message whose verdict is not read has not been checked. To
    ///   demand that all are right, write `.collect::<Result<(), _>>()?`.
    /// - **Take each message and its tag from one record.** A `zip` of two lists passes over the
    ///   messages that have no tag. To leave records out, see [the function](crate::verify_many).
    /// - **Messages and tags are borrowed,** so lines that are read from a file must be collected
    ///   first, in chunks of 64 or more.
    ///
    /// No right tag leaves the call or stays in memory, even if the iterator is dropped half-way.
    /// What [`mac_many`](Self::mac_many) says of speed, reading ahead, panics and stack holds here too.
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
/// **Refuse a row whose key is unknown before the batch,** and pair the verdicts with the rows that
/// are left. If a `filter_map` skips that row and all rows are zipped with the verdicts, it gets the
/// next row's `Ok`. A stand-in key is no cure, since anyone who knows that key can sign with it.
///
/// ```
/// use std::collections::HashMap;
///
/// use rfc2104::{Key, Sha256};
///
/// struct Row {
///     sender: &'static str,
///     body: &'static str,
///     tag: [u8; 32],
/// }
///
/// let keys = HashMap::from([
///     ("alice", Key::<Sha256>::new(b"32 random bytes in real programs")),
///     ("bob", Key::<Sha256>::new(b"and 32 other random bytes for it")),
/// ]);
/// let tag = keys["alice"].mac(b"pay 10").into_bytes();
/// let rows = ["mallory", "alice", "bob"].map(|sender| Row { sender, body: "pay 10", tag });
///
/// let (mut known, mut accepted, mut refused) = (Vec::new(), Vec::new(), Vec::new());
/// for row in &rows {
///     match keys.get(row.sender) {
///         Some(key) => known.push((key, row)),
///         None => refused.push(row.sender),
///     }
/// }
/// let verdicts = rfc2104::verify_many(known.iter().map(|&(key, row)| (key, row.body, &row.tag)));
/// for ((_, row), verdict) in known.iter().zip(verdicts) {
///     match verdict {
///         Ok(()) => accepted.push(row.sender),
///         Err(_) => refused.push(row.sender),
///     }
/// }
/// assert_eq!(accepted, ["alice"]);
/// assert_eq!(refused, ["mallory", "bob"]);
/// ```
#[inline]
pub fn verify_many<'k, 'm, 't, H, M, T, I>(
    triples: impl IntoIterator<IntoIter = I>,
) -> impl Iterator<Item = Result<(), Error>>
where
    H: BlockHash + 'k,
    I: Iterator<Item = (&'k Key<H>, &'m M, &'t T)>,
    M: AsRef<[u8]> + ?Sized + 'm,
    T: AsRef<[u8]> + ?Sized + 't,
{
    let source = Source::new(triples.into_iter());
    Verdicts { source, received: ArrayVec::new(), differs: ArrayVec::new(), next: 0, len: 0 }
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
            let (key, message, received) = self.source.start_reading()?;
            let data = message.as_ref();
            if !self.source.batch_would_help::<H>(data.len()) {
                let received = received.as_ref();
                self.source.finish_reading();
                return Some(key.verify(data, received));
            }
            self.refill((key, message, received));
            self.source.finish_reading();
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
