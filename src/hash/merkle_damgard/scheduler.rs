//! The engine for many messages: one scheduler that keeps any lane kernel full.
//!
//! A window of messages goes through in three passes: the bodies, in place; the tails whose
//! padding spills; and the last blocks. That pass waits until the digests are put to use, so
//! that they need never leave the lanes. Only the first pass has uneven lengths.

use core::mem::take;

use super::built_in::BuiltIn;
use super::compression::{Block, Compression, State, VectorPass};
use super::kernel::{Kernel, KernelTask, with_kernel};
use super::lanes::{Interleaved, Vectors};
use super::padding::{MARKER, append_length, needs_extra_block, zero_filled_block};
use super::streams::{Job, LaneKernel};
use crate::bytes::ByteArray;
use crate::hash::engine::{BatchTask, Finish};
use crate::simd::{ArrayVec, Isa, MOST_LANES, Vector};
use crate::wipe::{StackWiper, in_marked_frame};

/// The most messages in one call.
pub(crate) const WINDOW: usize = 2 * MOST_LANES;

/// Runs `task` on as many messages as `out` has room for.
#[inline(always)]
pub(crate) fn run_batch<'a, H: BuiltIn + 'a>(task: &impl BatchTask<'a, H>, out: &mut [H::Output]) {
    // A small batch would spend longer on scrubbing a whole window than it gains.
    let wiper = &StackWiper::new();
    match out.len() {
        ..=4 => with_room::<H, 4, 4>(wiper, task, out),
        5..=16 => with_room::<H, 16, 16>(wiper, task, out),
        _ => with_room::<H, WINDOW, MOST_LANES>(wiper, task, out),
    }
}

/// Whether `count` messages of so many blocks in all are faster in a batch than in a loop.
#[inline(always)]
pub(crate) fn batch_helps<C: Compression>(count: usize, blocks: usize) -> bool {
    /// The fewest messages that some vector takes.
    struct Fewest(usize);
    impl<C: Compression> VectorPass<C> for Fewest {
        #[inline(always)]
        fn offer<V: Vector>(&mut self, fewest: usize) {
            self.0 = V::Isa::detect().map_or(self.0, |_| self.0.min(fewest));
        }
    }
    if C::has_native() {
        // Calls in a loop overlap by themselves: only whole blocks or a long batch repay the scheduling.
        return count >= 8 || count > 1 && blocks >= count;
    }
    let mut fewest = Fewest(usize::MAX);
    C::offer_vectors(&mut fewest);
    C::IN_PAIRS && count > 1 && blocks > 1 || count >= fewest.0
}

#[inline(always)]
fn with_room<'a, H: BuiltIn + 'a, const STREAMS: usize, const BLOCKS: usize>(
    wiper: &StackWiper,
    task: &impl BatchTask<'a, H>,
    out: &mut [H::Output],
) {
    in_marked_frame!(wiper, {
        let (streams, blocks) = (&mut ArrayVec::new(), &mut [ByteArray::ZERO; BLOCKS]);
        task.run(&mut Scheduler::<H, STREAMS> { wiper, streams, blocks, out });
    });
}

struct Scheduler<'r, 'a, H: BuiltIn, const N: usize> {
    wiper: &'r StackWiper,
    streams: &'r mut ArrayVec<Job<'a, H::Rounds>, N>,
    /// Room for a group's padded blocks.
    blocks: &'r mut [H::Block],
    out: &'r mut [H::Output],
}

/// Digests in this engine's layout: its streams, with one block to go.
struct Unfinished;

