//! The two kinds of lane kernel: a vector, and one or two streams on a one-message kernel.

use core::slice::from_ref;

use super::compression::{Block, Compression, State};
use super::kernel::Kernel;
use super::padding::digest_block;
use super::streams::{Job, LaneKernel};
use crate::bytes::{ByteArray, array};
use crate::simd::{
    Isa, LaneSlices, Scalar, Vector, Word, gather, mark_outlined_steps, scatter, unroll,
};
use crate::wipe::{StackWiper, in_marked_frame};

/// `N` streams side by side on `K`. A group has exactly `N`, which is 1 or 2.
#[derive(Clone, Copy)]
pub(super) struct Interleaved<K, const N: usize>(pub(super) K);

/// `array::from_fn` for one or two items. That one may stay out of line, where the kernel's
/// instruction set is not enabled.
macro_rules! each {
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
    fn absorb_bodies(self, group: &mut [Job<'_, C>], count: usize) {
        let Self(kernel) = self;
        let bodies = each!(|i| &C::Word::split_blocks(group[i].rest).0[..count]);
        let mut states = each!(|i| kernel.import(&group[i].state));
        if const { N == 1 } {
            kernel.compress_all(&mut states[0], bodies[0]);
        } else {
            for blocks in bodies[0].iter().zip(bodies[N - 1]) {
                kernel.compress(&mut states, &each!(|i| *[blocks.0, blocks.1][i]));
            }
        }
        each!(|i| group[i].state = kernel.export(states[i]));
    }

    #[inline(always)]
    fn absorb_one(self, group: &mut [Job<'_, C>], blocks: &[Block<C>]) {
        let Self(kernel) = self;
        let mut states = each!(|i| kernel.import(&group[i].state));
        kernel.compress(&mut states, &blocks.as_chunks().0[0]);
        each!(|i| group[i].state = kernel.export(states[i]));
    }

    #[inline(always)]
    fn chain<D: ByteArray>(
        self,
        group: &mut [Job<'_, C>],
        blocks: &mut [Block<C>],
        next: &[&State<C>],
        out: &mut [D],
    ) {
        let Self(kernel) = self;
        let mut states = each!(|i| kernel.import(&group[i].state));
        let mut later = each!(|i| kernel.import(next[group[i].index]));
        kernel.compress(&mut states, &blocks.as_chunks().0[0]);
        let blocks =
            each!(|i| kernel.store_in_chunks(digest_block::<C, D>(&kernel.digest(states[i]))));
        kernel.compress(&mut later, &blocks);
        each!(|i| out[group[i].index] = kernel.digest(later[i]));
    }
}

/// The rounds over the vector `V`.
#[derive(Clone, Copy)]
pub(super) struct Vectors<'a, V: Vector>(pub(super) V::Isa, pub(super) &'a StackWiper);

enum Work<'a, C: Compression> {
    Bodies(usize),
    One(&'a [Block<C>]),
    /// Each digest replaces the start of its stream's block.
    Chain(&'a mut [Block<C>], &'a [&'a State<C>], &'a DigestShape<C>),
}

/// How a final state becomes a padded block: `state & keep ^ padding`.
struct DigestShape<C: Compression> {
    keep: [C::Word; 16],
    padding: [C::Word; 16],
}

impl<C: Compression, V: Vector<Scalar = C::Word>> LaneKernel<C> for Vectors<'_, V> {
    const LANES: usize = V::LANES;

    #[inline(always)]
    fn absorb_bodies(self, group: &mut [Job<'_, C>], count: usize) {
        self.run(group, Work::Bodies(count));
    }

    #[inline(always)]
    fn absorb_one(self, group: &mut [Job<'_, C>], blocks: &[Block<C>]) {
        self.run(group, Work::One(blocks));
    }

    #[inline(always)]
    fn chain<D: ByteArray>(
        self,
        group: &mut [Job<'_, C>],
        blocks: &mut [Block<C>],
        next: &[&State<C>],
        out: &mut [D],
    ) {
        let mut keep = Block::<C>::ZERO;
        keep.as_mut()[..size_of::<D>()].fill(0xff);
        let shape = DigestShape {
            keep: C::Word::decode(&keep, C::BIG_ENDIAN),
            padding: C::Word::decode(&digest_block::<C, D>(&D::ZERO), C::BIG_ENDIAN),
        };
        self.run(group, Work::Chain(blocks, next, &shape));
        for (stream, block) in group.iter().zip(blocks) {
            out[stream.index] = array(block.as_ref());
        }
    }
}

impl<V: Vector> Vectors<'_, V> {
    /// All kinds of work share one function, and so one copy of the rounds.
    #[inline(always)]
    fn run<C: Compression<Word = V::Scalar>>(self, group: &mut [Job<'_, C>], work: Work<'_, C>) {
        let Self(isa, wiper) = self;
        in_marked_frame!(wiper, isa => {
            mark_outlined_steps::<V>(wiper);
            compress_group::<C, V>(isa, group, work);
        });
    }
}

#[inline(always)]
fn compress_group<C: Compression, V: Vector<Scalar = C::Word>>(
    isa: V::Isa,
    group: &mut [Job<'_, C>],
    work: Work<'_, C>,
) {
    // Idle lanes repeat the last stream.
    let Some(last) = group.len().checked_sub(1) else { return };
    let (count, blocks, chain): (_, &[Block<C>], _) = match &work {
        Work::Bodies(count) => (*count, &[], None),
        Work::One(blocks) => (1, &blocks[..=last], None),
        Work::Chain(blocks, next, shape) => (1, &blocks[..=last], Some((*next, *shape))),
    };
    let runs = match blocks {
        [] => LaneSlices::<V, _>::new(count, |lane| {
            C::Word::split_blocks(group[lane.min(last)].rest).0
        }),
        _ => LaneSlices::new(count, |lane| &blocks[lane.min(last)..]),
    };

    let (mut state, mut block) = ([V::zero(isa); 8], [V::zero(isa); 16]);
    gather(isa, &mut state, C::STATE_WORDS, false, |lane| {
        Scalar::as_bytes(&group[lane.min(last)].state)
    });
    for index in 0..count + usize::from(chain.is_some()) {
        if let Some((next, shape)) = chain.filter(|_| index == count) {
            let next =
                LaneSlices::<V, _>::new(1, |lane| from_ref(next[group[lane.min(last)].index]));
            shape.apply(V::zero(isa), &state, &mut block);
            gather(isa, &mut state, C::STATE_WORDS, false, |lane| {
                Scalar::as_bytes(next.get(lane, 0))
            });
        } else {
            gather(isa, &mut block, 16, C::BIG_ENDIAN, |lane| runs.get(lane, index).as_ref());
        }
        C::rounds(&mut state, &mut block);
    }

    if let Work::Chain(blocks, ..) = work {
        // Every target with vectors is little-endian.
        if C::BIG_ENDIAN {
            unroll!(I in 0..8 { state[I] = state[I].swap_bytes() });
        }
        let blocks = &mut blocks[..=last];
        scatter(&state, C::STATE_WORDS, |lane, place, chunk| {
            blocks[lane.min(last)].as_mut().as_chunks_mut().0[place] = chunk;
        });
    } else {
        scatter(&state, C::STATE_WORDS, |lane, place, chunk| {
            Scalar::as_bytes_mut(&mut group[lane.min(last)].state).as_chunks_mut().0[place] = chunk;
        });
    }
}

impl<C: Compression> DigestShape<C> {
    #[inline(always)]
    fn apply<V: Word<Scalar = C::Word>>(&self, zero: V, state: &[V; 8], block: &mut [V; 16]) {
        unroll!(I in 0..16 {
            zero.outline_in_debug(#[inline(always)] || {
                block[I] = zero.add_constant(self.padding[I]);
                if const { I < C::STATE_WORDS } {
                    block[I] = block[I].xor(state[I % 8].and(zero.add_constant(self.keep[I])));
                }
            });
        });
    }
}
