//! The shortcut for many messages: one scheduler that keeps any lane kernel full.
//!
//! A window of messages goes through in three passes: the bodies, in place; the tails
//! whose padding spills; and each message's last block with its outer hash. Only the
//! first pass has uneven lengths.

use core::slice::from_ref;

use super::merkle_damgard::{leading_bytes, output};
use super::nested::{self, States, compress_each, each, hash_digests, inner_length};
use super::padding;
use crate::bytes::ByteArray;
use crate::kernel::{
    Block, Compression, DigestShape, Kernel, Kernels, LaneKernel, MOST_LANES, Scalar, State,
    Stream, with_kernel,
};
use crate::wipe::scrubbed;

/// The most messages in one call.
pub(crate) const WINDOW: usize = 2 * MOST_LANES;

/// Computes `tags[i]` from `job(i)`, for at most [`WINDOW`] tags.
#[inline(always)]
pub(super) fn mac_many<'a, C: Kernels, const L: usize>(
    job: impl Fn(usize) -> (States<'a, C>, &'a [u8]) + Copy,
    tags: &mut [[u8; L]],
) {
    // The constant spares the compiler the scheduler where there are no lane kernels.
    if const { !C::MANY.is_empty() }
        && let Some(widest) = LaneKernel::<C>::best_for(tags.len())
    {
        // Made here, it has one type for all three sizes, and they share one `finish_narrow`.
        let ending = move |stream: &Stream<'_, C>| -> Ending<'a> {
            let message: &[u8] = job(stream.index).1;
            (C::Word::split_blocks(message).1, inner_length::<C>(message))
        };
        // A small batch would spend longer on clearing a whole window than it gains.
        match tags.len() {
            ..=4 => in_window::<C, L, 4, 4>(widest, job, ending, tags),
            5..=16 => in_window::<C, L, 16, 16>(widest, job, ending, tags),
            _ => in_window::<C, L, WINDOW, MOST_LANES>(widest, job, ending, tags),
        }
    } else {
        scrubbed::<([[u8; L]; 2], [usize; 32]), ()>(|| {
            for (index, tag) in tags.iter_mut().enumerate() {
                let (states, message): (States<'_, C>, &[u8]) = job(index);
                *tag = nested::mac::<C, L>(states, message);
            }
        });
    }
}

/// Runs the passes with room for `N` streams and `BLOCKS` blocks, then wipes that room.
#[inline(always)]
fn in_window<'a, C: Kernels, const L: usize, const N: usize, const BLOCKS: usize>(
    widest: &LaneKernel<C>,
    job: impl Fn(usize) -> (States<'a, C>, &'a [u8]) + Copy,
    ending: impl Fn(&Stream<'_, C>) -> Ending<'a> + Copy,
    tags: &mut [[u8; L]],
) {
    scrubbed::<([(Stream<'_, C>, u64); N], [Block<C>; BLOCKS], [usize; 32]), ()>(|| {
        // Longest first, so that short messages fill the gaps and the lanes end together.
        let mut order: [u64; N] = [0; N];
        let order: &mut [u64] = &mut order[..tags.len()];
        for (index, rank) in order.iter_mut().enumerate() {
            let blocks: u64 = (job(index).1.len() / size_of::<Block<C>>()) as u64;
            *rank = !blocks << WINDOW.ilog2() | index as u64;
        }
        order.sort_unstable();

        let idle: Stream<'_, C> =
            Stream { state: [Scalar::ZERO; 8], blocks: &[], outer: job(0).0[1], index: 0 };
        let mut streams: [Stream<'_, C>; N] = [idle; N];
        let streams: &mut [Stream<'_, C>] = &mut streams[..tags.len()];
        let mut any_spills: bool = false;
        for (stream, rank) in streams.iter_mut().zip(order) {
            let index: usize = *rank as usize % WINDOW;
            let ([inner, outer], message): (States<'_, C>, &[u8]) = job(index);
            let (blocks, tail): (&[Block<C>], &[u8]) = C::Word::split_blocks(message);
            *stream = Stream { state: *inner, blocks, outer, index };
            any_spills |= padding::spills::<C>(tail.len());
        }

        drain(streams);
        if any_spills {
            scrubbed::<([Stream<'_, C>; BLOCKS], [Block<C>; BLOCKS], [usize; 32]), ()>(|| {
                absorb_spilling_tails::<C, BLOCKS>(streams, ending);
                widest.scrub();
            });
        }
        finish::<C, L, BLOCKS>(streams, ending, tags);
        widest.scrub();
    });
}

/// What follows a message's last whole block, and the inner hash's total length.
type Ending<'a> = (&'a [u8], u64);

/// Absorbs every stream's blocks, and may reorder the streams.
///
/// The first streams are in the lanes. One that ends is moved out at the front, which
/// lets the next one in at the back. The kernel narrows as the streams run out.
#[inline(never)]
fn drain<C: Kernels>(mut streams: &mut [Stream<'_, C>]) {
    // Those with no blocks come last, and would only make the kernel seem fuller.
    while let [.., last] = streams
        && last.blocks.is_empty()
    {
        streams.split_off_last_mut();
    }
    while let Some(kernel) = LaneKernel::<C>::best_for(streams.len()) {
        kernel.advance(streams);
        let busy: usize = streams.len().min(kernel.lanes());
        let ended: usize = move_to_front(&mut streams[..busy], |stream| stream.blocks.is_empty());
        streams = &mut streams[ended..];
    }
    for stream in streams {
        with_kernel!(C, Frame, |kernel| run_alone(kernel, stream));
    }
}

#[inline(always)]
fn run_alone<C: Compression, K: Kernel<C>>(kernel: K, stream: &mut Stream<'_, C>) {
    let mut state: K::State = kernel.import(&stream.state);
    kernel.compress_all(&mut state, stream.blocks);
    stream.state = kernel.export(state);
}

/// Gives how many were moved.
#[inline(always)]
fn move_to_front<T>(items: &mut [T], chosen: impl Fn(&T) -> bool) -> usize {
    let mut count: usize = 0;
    for i in 0..items.len() {
        if chosen(&items[i]) {
            if i != count {
                items.swap(i, count);
            }
            count += 1;
        }
    }
    count
}

/// Afterwards, every message has exactly one block to go.
#[inline(always)]
fn absorb_spilling_tails<'a, C: Kernels, const BLOCKS: usize>(
    streams: &mut [Stream<'_, C>],
    ending: impl Fn(&Stream<'_, C>) -> Ending<'a>,
) {
    let spilling: usize =
        move_to_front(streams, |stream| padding::spills::<C>(ending(stream).0.len()));
    for group in streams[..spilling].chunks_mut(BLOCKS) {
        let mut blocks: [Block<C>; BLOCKS] = [ByteArray::ZERO; BLOCKS];
        // Copies, because the streams outlive these blocks.
        let mut copies: [Stream<'_, C>; BLOCKS] = [group[0]; BLOCKS];
        for (index, (stream, block)) in group.iter().zip(&mut blocks).enumerate() {
            let (tail, total): Ending<'_> = ending(stream);
            *block = padding::tail_block::<C>(tail, total);
            copies[index] = Stream { blocks: from_ref(block), index, ..*stream };
        }
        drain(&mut copies[..group.len()]);
        for copy in &copies[..group.len()] {
            group[copy.index].state = copy.state;
        }
    }
}

/// Absorbs each message's last block, runs its outer hash, and stores its tag.
#[inline(always)]
fn finish<'a, C: Kernels, const L: usize, const BLOCKS: usize>(
    mut streams: &mut [Stream<'_, C>],
    ending: impl Fn(&Stream<'_, C>) -> Ending<'a> + Copy,
    tags: &mut [[u8; L]],
) {
    let finisher_for =
        |count: usize| LaneKernel::<C>::best_for(count).and_then(LaneKernel::finisher);
    if finisher_for(streams.len()).is_some() {
        let shape: DigestShape<C> = padding::digest_shape::<C, L>();
        let mut blocks: [Block<C>; BLOCKS] = [ByteArray::ZERO; BLOCKS];
        while let Some(kernel) = finisher_for(streams.len()) {
            let group: &mut [Stream<'_, C>];
            (group, streams) = streams.split_at_mut(kernel.lanes().min(streams.len()));
            for (stream, block) in group.iter().zip(&mut blocks) {
                let (tail, total): Ending<'_> = ending(stream);
                *block = padding::last_block::<C>(tail, total);
            }
            kernel.finish(group, &blocks, &shape);
            for stream in group {
                tags[stream.index] =
                    leading_bytes::<C, L>(&stream.state, cfg!(target_endian = "big"));
            }
        }
    }
    if !streams.is_empty() {
        finish_narrow::<C, L>(streams, ending, tags);
    }
}

/// [`finish`] on the one-message kernel, which keeps the blocks in registers.
#[inline(never)]
fn finish_narrow<'a, C: Kernels, const L: usize>(
    streams: &[Stream<'_, C>],
    ending: impl Fn(&Stream<'_, C>) -> Ending<'a> + Copy,
    tags: &mut [[u8; L]],
) {
    with_kernel!(C, PairFrame, |kernel| {
        let (pairs, odd): (&[[Stream<'_, C>; 2]], &[Stream<'_, C>]) = streams.as_chunks();
        for pair in pairs {
            finish_abreast::<C, _, L, 2>(kernel, pair, ending, tags);
        }
        for single in odd.as_chunks().0 {
            finish_abreast::<C, _, L, 1>(kernel, single, ending, tags);
        }
    });
}

#[inline(always)]
fn finish_abreast<'a, C: Compression, K: Kernel<C>, const L: usize, const N: usize>(
    kernel: K,
    streams: &[Stream<'_, C>; N],
    ending: impl Fn(&Stream<'_, C>) -> Ending<'a>,
    tags: &mut [[u8; L]],
) {
    let blocks: [K::Block; N] = each(
        #[inline(always)]
        |i| {
            let (tail, total): Ending<'_> = ending(&streams[i]);
            kernel.block_from_bytes(&padding::last_block::<C>(tail, total))
        },
    );
    let inner: [State<C>; N] =
        compress_each::<C, K, N>(kernel, each(|i| &streams[i].state), &blocks);
    let outer: [State<C>; N] =
        hash_digests::<C, K, L, N>(kernel, each(|i| streams[i].outer), &inner);
    for (stream, state) in streams.iter().zip(&outer) {
        tags[stream.index] = output::<C, L>(state);
    }
}
