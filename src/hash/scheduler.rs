//! The shortcut for many messages: one scheduler that keeps any lane kernel full.
//!
//! A window of messages goes through in passes: the bodies in place, then the padded
//! tails, then the outer hashes. Only the first pass has uneven lengths.

use core::slice::from_ref;

use super::merkle_damgard::output;
use super::nested::{self, States, inner_length};
use super::padding;
use crate::bytes::ByteArray;
use crate::kernel::{Block, Kernel, Kernels, LaneKernel, Scalar, Stream, with_kernel};
use crate::wipe::scrubbed;

/// The most messages in one call: twice the lanes of the widest kernel.
pub(crate) const WINDOW: usize = 64;

/// A small batch uses a window of this size, and so has less to clear.
pub(crate) const SMALL_WINDOW: usize = 4;

/// Computes `tags[i]` from `job(i)`, for at most [`WINDOW`] tags.
#[inline(always)]
pub(super) fn mac_many<'a, C: Kernels, const L: usize>(
    job: impl Fn(usize) -> (States<'a, C>, &'a [u8]),
    tags: &mut [[u8; L]],
) {
    if LaneKernel::<C>::best_for(tags.len()).is_none() {
        for (index, tag) in tags.iter_mut().enumerate() {
            let (states, message): (States<'_, C>, &[u8]) = job(index);
            *tag = nested::mac::<C, L>(states, message);
        }
    } else if tags.len() <= SMALL_WINDOW {
        scrubbed::<Frame<C, SMALL_WINDOW>, ()>(|| run_window::<C, L, SMALL_WINDOW>(job, tags));
    } else {
        scrubbed::<Frame<C, WINDOW>, ()>(|| run_window::<C, L, WINDOW>(job, tags));
    }
}

/// What [`run_window`] and [`drain`] keep on the stack. Scrubbing it wipes the lanes.
type Frame<C, const N: usize> = ([(Stream<'static, C>, [Block<C>; 3], u64); N], [u8; 768]);

#[inline(always)]
fn run_window<'a, C: Kernels, const L: usize, const N: usize>(
    job: impl Fn(usize) -> (States<'a, C>, &'a [u8]),
    tags: &mut [[u8; L]],
) {
    // Longest first, so that short messages fill the gaps and the lanes end together.
    let mut order: [u64; N] = [0; N];
    let order: &mut [u64] = &mut order[..tags.len()];
    for (index, rank) in order.iter_mut().enumerate() {
        let blocks: u64 = (job(index).1.len() / size_of::<Block<C>>()) as u64;
        *rank = !blocks << WINDOW.ilog2() | index as u64;
    }
    order.sort_unstable();

    let mut streams: [Stream<'_, C>; N] =
        [Stream { state: [Scalar::ZERO; 8], blocks: &[], index: 0 }; N];
    let streams: &mut [Stream<'_, C>] = &mut streams[..tags.len()];
    let mut tails: [[Block<C>; 2]; N] = [[ByteArray::ZERO; 2]; N];
    let mut digests: [Block<C>; N] = [ByteArray::ZERO; N];

    for (stream, rank) in streams.iter_mut().zip(order) {
        let index: usize = *rank as usize % WINDOW;
        let ([inner, _], message): (States<'_, C>, &[u8]) = job(index);
        *stream = Stream { state: *inner, blocks: C::Word::split_blocks(message).0, index };
    }
    drain(streams);

    for (stream, blocks) in streams.iter_mut().zip(&mut tails) {
        let message: &[u8] = job(stream.index).1;
        let (tail, total): (&[u8], u64) =
            (C::Word::split_blocks(message).1, inner_length::<C>(message));
        *blocks = [padding::tail_block::<C>(tail, total), padding::length_block::<C>(total)];
        stream.blocks = &blocks[..1 + usize::from(padding::spills::<C>(tail.len()))];
    }
    drain(streams);

    for (stream, block) in streams.iter_mut().zip(&mut digests) {
        let ([_, outer], _): (States<'_, C>, &[u8]) = job(stream.index);
        *block = C::Word::encode(&padding::digest_words::<C, L>(&stream.state), C::BIG_ENDIAN);
        stream.state = *outer;
        stream.blocks = from_ref(block);
    }
    drain(streams);

    for stream in streams {
        tags[stream.index] = output::<C, L>(&stream.state);
    }
}

/// Absorbs every stream's blocks, and may reorder the streams.
///
/// The first streams are in the lanes. One that ends is moved out at the front, which
/// lets the next one in at the back. The kernel narrows as the streams run out.
fn drain<C: Kernels>(mut streams: &mut [Stream<'_, C>]) {
    while let Some(kernel) = LaneKernel::<C>::best_for(streams.len()) {
        kernel.advance(streams);
        let mut ended: usize = 0;
        for lane in 0..streams.len().min(kernel.lanes()) {
            if streams[lane].blocks.is_empty() {
                if lane != ended {
                    streams.swap(ended, lane);
                }
                ended += 1;
            }
        }
        streams = &mut streams[ended..];
    }
    for stream in streams {
        if !stream.blocks.is_empty() {
            with_kernel!(C, |kernel| run_alone(kernel, stream));
        }
    }
}

#[inline(always)]
fn run_alone<C: Kernels, K: Kernel<C>>(kernel: K, stream: &mut Stream<'_, C>) {
    let mut state: K::State = kernel.import(&stream.state);
    kernel.compress_all(&mut state, stream.blocks);
    stream.state = kernel.export(state);
}
