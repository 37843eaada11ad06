//! The two kinds of lane kernel: a vector, and a kernel for single messages that runs two at once.

use core::slice::from_ref;

use super::compression::{Block, Compression, State};
use super::job::{Job, LaneKernel};
use super::kernel::Kernel;
use super::padding::digest_block;
use crate::bytes::{ByteArray, array};
use crate::simd::{
    Isa, LaneSlices, Scalar, Vector, Word, gather, mark_outlined_steps, scatter, unroll,
};
use crate::wipe::{StackWiper, in_nested_frame};

/// Runs `N` jobs side by side on the kernel `K`. A group must have exactly `N`, which is 1 or 2.
#[derive(Clone, Copy)]
pub(super) struct Interleaved<K, const N: usize>(pub(super) K);

/// An array with `$item` for each job `$i`. `array::from_fn` will not do: if it is not inlined, it
/// is compiled without the kernel's instruction set.
macro_rules! per_job {
    (|$i:ident| $item:expr) => {{
        let mut items = [{
            let $i = 0;
            $item
        }; N];
        if const { N == 2 } {
            items[N - 1] = {
                let $i = 1;
                $item
            };
        }
        items
    }};
}

impl<C: Compression, K: Kernel<C>, const N: usize> LaneKernel<C> for Interleaved<K, N> {
    const LANES: usize = N;

