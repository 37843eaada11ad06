//! Many messages at once: an iterator that computes a window of tags at a time.

use core::iter::Fuse;

use crate::bytes::ByteArray;
use crate::hash::{Job, WINDOW};
use crate::{BlockHash, Key, Tag};

impl<H: BlockHash> Key<H> {
    /// Computes the tag of each message, several at a time, and gives them in input order.
    ///
    /// Messages are borrowed: pass `&messages`, or any iterator over references. To verify a batch:
    ///
    /// ```
    /// use rfc2104::{Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let messages = ["pay 10", "pay 20", "pay 30"];
    /// let mut received = messages.map(|message| key.mac(message.as_bytes()).into_bytes());
    /// received[1][0] ^= 1;
    ///
    /// // `zip` stops at the shorter side, and would pass over a message with no tag.
    /// assert_eq!(messages.len(), received.len());
    /// let verdicts = key.mac_many(&messages).zip(&received).map(|(tag, r)| tag.verify(r));
    /// assert!(verdicts.map(|verdict| verdict.is_ok()).eq([true, false, true]));
    /// ```
    ///
    /// # When it helps
    ///
    /// One hash leaves most of a CPU idle, and a batch fills it with other messages. The
    /// gain starts at a few messages and is whole at 64. It is largest for MD5 and RIPEMD,
    /// and smallest where the CPU has instructions for the hash. Lengths may differ.
    ///
    /// It does not help with one message, however long, or with a batch that is mostly one
    /// message. An outside [`BlockHash`], or a CPU with no vectors, gets a plain loop.
    ///
    /// The iterator reads up to 64 messages ahead, so a source that waits for input holds
    /// back the tags before it. The source may be empty or endless. Nothing is allocated,
    /// and dropping the iterator early leaves no keyed state or unread tag behind.
    ///
    /// # More cores
    ///
    /// The crate starts no threads. Share the key, and give each thread a chunk:
    ///
    /// ```
    /// use rfc2104::{Key, Sha256, Tag};
    ///
    /// let key = &Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let column: Vec<String> = (0..1000).map(|id| format!("customer {id}")).collect();
    /// let cores = std::thread::available_parallelism().map_or(1, usize::from);
    ///
    /// let tags: Vec<Tag<Sha256>> = std::thread::scope(|scope| {
    ///     let workers: Vec<_> = column
    ///         .chunks(column.len().div_ceil(cores).max(1))
    ///         .map(|chunk| scope.spawn(move || key.mac_many(chunk).collect::<Vec<_>>()))
    ///         .collect();
    ///     workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    /// });
    /// assert_eq!(tags[999], key.mac(b"customer 999"));
    /// ```
    #[inline]
    pub fn mac_many<'m, M, I>(&self, messages: I) -> impl Iterator<Item = Tag<H>>
    where
        I: IntoIterator<Item = &'m M>,
        M: AsRef<[u8]> + ?Sized + 'm,
    {
        mac_many(messages.into_iter().map(move |message| (self, message)))
    }
}

/// Computes the tag of each message under its own key, several at a time, and gives
/// them in input order. [`Key::mac_many`] says when that helps.
///
/// ```
/// use rfc2104::{Key, Sha1};
///
/// let (alice, bob) = (Key::<Sha1>::new(b"one key"), Key::<Sha1>::new(b"another"));
/// let tags: Vec<_> = rfc2104::mac_many([(&alice, "hello"), (&bob, "hi")]).collect();
/// assert_eq!(tags, [alice.mac(b"hello"), bob.mac(b"hi")]);
/// ```
#[inline]
pub fn mac_many<'k, 'm, H, M, I>(pairs: I) -> impl Iterator<Item = Tag<H>>
where
    H: BlockHash + 'k,
    I: IntoIterator<Item = (&'k Key<H>, &'m M)>,
    M: AsRef<[u8]> + ?Sized + 'm,
{
    Batch::<H, I::IntoIter> {
        source: pairs.into_iter().fuse(),
        window: Window::Unused,
        next: 0,
        len: 0,
    }
}

const SMALL_WINDOW: usize = 8;

struct Batch<H: BlockHash, I> {
    source: Fuse<I>,
    /// Tags `next..len` are waiting to be read.
    window: Window<H::Output>,
    next: usize,
    len: usize,
}

/// Room for tags. A small batch would spend longer on clearing the full size than it gains.
enum Window<T> {
    Unused,
    Small([T; SMALL_WINDOW]),
    Full([T; WINDOW]),
}

impl<T> Window<T> {
    fn tags(&mut self) -> &mut [T] {
        match self {
            Self::Unused => &mut [],
            Self::Small(tags) => tags,
            Self::Full(tags) => tags,
        }
    }
}

impl<'k, 'm, H, M, I> Batch<H, I>
where
    H: BlockHash + 'k,
    I: Iterator<Item = (&'k Key<H>, &'m M)>,
    M: AsRef<[u8]> + ?Sized + 'm,
{
    /// Computes the tags of `first` and of up to `N - 1` more pairs.
    #[inline(never)]
    fn refill<const N: usize>(
        &mut self,
        first: Job<'_, H>,
        mac_many: fn(&[Job<'_, H>], &mut [H::Output]),
    ) {
        let mut jobs: [Job<'_, H>; N] = [first; N];
        let mut len: usize = 1;
        for (job, (key, message)) in jobs[1..].iter_mut().zip(&mut self.source) {
            *job = (&key.states, message.as_ref());
            len += 1;
        }
        if self.window.tags().len() < N {
            if N == WINDOW {
                self.window = Window::Full([ByteArray::ZERO; WINDOW]);
            } else {
                self.window = Window::Small([ByteArray::ZERO; SMALL_WINDOW]);
            }
        }
        mac_many(&jobs[..len], &mut self.window.tags()[..len]);
        (self.next, self.len) = (0, len);
    }
}

impl<'k, 'm, H, M, I> Iterator for Batch<H, I>
where
    H: BlockHash + 'k,
    I: Iterator<Item = (&'k Key<H>, &'m M)>,
    M: AsRef<[u8]> + ?Sized + 'm,
{
    type Item = Tag<H>;

    #[inline]
    fn next(&mut self) -> Option<Tag<H>> {
        if self.next == self.len {
            let (key, message): (&Key<H>, &M) = self.source.next()?;
            let first: Job<'_, H> = (&key.states, message.as_ref());
            match (H::SHORTCUTS, self.source.size_hint().1) {
                (None, _) | (_, Some(0)) => return Some(key.mac(first.1)),
                (Some(shortcuts), Some(..SMALL_WINDOW)) => {
                    self.refill::<SMALL_WINDOW>(first, shortcuts.mac_many)
                }
                (Some(shortcuts), _) => self.refill::<WINDOW>(first, shortcuts.mac_many),
            }
        }
        self.next += 1;
        Some(Tag::new(self.window.tags()[self.next - 1]))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let waiting: usize = self.len - self.next;
        let (least, most): (usize, Option<usize>) = self.source.size_hint();
        (least.saturating_add(waiting), most.and_then(|most| most.checked_add(waiting)))
    }
}

impl<H: BlockHash, I> Drop for Batch<H, I> {
    #[inline]
    fn drop(&mut self) {
        // A debug build leaves secrets on the stack, and a move carries them into unused room.
        if cfg!(debug_assertions) {
            self.window = Window::Full([ByteArray::ZERO; WINDOW]);
        }
        let tags: &mut [H::Output] = self.window.tags();
        if !tags.is_empty() {
            tags.fill(ByteArray::ZERO);
            zeroize::optimization_barrier(tags);
        }
    }
}
