//! What `mac_many` and `verify_many` share: reading messages a window at a time, and computing a
//! window's tags.

use core::cell::Cell;
use core::iter::{Fuse, once};
use core::mem::replace;

use super::hash_pair::HashPair;
use super::key::Key;
use super::steps;
use crate::bytes::ByteArray;
use crate::hash::engine::{Engine, NestedBatch, Task};
use crate::hash::{BlockHash, WINDOW};
use crate::simd::ArrayVec;
use crate::wipe::StackWiper;

/// The caller's iterator, with an item for each message.
pub(super) struct Source<I> {
    items: Fuse<I>,
    /// Set while the caller's code runs, so that a panic there leaves it set for good. The items that
    /// were read ahead are then lost, and the next result would stand in an earlier message's place.
    has_ended: bool,
    /// A message that is shorter than this gets a single call, without asking whether a batch would
    /// help. The answer was no for an earlier message of at least its length, when more messages
    /// were left. Asking again for each message would add up to 7% to its time.
    single_below: usize,
}

impl<I: Iterator> Source<I> {
    #[inline]
    pub(super) fn new(items: I) -> Self {
        Self { items: items.fuse(), has_ended: false, single_below: 0 }
    }

    /// Returns the next item. The source then counts as ended until [`Self::finish_reading`].
    #[inline(always)]
    pub(super) fn start_reading(&mut self) -> Option<I::Item> {
        if replace(&mut self.has_ended, true) { None } else { self.items.next() }
    }

    /// Call this once all of the caller's code has run, including each item's `as_ref`.
    #[inline(always)]
    pub(super) fn finish_reading(&mut self) {
        self.has_ended = false;
    }

    /// Whether the message that was just read, which has the length `len`, should start a window.
    /// Filling one takes time too, so this guesses that all the messages left have that length.
    #[inline]
    pub(super) fn batch_would_help<H: BlockHash>(&mut self, len: usize) -> bool {
        if len < self.single_below {
            return false;
        }
        let count = self.items.size_hint().1.map_or(WINDOW, |rest| rest.saturating_add(1));
        let helps = H::rfc2104_batch_helps(count, len);
        if !helps {
            self.single_below = len.saturating_add(1);
        }
        helps
    }

    /// `first` and the items after it, as many as a window holds.
    #[inline(always)]
    pub(super) fn window_from(&mut self, first: I::Item) -> impl Iterator<Item = I::Item> {
        once(first).chain(&mut self.items).take(WINDOW)
    }

    /// The size hint of an iterator that has `waiting` results from items that it has read already.
    #[inline]
    pub(super) fn size_hint(&self, waiting: usize) -> (usize, Option<usize>) {
        let (least, most) = if self.has_ended { (0, Some(0)) } else { self.items.size_hint() };
        (least.saturating_add(waiting), most.and_then(|most| most.checked_add(waiting)))
    }
}

/// Up to [`WINDOW`] messages, each with the two hashes of its key.
pub(super) struct Window<'a, H> {
    inner: ArrayVec<&'a H, WINDOW>,
    outer: ArrayVec<&'a H, WINDOW>,
    messages: ArrayVec<&'a [u8], WINDOW>,
    bytes: usize,
}

impl<'a, H: BlockHash> Window<'a, H> {
    #[inline]
    pub(super) fn new() -> Self {
        Self { inner: ArrayVec::new(), outer: ArrayVec::new(), messages: ArrayVec::new(), bytes: 0 }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, key: &'a Key<H>, message: &'a [u8]) {
        self.inner.push(key.hashes()[0]);
        self.outer.push(key.hashes()[1]);
        self.messages.push(message);
        self.bytes = self.bytes.saturating_add(message.len());
    }

    /// Computes each message's tag into `room`, and returns that part of it. No other copy of a tag
    /// is left. The window must not be empty.
    #[inline(always)]
    pub(super) fn compute<'t>(
        &mut self,
        room: &'t mut ArrayVec<H::Output, WINDOW>,
    ) -> &'t [H::Output] {
        let len = self.messages.items().len();
        for _ in room.items().len()..len {
            room.push(ByteArray::ZERO);
        }
        let batch = &NestedBatch {
            messages: self.messages.items(),
            first: self.inner.items(),
            second: self.outer.items(),
        };
        let tags = &mut room.items()[..len];
        if !(H::rfc2104_batch_helps(len, self.bytes / len) && H::rfc2104_run_batch(batch, tags)) {
            let tags = Cell::from_mut(tags).as_slice_of_cells();
            H::rfc2104_run(&StackWiper::new(), &InTurn { batch, tags });
        }
        tags
    }
}

/// Computes a batch one message after another, in one frame. The tags are `Cell`s because a task
/// is passed by shared reference.
struct InTurn<'a, H: BlockHash> {
    batch: &'a NestedBatch<'a, H>,
    tags: &'a [Cell<H::Output>],
}

impl<H: BlockHash> Task<H> for InTurn<'_, H> {
    type Output = ();

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) {
        let NestedBatch { messages, first: inner, second: outer } = self.batch;
        for (i, tag) in self.tags.iter().enumerate() {
            tag.set(steps::finish(engine, [inner[i], outer[i]], messages[i])[0]);
        }
    }
}
