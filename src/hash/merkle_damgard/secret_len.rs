//! Finishing a hash whose length is a secret.
//!
//! The length decides where the message ends, and which block is the last. So this compresses as
//! many blocks as the longest message would need. Masks put the padding into the right ones, and
//! pick out the state that follows the true last block.

use core::array::{from_mut, from_ref};

use super::buffer::MerkleDamgard;
use super::compression::{Block, State, reorder_bytes};
use super::dispatch::{Dispatch, with_kernel};
use super::kernel::{Kernel, KernelTask};
use super::padding::{MARKER, append_length};
use crate::bytes::{ByteArray, array, copy_at};
use crate::mask::{mask_below, mask_equal};
use crate::simd::Scalar;
use crate::wipe::StackWiper;

impl<C: Dispatch> MerkleDamgard<C> {
    /// The digest that this hash would have after `tail[..len]`. No branch or address depends on
    /// `len`, which must not exceed `tail.len()`.
    #[inline(always)]
    pub(crate) fn finish_with_secret_len<D: ByteArray>(&self, tail: &[u8], len: usize) -> D {
        let state = with_kernel(&StackWiper::new(), FinalState { hash: self, tail, len });
        array(Scalar::as_bytes(&reorder_bytes::<C>(state)))
    }
}

struct FinalState<'a, C: Dispatch> {
    hash: &'a MerkleDamgard<C>,
    tail: &'a [u8],
    len: usize,
}

impl<C: Dispatch> KernelTask<C> for FinalState<'_, C> {
    type Output = State<C>;

    #[inline(always)]
    fn run<K: Kernel<C>>(self, kernel: K) -> State<C> {
        let Self { hash: MerkleDamgard { state, buffer }, mut tail, len } = self;
        let size = size_of::<Block<C>>();
        // Offsets count from the start of the buffered block. The length field takes two words,
        // and `size` is a power of two, so these divisions are shifts.
        let last_block_of = |end: usize| end.wrapping_add(2 * size_of::<C::Word>()) / size;
        let end = buffer.len().wrapping_add(len);
        let (end_block, last_block) = (end / size, last_block_of(end));

        // The block in which the message ends is ANDed with `keep`, and ORed with `marker`. The
        // last block, which is that one or the next, is ORed with `length`.
        let [mut keep, mut marker, mut length] = [Block::<C>::ZERO; 3];
        let mut kept_before = 0xff;
        for (at, (keep, marker)) in keep.as_mut().iter_mut().zip(marker.as_mut()).enumerate() {
            *keep = mask_below(at, end % size);
            *marker = MARKER & kept_before & !*keep;
            kept_before = *keep;
        }
        append_length::<C>(&mut length, buffer.length.wrapping_add(len as u64));

        let (mut state, mut chosen) = (kernel.import(state), [C::Word::ZERO; 8]);
        let (mut block, mut filled) = (buffer.block, buffer.len());
        for index in 0..last_block_of(buffer.len() + tail.len()) + 1 {
            copy_at(&mut block, filled, tail);
            (tail, filled) = (tail.get(size - filled..).unwrap_or_default(), 0);

            let is_before_end = mask_below(index, end_block);
            let (is_end, is_last) = (mask_equal(index, end_block), mask_equal(index, last_block));
            for (at, byte) in block.as_mut().iter_mut().enumerate() {
                *byte &= is_before_end | is_end & keep.as_ref()[at];
                *byte |= is_end & marker.as_ref()[at] | is_last & length.as_ref()[at];
            }
            kernel.compress(from_mut(&mut state), from_ref(&block));

            let candidate = kernel.export(state);
            for (chosen, byte) in
                Scalar::as_bytes_mut(&mut chosen).iter_mut().zip(Scalar::as_bytes(&candidate))
            {
                *chosen |= is_last & byte;
            }
        }
        chosen
    }
}