    #[inline(always)]
    fn absorb_whole_blocks(self, group: &mut [Job<'_, C>], count: usize) {
        let Self(kernel) = self;
        let whole = per_job!(|i| &C::Word::split_blocks(group[i].rest).0[..count]);
        let mut states = per_job!(|i| kernel.import(&group[i].state));
        if const { N == 1 } {
            kernel.compress_all(&mut states[0], whole[0]);
        } else {
            for blocks in whole[0].iter().zip(whole[N - 1]) {
                kernel.compress(&mut states, &per_job!(|i| *[blocks.0, blocks.1][i]));
            }
        }
        per_job!(|i| group[i].state = kernel.export(states[i]));
    }

    #[inline(always)]
    fn absorb_one(self, group: &mut [Job<'_, C>], blocks: &[Block<C>]) {
        let Self(kernel) = self;
        let mut states = per_job!(|i| kernel.import(&group[i].state));
        kernel.compress(&mut states, &blocks.as_chunks().0[0]);
        per_job!(|i| group[i].state = kernel.export(states[i]));
    }

    #[inline(always)]
    fn finish_nested<D: ByteArray>(
        self,
        group: &mut [Job<'_, C>],
        blocks: &mut [Block<C>],
        second: &[&State<C>],
        out: &mut [D],
    ) {
        let Self(kernel) = self;
        let mut states = per_job!(|i| kernel.import(&group[i].state));
        let mut second_states = per_job!(|i| kernel.import(second[group[i].index]));
        kernel.compress(&mut states, &blocks.as_chunks().0[0]);
        let blocks = per_job!(|i| digest_block::<C, D>(&kernel.digest(states[i])));
        kernel.compress(&mut second_states, &blocks);
        per_job!(|i| out[group[i].index] = kernel.digest(second_states[i]));
    }
}

/// Runs a job in each lane of the vector `V`.
#[derive(Clone, Copy)]
pub(super) struct Vectors<'a, V: Vector>(pub(super) V::Isa, pub(super) &'a StackWiper);

/// Which method of [`LaneKernel`] was called, with its arguments.
enum Work<'a, C: Compression> {
    WholeBlocks(usize),
    One(&'a [Block<C>]),
    /// Each job's result is written over the start of its block.
    FinishNested(&'a mut [Block<C>], &'a [&'a State<C>], &'a DigestShape<C>),
}

/// How a final state becomes the padded block of its own digest, without leaving the lanes. Each
/// word of the block is `state & keep ^ padding`, where `keep` cuts the state to the digest's
/// length.
struct DigestShape<C: Compression> {
    keep: [C::Word; 16],
    padding: [C::Word; 16],
}

impl<C: Compression, V: Vector<Scalar = C::Word>> LaneKernel<C> for Vectors<'_, V> {
    const LANES: usize = V::LANES;

    #[inline(always)]
    fn absorb_whole_blocks(self, group: &mut [Job<'_, C>], count: usize) {
        self.run(group, Work::WholeBlocks(count));
    }

    #[inline(always)]
    fn absorb_one(self, group: &mut [Job<'_, C>], blocks: &[Block<C>]) {
        self.run(group, Work::One(blocks));
    }

    #[inline(always)]
    fn finish_nested<D: ByteArray>(
        self,
        group: &mut [Job<'_, C>],
        blocks: &mut [Block<C>],
        second: &[&State<C>],
        out: &mut [D],
    ) {
        let mut keep = Block::<C>::ZERO;
        keep.as_mut()[..size_of::<D>()].fill(0xff);
        let shape = DigestShape {
            keep: C::Word::decode(&keep, C::BIG_ENDIAN),
            padding: C::Word::decode(&digest_block::<C, D>(&D::ZERO), C::BIG_ENDIAN),
        };
        self.run(group, Work::FinishNested(blocks, second, &shape));
        for (job, block) in group.iter().zip(blocks) {
            out[job.index] = array(block.as_ref());
        }
    }
}

impl<V: Vector> Vectors<'_, V> {
    /// All kinds of work go through this one frame, so that the program has one copy of the rounds.
    #[inline(always)]
    fn run<C: Compression<Word = V::Scalar>>(self, group: &mut [Job<'_, C>], work: Work<'_, C>) {
        let Self(isa, wiper) = self;
        in_nested_frame!(wiper, isa => {
            mark_outlined_steps::<V>(wiper);
            compress_group::<C, V>(isa, group, work);
        });
    }
}

/// Loads each job's state into a lane, does `work` there, and stores the results.
///
/// Lanes that have no job of their own repeat the last job, so the jobs and their blocks are indexed
/// by `lane.min(last)`.
#[inline(always)]
fn compress_group<C: Compression, V: Vector<Scalar = C::Word>>(
    isa: V::Isa,
    group: &mut [Job<'_, C>],
    work: Work<'_, C>,
) {
    let Some(last) = group.len().checked_sub(1) else { return };
    let mut state = [V::zero(isa); 8];
    gather(isa, &mut state, C::STATE_WORDS, false, |lane| {
        Scalar::as_bytes(&group[lane.min(last)].state)
    });
    absorb(isa, &mut state, group, last, &work);
    match work {
        Work::FinishNested(blocks, ..) => store_digests::<C, V>(&mut state, blocks, last),
        _ => scatter(&state, C::STATE_WORDS, |lane, place, chunk| {
            Scalar::as_bytes_mut(&mut group[lane.min(last)].state).as_chunks_mut().0[place] = chunk;
        }),
    }
}

/// Mixes the blocks of `work` into `state`. One loop serves every kind of work, because each call
/// of `C::rounds` would be a further copy of the rounds.
#[inline(always)]
fn absorb<C: Compression, V: Vector<Scalar = C::Word>>(
    isa: V::Isa,
    state: &mut [V; 8],
    group: &[Job<'_, C>],
    last: usize,
    work: &Work<'_, C>,
) {
    let (count, blocks, nested): (_, &[Block<C>], _) = match work {
        Work::WholeBlocks(count) => (*count, &[], None),
        Work::One(blocks) => (1, &blocks[..=last], None),
        Work::FinishNested(blocks, second, shape) => (1, &blocks[..=last], Some((*second, *shape))),
    };
    let sources = match blocks {
        [] => LaneSlices::<V, _>::new(count, |lane| {
            C::Word::split_blocks(group[lane.min(last)].rest).0
        }),
        _ => LaneSlices::new(count, |lane| &blocks[lane.min(last)..]),
    };

    let mut block = [V::zero(isa); 16];
    // A nested finish takes one more turn, in which the digest so far is the block.
    for index in 0..count + usize::from(nested.is_some()) {
        if let Some((second, shape)) = nested.filter(|_| index == count) {
            let second =
                LaneSlices::<V, _>::new(1, |lane| from_ref(second[group[lane.min(last)].index]));
            shape.apply(V::zero(isa), state, &mut block);
            gather(isa, state, C::STATE_WORDS, false, |lane| Scalar::as_bytes(second.get(lane, 0)));
        } else {
            gather(isa, &mut block, 16, C::BIG_ENDIAN, |lane| sources.get(lane, index).as_ref());
        }
        C::rounds(state, &mut block);
    }
}

/// Writes each lane's state, in the hash's byte order, over the start of its block.
#[inline(always)]
fn store_digests<C: Compression, V: Vector<Scalar = C::Word>>(
    state: &mut [V; 8],
    blocks: &mut [Block<C>],
    last: usize,
) {
    // Vectors are used only on little-endian targets.
    if C::BIG_ENDIAN {
        unroll!(I in 0..8 { state[I] = state[I].swap_bytes() });
    }
    let blocks = &mut blocks[..=last];
    scatter(state, C::STATE_WORDS, |lane, place, chunk| {
        blocks[lane.min(last)].as_mut().as_chunks_mut().0[place] = chunk;
    });
}

impl<C: Compression> DigestShape<C> {
    #[inline(always)]
    fn apply<V: Word<Scalar = C::Word>>(&self, zero: V, state: &[V; 8], block: &mut [V; 16]) {
        unroll!(I in 0..16 {
            zero.outline_in_debug(#[inline(always)] || {
                block[I] = zero.add_constant(self.padding[I]);
                if const { I < C::STATE_WORDS } {
                    // The `% 8` is only for the compiler: see `unroll!`.
                    block[I] = block[I].xor(state[I % 8].and(zero.add_constant(self.keep[I])));
                }
            });
        });
    }
}
