//! Many tags at once: an iterator that computes a window of tags at a time.

use super::key::Key;
use super::window::{Source, Window};
use crate::bytes::ByteArray;
use crate::hash::{BlockHash, WINDOW};
use crate::simd::ArrayVec;
use crate::tag::Tag;

impl<H: BlockHash> Key<H> {
    /// Computes the tag of each message, several at a time, and gives them in input order.
    ///
    /// Messages are borrowed: pass `&messages`, or any iterator over references. So lines that are read
    /// from a file must be collected first, in chunks of 64 or more.
    ///
    /// ```
    /// use rfc2104::{Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let tags: Vec<_> = key.mac_many(&["pay 10", "pay 20", "pay 30"]).collect();
    /// assert_eq!(tags[1], key.mac(b"pay 20"));
    /// ```
    ///
    /// # Checking tags
    ///
    /// **For whole tags, call [`verify_many`](Self::verify_many),** after decoding any hex. That call leaves
    /// no right tag in memory, while `mac_many` moves each tag, which can leave a copy on the stack.
    /// To check truncated tags, keep each with its message, and go through the same list twice:
    ///
    /// ```
    /// use rfc2104::{Key, Sha1};
    ///
    /// let key = Key::<Sha1>::new(&[0x0c; 20]);
    /// let rows = [("Test With Truncation", "4c1a03424b55e07fe7f27be1")];
    ///
    /// let tags = key.mac_many(rows.iter().map(|(message, _)| message));
    /// for ((_, received), tag) in rows.iter().zip(tags) {
    ///     tag.truncate(96)?.verify_hex(received)?;
    /// }
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    ///
    /// # When it helps
    ///
    /// One hash leaves most of a CPU idle, and a batch fills it with other messages. The gain grows
    /// up to 64 messages, and is largest for MD5 and RIPEMD, where it starts at about three. Where the
    /// CPU has instructions for the hash, messages that fit one block gain only from 10 at a time, or
    /// from up to 40 with SHA-1. Longer messages need fewer. Lengths may differ.
    ///
    /// Where a batch would not help, the iterator makes single calls, and adds some time to each.
    /// That is so for too few messages, for an outside [`BlockHash`], and on a CPU with no vectors. A
    /// single message gains nothing however long it is. `docs/performance.md`, in the source, has figures.
    ///
    /// # Reading ahead
    ///
    /// The iterator reads up to 64 messages ahead, so a source that waits for input holds
    /// back the tags before it. The source may be empty or endless.
    /// Dropping the iterator early leaves no keyed state or unread tag behind.
    ///
    /// If your iterator or `AsRef` panics and you catch the panic, the batch has ended. The messages
    /// that were read ahead get no item, and neither do those after them.
    ///
    /// # Stack
    ///
    /// It needs up to 32 KiB of stack in a release build, so a thread of 16 KiB is too small,
    /// and up to 128 KiB in a debug build. On Windows, give a thread 32 KiB more than that.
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
    pub fn mac_many<'m, M, I>(
        &self,
        messages: impl IntoIterator<IntoIter = I>,
    ) -> impl Iterator<Item = Tag<H>>
    where
        I: Iterator<Item = &'m M>,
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
pub fn mac_many<'k, 'm, H, M, I>(
    pairs: impl IntoIterator<IntoIter = I>,
) -> impl Iterator<Item = Tag<H>>
where
    H: BlockHash + 'k,
    I: Iterator<Item = (&'k Key<H>, &'m M)>,
    M: AsRef<[u8]> + ?Sized + 'm,
{
    // All four batch calls are generic over the iterator itself. With `I: IntoIterator`, the batch would hold
    // an `I::IntoIter`, which the compiler cannot prove `Send` in a future if the source has a closure.
    let source = Source::new(pairs.into_iter());
    Batch::<H, I> { source, tags: ArrayVec::new(), next: 0, len: 0 }
}

/// The iterator that [`mac_many`] returns.
struct Batch<H: BlockHash, I> {
    source: Source<I>,
    /// Tags `next..len` are waiting to be read.
    tags: ArrayVec<H::Output, WINDOW>,
    next: usize,
    len: usize,
}

impl<'k, 'm, H, M, I> Batch<H, I>
where
    H: BlockHash + 'k,
    I: Iterator<Item = (&'k Key<H>, &'m M)>,
    M: AsRef<[u8]> + ?Sized + 'm,
{
    /// Computes the tags of `first` and of the pairs after it, as many as a window holds.
    #[inline(never)]
    fn refill(&mut self, first: (&'k Key<H>, &'m M)) {
        let mut window = Window::new();
        for (key, message) in self.source.window_from(first) {
            window.push(key, message.as_ref());
        }
        (self.next, self.len) = (0, window.compute(&mut self.tags).len());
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
        let mut single = None;
        if self.next == self.len {
            let (key, message) = self.source.start_reading()?;
            let data = message.as_ref();
            if self.source.batch_would_help::<H>(data.len()) {
                self.refill((key, message));
            } else {
                single = Some((key, data));
            }
            self.source.finish_reading();
        }
        // With one `Some` around both arms, they build the tag in one place, which saves a copy.
        Some(match single {
            Some((key, data)) => key.mac(data),
            None => {
                self.next += 1;
                Tag::new(self.tags.items()[self.next - 1])
            }
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.source.size_hint(self.len - self.next)
    }
}

impl<H: BlockHash, I> Drop for Batch<H, I> {
    #[inline]
    fn drop(&mut self) {
        let tags = self.tags.items();
        if !tags.is_empty() {
            tags.fill(ByteArray::ZERO);
            zeroize::optimization_barrier(tags);
        }
    }
}
