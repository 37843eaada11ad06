//! Kernels that advance several messages at once, one in each lane.

#![allow(dead_code, reason = "each architecture builds only some kinds of lane kernel")]

#[cfg(test)]
mod tests;
pub(super) mod vector;

use core::mem::offset_of;
use core::ptr::{null, null_mut};

use super::cpu::{self, Features};
use super::{Block, Compression, Isa, Kernel, Kernels, State};
use crate::wipe::zero_stack;
use vector::{Vector, gather_words, scatter_words};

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

    /// For a vector that wins on long runs of blocks alone.
    pub(super) const fn for_bodies_only(self) -> Self {
        Self { finishes: false, ..self }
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

/// # Safety
/// The CPU must have `V::Isa`. There must be 1 to `V::LANES` streams, and blocks for the work.
unsafe fn compress_vector<C: Compression, V: Vector<Scalar = C::Word>>(
    streams: &mut [Stream<'_, C>],
    work: &Work<'_, C>,
) {
    // SAFETY: the caller vouches for the CPU.
    let isa: V::Isa = unsafe { V::Isa::assume() };
    isa.enable(
        #[inline(always)]
        move || {
            // Idle lanes repeat the last stream, and so store the state that it does.
            let highest: usize = streams.len() - 1;
            let first: *mut Stream<'_, C> = streams.as_mut_ptr();
            let mut streams: [*mut Stream<'_, C>; MOST_LANES] = [null_mut(); MOST_LANES];
            let mut blocks: [*const Block<C>; MOST_LANES] = [null(); MOST_LANES];
            let mut state: [V; 8] = [V::zero(isa); 8];
            let mut block: [V; 16] = [V::zero(isa); 16];
            let (count, shape): (usize, Option<&DigestShape<C>>) = match *work {
                Work::Advance(count) => (count, None),
                Work::Finish(_, shape) => (1, Some(shape)),
            };

            // SAFETY: every lane points at a live stream, whose states have eight words,
            // and at `count` blocks of sixteen.
            unsafe {
                for lane in 0..V::LANES {
                    streams[lane] = first.add(lane.min(highest));
                    blocks[lane] = match *work {
                        Work::Advance(_) => (*streams[lane]).blocks.as_ptr(),
                        Work::Finish(last, _) => last.as_ptr().add(lane.min(highest)),
                    };
                }
                let own_state = |lane: usize| -> *mut u8 {
                    streams[lane].byte_add(offset_of!(Stream<C>, state)).cast()
                };
                gather_words(isa, &mut state, C::STATE_WORDS, false, |lane| own_state(lane));

                // One loop for both kinds of block keeps to one copy of the rounds.
                for index in 0..count + usize::from(shape.is_some()) {
                    if let Some(shape) = shape.filter(|_| index == count) {
                        block = digest_block(V::zero(isa), &state, shape);
                        let outer_state =
                            |lane: usize| -> *const u8 { (*streams[lane]).outer.as_ptr().cast() };
                        gather_words(isa, &mut state, C::STATE_WORDS, false, outer_state);
                    } else {
                        gather_words(isa, &mut block, 16, C::BIG_ENDIAN, |lane| {
                            blocks[lane].add(index).cast()
                        });
                    }
                    C::compress(&mut state, &mut block);
                }

                // Every architecture with vector kernels is little-endian.
                if shape.is_some() && C::BIG_ENDIAN {
                    unroll!(I in 0..8 { state[I] = state[I].swap_bytes() });
                }
                scatter_words(&state, C::STATE_WORDS, own_state);
            }
        },
    );
}

#[inline(always)]
fn digest_block<C: Compression, V: Vector<Scalar = C::Word>>(
    zero: V,
    state: &[V; 8],
    shape: &DigestShape<C>,
) -> [V; 16] {
    let mut block: [V; 16] = [zero; 16];
    unroll!(I in 0..16 {
        zero.step(#[inline(always)] || {
            block[I] = zero.add_constant(shape.padding[I]);
            if const { I < C::STATE_WORDS } {
                block[I] = block[I].xor(state[I % 8].and(zero.add_constant(shape.keep[I % 8])));
            }
        });
    });
    block
}

/// # Safety
/// The CPU must have `K`.
unsafe fn compress_interleaved<C: Compression, K: Kernel<C>>(
    streams: &mut [Stream<'_, C>],
    work: &Work<'_, C>,
) {
    let Work::Advance(count) = *work else { unreachable!("it is no finisher") };
    // SAFETY: the caller vouches for the CPU.
    let kernel: K = unsafe { K::assume() };
    kernel.enable(
        #[inline(always)]
        move || {
            let last: usize = streams.len() - 1;
            let (a, b): (&Stream<'_, C>, &Stream<'_, C>) = (&streams[0], &streams[last]);
            let mut states: [K::State; 2] = [kernel.import(&a.state), kernel.import(&b.state)];
            for (a, b) in a.blocks[..count].iter().zip(&b.blocks[..count]) {
                kernel.compress(
                    &mut states,
                    &[kernel.block_from_bytes(a), kernel.block_from_bytes(b)],
                );
            }
            streams[0].state = kernel.export(states[0]);
            streams[last].state = kernel.export(states[1]);
        },
    );
}
