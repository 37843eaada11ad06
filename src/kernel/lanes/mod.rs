//! Kernels that advance several messages at once, one in each lane.

#![allow(dead_code, reason = "each architecture builds only some kinds of lane kernel")]

mod compress;
#[cfg(test)]
mod tests;
pub(super) mod vector;

use super::cpu::{self, Features};
use super::{Block, Compression, Isa, Kernel, Kernels, State};
use crate::wipe::zero_stack;
use compress::{compress_interleaved, compress_vector};
use vector::Vector;

/// The lanes of the widest kernel.
pub(crate) const MOST_LANES: usize = 32;

/// One message's chaining value, and the blocks that it has yet to absorb.
#[derive(Clone, Copy)]
#[repr(C, align(16))]
pub(crate) struct Stream<'a, C: Compression> {
    pub(crate) state: State<C>,
    pub(crate) blocks: &'a [Block<C>],
    /// The state that [`Finisher::finish`] hands this stream's digest to.
    pub(crate) outer: &'a State<C>,
    /// The message's place in the batch. Kernels leave it alone.
    pub(crate) index: usize,
}

/// How a final state becomes a padded block: `state & keep ^ padding`.
pub(crate) struct DigestShape<C: Compression> {
    pub(crate) keep: State<C>,
    pub(crate) padding: [C::Word; 16],
}

#[derive(Clone, Copy)]
enum Work<'a, C: Compression> {
    /// So many of each stream's own blocks.
    Advance(usize),
    /// A last block for each stream, and then the outer hash.
    Finish(&'a [Block<C>], &'a DigestShape<C>),
}

/// A kernel with a fixed number of lanes.
pub(crate) struct LaneKernel<C: Compression> {
    needs: Features,
    lanes: usize,
    /// With fewer streams than this, a narrower kernel is faster.
    fewest: usize,
    /// Whether it is also for [`Work::Finish`]. If not, the one-message kernel finishes.
    finishes: bool,
    /// Takes 1 to `lanes` streams, and work that there are blocks for.
    compress: unsafe fn(&mut [Stream<'_, C>], &Work<'_, C>),
    scrub: fn(),
}

impl<C: Kernels> LaneKernel<C> {
    /// The rounds over the vector `V`.
    pub(super) const fn vector<V: Vector<Scalar = C::Word>>(fewest: usize) -> Self {
        assert!(V::LANES <= MOST_LANES);
        Self {
            needs: V::Isa::NEEDS,
            lanes: V::LANES,
            fewest,
            finishes: true,
            compress: compress_vector::<C, V>,
            scrub: zero_stack::<([V; 64], [u8; 1024])>,
        }
    }

    /// For a vector that beats the one-message kernel on long runs of blocks alone. The
    /// entry then counts only where the CPU has that kernel to finish with.
    pub(super) const fn for_bodies_only(self) -> Self {
        Self { needs: self.needs | C::Single::NEEDS, finishes: false, ..self }
    }

    /// Two streams through the one-message kernel.
    pub(super) const fn interleaved() -> Self {
        Self {
            needs: C::Single::NEEDS,
            lanes: 2,
            fewest: 2,
            finishes: false,
            compress: compress_interleaved::<C, C::Single>,
            scrub: zero_stack::<(<C::Single as Kernel<C>>::PairFrame, [usize; 48])>,
        }
    }

    /// The fastest kernel for so many streams, unless one at a time is faster still.
    #[inline(always)]
    pub(crate) fn best_for(streams: usize) -> Option<&'static Self> {
        C::MANY.iter().find(|kernel| streams >= kernel.fewest && kernel.is_available())
    }

    pub(crate) fn lanes(&self) -> usize {
        self.lanes
    }

    pub(crate) fn finisher(&self) -> Option<Finisher<'_, C>> {
        self.finishes.then_some(Finisher(self))
    }

    fn is_available(&self) -> bool {
        cpu::has(self.needs)
    }

    /// Advances the first `lanes` streams until one of them has no blocks left.
    #[inline(always)]
    pub(crate) fn advance(&self, streams: &mut [Stream<'_, C>]) {
        let busy: usize = streams.len().min(self.lanes);
        let streams: &mut [Stream<'_, C>] = &mut streams[..busy];
        let mut count: usize = usize::MAX;
        for stream in &*streams {
            count = count.min(stream.blocks.len());
        }
        if count > 0 {
            // SAFETY: there are at most `lanes` streams, each of `count` blocks or more.
            unsafe { self.run(streams, &Work::Advance(count)) };
            for stream in streams {
                stream.blocks = &stream.blocks[count..];
            }
        }
    }

    /// # Safety
    /// There must be at most `lanes` streams, and blocks for the work.
    #[inline(always)]
    unsafe fn run(&self, streams: &mut [Stream<'_, C>], work: &Work<'_, C>) {
        if !streams.is_empty() && self.is_available() {
            #[cfg(test)]
            super::testing::record(self.needs);
            // SAFETY: the CPU has the features, and the caller vouches for the rest.
            unsafe { (self.compress)(streams, work) };
        }
    }

    /// Zeroes the stack that this kernel, or a narrower one, has used. It is apart so
    /// that a batch pays for it once.
    #[inline(always)]
    pub(crate) fn scrub(&self) {
        (self.scrub)();
    }
}

/// A lane kernel that can take messages from their last block to their tag.
pub(crate) struct Finisher<'a, C: Compression>(&'a LaneKernel<C>);

impl<C: Kernels> Finisher<'_, C> {
    pub(crate) fn lanes(&self) -> usize {
        self.0.lanes
    }

    /// For the first `lanes` streams, absorbs `last[i]` into stream `i`, and its digest
    /// into its outer state. The outer digest replaces the stream's state, as bytes.
    #[inline(always)]
    pub(crate) fn finish(
        &self,
        streams: &mut [Stream<'_, C>],
        last: &[Block<C>],
        shape: &DigestShape<C>,
    ) {
        let busy: usize = streams.len().min(self.0.lanes);
        // SAFETY: there are at most `lanes` streams, and a last block for each.
        unsafe { self.0.run(&mut streams[..busy], &Work::Finish(&last[..busy], shape)) };
    }
}
