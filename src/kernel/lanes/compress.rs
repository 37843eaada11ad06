//! The two kinds of lane kernel: a vector, and two streams through a one-message kernel.

use core::mem::offset_of;
use core::ptr::{null, null_mut};

use super::vector::{Vector, gather_words, scatter_words};
use super::{DigestShape, MOST_LANES, Stream, Work};
use crate::kernel::{Block, Compression, Isa, Kernel};

/// # Safety
/// The CPU must have `V::Isa`. There must be 1 to `V::LANES` streams, and blocks for the work.
pub(super) unsafe fn compress_vector<C: Compression, V: Vector<Scalar = C::Word>>(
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
pub(super) unsafe fn compress_interleaved<C: Compression, K: Kernel<C>>(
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