impl<'a, H: BuiltIn, const N: usize> Finish<[&'a H], &'a [&'a [u8]]>
    for &mut Scheduler<'_, 'a, H, N>
{
    type Digest = Unfinished;

    #[inline(always)]
    fn finish(&mut self, hashes: &[&'a H], texts: &'a [&'a [u8]]) -> Unfinished {
        let size = size_of::<H::Block>();
        // Longest first, so that short messages fill the gaps and the lanes end together.
        let mut ranks = ArrayVec::<u64, N>::new();
        for (index, text) in texts.iter().enumerate() {
            ranks.push(!((text.len() / size) as u64) << WINDOW.ilog2() | index as u64);
        }
        ranks.items().sort_unstable();

        let (mut with_bodies, mut any_spills) = (0, false);
        for rank in ranks.items() {
            let index = *rank as usize % WINDOW;
            let (state, rest) = (hashes[index].core().state, texts[index]);
            self.streams.push(Job { state, rest, total: size as u64 + rest.len() as u64, index });
            with_bodies += usize::from(rest.len() >= size);
            any_spills |= needs_extra_block::<H::Rounds>(rest.len() % size);
        }

        let streams = self.streams.items();
        sweep(self.wiper, &mut streams[..with_bodies], Bodies);
        if any_spills {
            let spilling =
                move_to_front(streams, |stream| needs_extra_block::<H::Rounds>(stream.rest.len()));
            sweep(self.wiper, &mut streams[..spilling], Spills(self.blocks));
        }
        Unfinished
    }
}

impl<'a, H: BuiltIn, const N: usize> Finish<[&'a H], Unfinished> for &mut Scheduler<'_, 'a, H, N> {
    type Digest = ();

    #[inline(always)]
    fn finish(&mut self, hashes: &[&'a H], _: Unfinished) {
        let mut next = ArrayVec::<_, N>::new();
        for hash in hashes {
            next.push(&hash.core().state);
        }
        let chain = Chain { blocks: self.blocks, next: next.items(), out: self.out };
        sweep(self.wiper, self.streams.items(), chain);
    }
}

trait Pass<C: Compression> {
    /// Works on `group`, and moves the streams that are done to its front. Gives their number.
    fn advance<K: LaneKernel<C>>(&mut self, kernel: K, group: &mut [Job<'_, C>]) -> usize;
}

/// Absorbs whole blocks. A stream that ends makes way for the next.
struct Bodies;

impl<C: Compression> Pass<C> for Bodies {
    #[inline(always)]
    fn advance<K: LaneKernel<C>>(&mut self, kernel: K, group: &mut [Job<'_, C>]) -> usize {
        let size = size_of::<Block<C>>();
        let count =
            group.iter().fold(usize::MAX, |least, stream| least.min(stream.rest.len())) / size;
        kernel.absorb_bodies(group, count);
        move_to_front(group, |stream| {
            stream.rest = &stream.rest[count * size..];
            stream.rest.len() < size
        })
    }
}

/// Absorbs tails that leave no room for the length.
struct Spills<'r, C: Compression>(&'r mut [Block<C>]);

impl<C: Compression> Pass<C> for Spills<'_, C> {
    #[inline(always)]
    fn advance<K: LaneKernel<C>>(&mut self, kernel: K, group: &mut [Job<'_, C>]) -> usize {
        for (stream, block) in group.iter().zip(&mut *self.0) {
            *block = zero_filled_block::<C>(stream.rest, MARKER);
        }
        kernel.absorb_one(group, self.0);
        group.len()
    }
}

/// Absorbs the last blocks, and finishes other states with the digests.
struct Chain<'r, C: Compression, D> {
    blocks: &'r mut [Block<C>],
    next: &'r [&'r State<C>],
    out: &'r mut [D],
}

impl<C: Compression, D: ByteArray> Pass<C> for Chain<'_, C, D> {
    #[inline(always)]
    fn advance<K: LaneKernel<C>>(&mut self, kernel: K, group: &mut [Job<'_, C>]) -> usize {
        for (stream, block) in group.iter().zip(&mut *self.blocks) {
            let spilled = needs_extra_block::<C>(stream.rest.len());
            let mut last =
                if spilled { ByteArray::ZERO } else { zero_filled_block::<C>(stream.rest, MARKER) };
            append_length::<C>(&mut last, stream.total);
            *block = last;
        }
        kernel.chain(group, self.blocks, self.next, self.out);
        group.len()
    }
}

/// Takes all of `streams` through `pass`, on kernels that narrow as the streams run out.
#[inline(always)]
fn sweep<C: Compression>(wiper: &StackWiper, streams: &mut [Job<'_, C>], pass: impl Pass<C>) {
    in_marked_frame!(wiper, {
        let mut sweep = Sweep { wiper, streams, pass };
        C::offer_vectors(&mut sweep);
        if !sweep.streams.is_empty() {
            with_kernel(wiper, sweep);
        }
    });
}

struct Sweep<'r, 'a, C: Compression, P> {
    wiper: &'r StackWiper,
    streams: &'r mut [Job<'a, C>],
    pass: P,
}

impl<C: Compression, P: Pass<C>> Sweep<'_, '_, C, P> {
    #[inline(always)]
    fn use_kernel<K: LaneKernel<C>>(&mut self, kernel: K, fewest: usize) {
        while self.streams.len() >= fewest {
            let busy = self.streams.len().min(K::LANES);
            let done = self.pass.advance(kernel, &mut self.streams[..busy]);
            self.streams = &mut take(&mut self.streams)[done..];
        }
    }
}

impl<C: Compression, P: Pass<C>> VectorPass<C> for Sweep<'_, '_, C, P> {
    /// A debug build would add up the stack of every offer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offer<V: Vector<Scalar = C::Word>>(&mut self, fewest: usize) {
        if let Some(isa) = V::Isa::detect() {
            self.use_kernel(Vectors::<V>(isa, self.wiper), fewest);
        }
    }
}

impl<C: Compression, P: Pass<C>> KernelTask<C> for Sweep<'_, '_, C, P> {
    type Output = ();

    #[inline(always)]
    fn run<K: Kernel<C>>(mut self, kernel: K) {
        self.use_kernel(Interleaved::<K, 2>(kernel), 2);
        self.use_kernel(Interleaved::<K, 1>(kernel), 1);
    }
}

/// Gives how many were moved.
#[inline(always)]
fn move_to_front<T>(items: &mut [T], chosen: impl Fn(&mut T) -> bool) -> usize {
    let mut count = 0;
    for i in 0..items.len() {
        if chosen(&mut items[i]) {
            if i != count {
                items.swap(i, count);
            }
            count += 1;
        }
    }
    count
}
