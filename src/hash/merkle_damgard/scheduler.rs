//! Batches: a scheduler that keeps the lanes of any kernel full.
//!
//! The messages go through three passes:
//!
//! 1. [`WholeBlocks`] absorbs their whole blocks, straight from the caller's memory. Only in this
//!    pass do messages take different times, so only here are lanes refilled.
//! 2. [`LongTails`] absorbs each tail that leaves no room in its block for the length.
//! 3. [`LastBlocks`] absorbs the last block, and at once hashes the digest again. The first
//!    digest therefore never leaves the lanes.

use core::mem::take;

use super::built_in::Wrapper;
use super::compression::{Block, Compression, State};
use super::dispatch::{Dispatch, VectorUser, with_kernel};
use super::job::{Job, LaneKernel};
use super::kernel::{Kernel, KernelTask};
use super::lanes::{Interleaved, Vectors};
use super::padding::{MARKER, append_length, needs_extra_block, zero_filled_block};
use crate::bytes::ByteArray;
use crate::hash::engine::NestedBatch;
use crate::simd::{ArrayVec, Isa, MOST_LANES, Vector};
use crate::wipe::{StackWiper, in_marked_frame, in_nested_frame};

/// The most messages in one batch.
pub(crate) const WINDOW: usize = 2 * MOST_LANES;

/// Whether `count` messages, whose mean length is `len`, are faster in a batch than one after
/// another. The thresholds come from the table `batch-sweep` of `benches/peers`.
#[inline(always)]
pub(crate) fn batch_helps<C: Dispatch>(count: usize, len: usize) -> bool {
    /// Finds the fewest messages that any of this CPU's vectors will take.
    struct Fewest(usize);
    impl<C: Compression> VectorUser<C> for Fewest {
        #[inline(always)]
        fn offer<V: Vector>(&mut self, fewest: usize) {
            self.0 = V::Isa::detect().map_or(self.0, |_| self.0.min(fewest));
        }
    }
    let fills_a_vector = || {
        let mut fewest = Fewest(usize::MAX);
        C::offer_vectors(&mut fewest);
        count >= fewest.0
    };
    let size = size_of::<Block<C>>();
    if count == 1 {
        false
    } else if C::has_native() {
        // With hash instructions, the CPU already overlaps one short call with the next. So the
        // fewer blocks a message has once it is padded, the more messages must repay the scheduling:
        // ten or more of one block, eight of two blocks, four of up to four, and otherwise two.
        let fits_in = |blocks: usize| len < blocks * size - 2 * size_of::<C::Word>();
        if fits_in(1) {
            count >= 10 && (count >= C::FEWEST_SHORT_MESSAGES || fills_a_vector())
        } else {
            count >= 8 || count >= 4 && !fits_in(2) || !fits_in(4)
        }
    } else {
        C::IN_PAIRS && count.saturating_mul(len) >= 2 * size || fills_a_vector()
    }
}

/// Computes `batch` into `out`, which has a place for each message.
#[inline(always)]
pub(crate) fn run_batch<H: Wrapper>(batch: &NestedBatch<'_, H>, out: &mut [H::Output]) {
    // The frame is sized to the batch. Wiping a whole window's would cost a small batch its gain.
    let wiper = &StackWiper::new();
    match out.len() {
        ..=4 => in_marked_frame!(wiper, run_passes::<H, 4, 4>(wiper, batch, out)),
        5..=16 => in_marked_frame!(wiper, run_passes::<H, 16, 16>(wiper, batch, out)),
        _ => in_marked_frame!(wiper, run_passes::<H, WINDOW, MOST_LANES>(wiper, batch, out)),
    }
}

/// Takes up to `JOBS` messages, in groups of up to `LANES`.
#[inline(always)]
fn run_passes<H: Wrapper, const JOBS: usize, const LANES: usize>(
    wiper: &StackWiper,
    &NestedBatch { messages, first, second }: &NestedBatch<'_, H>,
    out: &mut [H::Output],
) {
    let size = size_of::<H::Block>();
    // The longest go first, so that short messages fill the gaps and the lanes end together. Each
    // sort key is the inverted number of blocks, above the message's index.
    let mut sort_keys = ArrayVec::<u64, JOBS>::new();
    for (index, message) in messages.iter().enumerate() {
        sort_keys.push(!((message.len() / size) as u64) << WINDOW.ilog2() | index as u64);
    }
    sort_keys.items().sort_unstable();

    let mut jobs = ArrayVec::<Job<'_, H::Rounds>, JOBS>::new();
    let (mut with_whole_blocks, mut any_long_tail) = (0, false);
    for sort_key in sort_keys.items() {
        let index = *sort_key as usize % WINDOW;
        let (state, rest) = (first[index].core().state, messages[index]);
        jobs.push(Job { state, rest, total: size as u64 + rest.len() as u64, index });
        with_whole_blocks += usize::from(rest.len() >= size);
        any_long_tail |= needs_extra_block::<H::Rounds>(rest.len() % size);
    }

    let (jobs, blocks) = (jobs.items(), &mut [ByteArray::ZERO; LANES]);
    run_pass(wiper, &mut jobs[..with_whole_blocks], WholeBlocks);
    if any_long_tail {
        let count = move_to_front(jobs, |job| needs_extra_block::<H::Rounds>(job.rest.len()));
        run_pass(wiper, &mut jobs[..count], LongTails { blocks });
    }
    let mut second_states = ArrayVec::<_, JOBS>::new();
    for hash in second {
        second_states.push(&hash.core().state);
    }
    run_pass(wiper, jobs, LastBlocks { blocks, second: second_states.items(), out });
}

