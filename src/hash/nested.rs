//! The shortcuts for one message: an inner and an outer hash, run as one kernel call.

use super::merkle_damgard::{Remainder, output, state_of};
use super::padding::{digest_words, zero_padded};
use crate::bytes::xor_each;
use crate::kernel::{Block, Compression, Kernel, Kernels, State, Word, unroll, with_kernel};

/// The inner and the outer state, after one block each.
pub(super) type States<'a, C> = [&'a State<C>; 2];

/// Compresses the two pad blocks, and gives the states to `keep`.
#[inline(always)]
pub(super) fn absorb_pads<C: Kernels, R>(
    initial: &State<C>,
    key: &[u8],
    pads: [u8; 2],
    keep: impl FnOnce([State<C>; 2]) -> R,
) -> R {
    with_kernel!(C, PairFrame, |kernel| keep(side_by_side::<C, _>(kernel, initial, key, pads)))
}

/// Finishes `inner`, then `outer` with its digest.
#[inline(always)]
pub(super) fn finalize<C: Kernels, const L: usize>(
    inner: Remainder<'_, C>,
    outer: &State<C>,
) -> [u8; L] {
    with_kernel!(C, Frame, |kernel| finish_both(kernel, inner, outer))
}

/// HMAC of a whole message.
#[inline(always)]
pub(super) fn mac<C: Kernels, const L: usize>(
    [inner, outer]: States<'_, C>,
    data: &[u8],
) -> [u8; L] {
    with_kernel!(C, Frame, |kernel| finish_both(kernel, whole_message::<C>(inner, data), outer))
}

/// HMAC of a whole message, with a new key.
#[inline(always)]
pub(super) fn mac_once<C: Kernels, const L: usize>(
    initial: &State<C>,
    key: &[u8],
    pads: [u8; 2],
    data: &[u8],
) -> [u8; L] {
    with_kernel!(C, PairFrame, |kernel| {
        let [inner, outer]: &[State<C>; 2] = &side_by_side::<C, _>(kernel, initial, key, pads);
        finish_both(kernel, whole_message::<C>(inner, data), outer)
    })
}

#[inline(always)]
fn side_by_side<C: Compression, K: Kernel<C>>(
    kernel: K,
    initial: &State<C>,
    key: &[u8],
    pads: [u8; 2],
) -> [State<C>; 2] {
    let key: Block<C> = zero_padded::<C>(key);
    let blocks: [K::Block; 2] = each(
        #[inline(always)]
        |i| kernel.block_from_bytes(&xor_each(key, pads[i])),
    );
    compress_each::<C, K, 2>(kernel, [initial; 2], &blocks)
}

#[inline(always)]
fn finish_both<C: Kernels, K: Kernel<C>, const L: usize>(
    kernel: K,
    inner: Remainder<'_, C>,
    outer: &State<C>,
) -> [u8; L] {
    let [state]: &[State<C>; 1] =
        &hash_digests::<C, K, L, 1>(kernel, [outer], &[inner.finish(kernel)]);
    output::<C, L>(state)
}

#[inline(always)]
fn whole_message<'a, C: Compression>(state: &'a State<C>, data: &'a [u8]) -> Remainder<'a, C> {
    Remainder { state, data, total: inner_length::<C>(data) }
}

/// The bytes that the inner hash covers: the pad block and the message.
#[inline(always)]
pub(super) fn inner_length<C: Compression>(message: &[u8]) -> u64 {
    size_of::<Block<C>>() as u64 + message.len() as u64
}

/// PBKDF2's loop, for two values at a time where there are two.
#[inline(always)]
pub(super) fn xor_iterates<C: Kernels, const L: usize>(
    states: States<'_, C>,
    values: &mut [[u8; L]],
    times: u32,
) {
    let (pairs, odd): (&mut [[[u8; L]; 2]], &mut [[u8; L]]) = values.as_chunks_mut();
    for pair in pairs {
        with_kernel!(C, PairFrame, |kernel| iterate::<C, _, L, 2>(kernel, states, pair, times));
    }
    for value in odd.as_chunks_mut().0 {
        with_kernel!(C, PairFrame, |kernel| iterate::<C, _, L, 1>(kernel, states, value, times));
    }
}

#[inline(always)]
fn iterate<C: Compression, K: Kernel<C>, const L: usize, const N: usize>(
    kernel: K,
    [inner, outer]: States<'_, C>,
    values: &mut [[u8; L]; N],
    times: u32,
) {
    let mut latest: [State<C>; N] = core::array::from_fn(|i| state_of::<C, L>(&values[i]));
    let mut sums: [State<C>; N] = latest;
    for _ in 0..times {
        latest = hash_digests::<C, K, L, N>(kernel, [inner; N], &latest);
        latest = hash_digests::<C, K, L, N>(kernel, [outer; N], &latest);
        for (sum, latest) in sums.iter_mut().zip(&latest) {
            unroll!(I in 0..8 { sum[I] = sum[I].xor(latest[I]) });
        }
    }
    for (value, sum) in values.iter_mut().zip(&sums) {
        *value = output::<C, L>(sum);
    }
}

/// The final states of hashes that go on from `starts` with the digests of `finished`.
/// The digests never become bytes.
#[inline(always)]
pub(super) fn hash_digests<C: Compression, K: Kernel<C>, const L: usize, const N: usize>(
    kernel: K,
    starts: [&State<C>; N],
    finished: &[State<C>; N],
) -> [State<C>; N] {
    let blocks: [K::Block; N] = each(
        #[inline(always)]
        |i| kernel.block_from_words(&digest_words::<C, L>(&finished[i])),
    );
    compress_each::<C, K, N>(kernel, starts, &blocks)
}

/// One block into each of one or two states, side by side.
#[inline(always)]
pub(super) fn compress_each<C: Compression, K: Kernel<C>, const N: usize>(
    kernel: K,
    starts: [&State<C>; N],
    blocks: &[K::Block; N],
) -> [State<C>; N] {
    let mut states: [K::State; N] = each(
        #[inline(always)]
        |i| kernel.import(starts[i]),
    );
    kernel.compress(&mut states, blocks);
    each(
        #[inline(always)]
        |i| kernel.export(states[i]),
    )
}

/// `array::from_fn` for one or two items. That one may stay out of line, where the
/// kernel's instruction set is not enabled.
#[inline(always)]
pub(super) fn each<T: Copy, const N: usize>(make: impl Fn(usize) -> T) -> [T; N] {
    let mut items: [T; N] = [make(0); N];
    if const { N == 2 } {
        items[N - 1] = make(1);
    }
    items
}