trait Pass<C: Compression> {
    /// Works on `group`, moves the jobs that have completed this pass to its front, and returns
    /// their number.
    fn advance<K: LaneKernel<C>>(&mut self, kernel: K, group: &mut [Job<'_, C>]) -> usize;
}

struct WholeBlocks;

impl<C: Compression> Pass<C> for WholeBlocks {
    #[inline(always)]
    fn advance<K: LaneKernel<C>>(&mut self, kernel: K, group: &mut [Job<'_, C>]) -> usize {
        let size = size_of::<Block<C>>();
        let count = group.iter().fold(usize::MAX, |least, job| least.min(job.rest.len())) / size;
        kernel.absorb_whole_blocks(group, count);
        move_to_front(group, |job| {
            job.rest = &job.rest[count * size..];
            job.rest.len() < size
        })
    }
}

struct LongTails<'r, C: Compression> {
    /// Scratch space for a group's padded blocks.
    blocks: &'r mut [Block<C>],
}

impl<C: Compression> Pass<C> for LongTails<'_, C> {
    #[inline(always)]
    fn advance<K: LaneKernel<C>>(&mut self, kernel: K, group: &mut [Job<'_, C>]) -> usize {
        for (job, block) in group.iter().zip(&mut *self.blocks) {
            *block = zero_filled_block::<C>(job.rest, MARKER);
        }
        kernel.absorb_one(group, self.blocks);
        group.len()
    }
}

struct LastBlocks<'r, C: Compression, D> {
    /// Scratch space for a group's padded blocks.
    blocks: &'r mut [Block<C>],
    second: &'r [&'r State<C>],
    out: &'r mut [D],
}

impl<C: Compression, D: ByteArray> Pass<C> for LastBlocks<'_, C, D> {
    #[inline(always)]
    fn advance<K: LaneKernel<C>>(&mut self, kernel: K, group: &mut [Job<'_, C>]) -> usize {
        for (job, block) in group.iter().zip(&mut *self.blocks) {
            let tail_is_absorbed = needs_extra_block::<C>(job.rest.len());
            let mut last = match tail_is_absorbed {
                true => ByteArray::ZERO,
                false => zero_filled_block::<C>(job.rest, MARKER),
            };
            append_length::<C>(&mut last, job.total);
            *block = last;
        }
        kernel.finish_nested(group, self.blocks, self.second, self.out);
        group.len()
    }
}

/// Takes all of `jobs` through `pass`, on kernels that get narrower as the jobs run out.
#[inline(always)]
fn run_pass<C: Dispatch>(wiper: &StackWiper, jobs: &mut [Job<'_, C>], pass: impl Pass<C>) {
    in_nested_frame!(wiper, {
        let mut queue = Queue { wiper, jobs, pass };
        C::offer_vectors(&mut queue);
        if !queue.jobs.is_empty() {
            with_kernel(wiper, queue);
        }
    });
}

/// The jobs that have yet to complete `pass`.
struct Queue<'r, 'a, C: Compression, P> {
    #[allow(dead_code, reason = "some targets have no vectors")]
    wiper: &'r StackWiper,
    jobs: &'r mut [Job<'a, C>],
    pass: P,
}

impl<C: Compression, P: Pass<C>> Queue<'_, '_, C, P> {
    /// Runs `kernel` for as long as at least `fewest` jobs are left.
    #[inline(always)]
    fn drain<K: LaneKernel<C>>(&mut self, kernel: K, fewest: usize) {
        while self.jobs.len() >= fewest {
            let busy = self.jobs.len().min(K::LANES);
            let done = self.pass.advance(kernel, &mut self.jobs[..busy]);
            self.jobs = &mut take(&mut self.jobs)[done..];
        }
    }
}

impl<C: Compression, P: Pass<C>> VectorUser<C> for Queue<'_, '_, C, P> {
    /// Not inlined in a debug build, where the frame would hold the locals of every offer at once.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offer<V: Vector<Scalar = C::Word>>(&mut self, fewest: usize) {
        if let Some(isa) = V::Isa::detect() {
            self.drain(Vectors::<V>(isa, self.wiper), fewest);
        }
    }
}

impl<C: Compression, P: Pass<C>> KernelTask<C> for Queue<'_, '_, C, P> {
    type Output = ();

    #[inline(always)]
    fn run<K: Kernel<C>>(mut self, kernel: K) {
        self.drain(Interleaved::<K, 2>(kernel), 2);
        self.drain(Interleaved::<K, 1>(kernel), 1);
    }
}

/// Moves the items for which `chosen` is true to the front, and returns their number.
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
