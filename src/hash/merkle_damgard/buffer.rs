//! A hash in progress: its chaining value, and the input that has yet to fill a block.

use core::array::{from_mut, from_ref};

use super::compression::{Block, Compression, State, reorder_bytes};
use super::dispatch::{Dispatch, compress_in_place};
use super::kernel::Kernel;
use super::padding::{append, append_length, append_marker, needs_extra_block, zero_filled_block};
use crate::bytes::{ByteArray, copy_prefix};
use crate::simd::{COMPACT, Scalar};
use crate::wipe::{StackWiper, copy_secret, overwrite};

/// A hash in progress over the compression function `C`. Its owner must [`wipe`](Self::wipe) it.
#[derive(Clone, Copy)]
// The arrays come first and are aligned, because a vector store across two cache lines is slow.
#[repr(C)]
#[cfg_attr(target_pointer_width = "64", repr(align(16)))]
pub(crate) struct MerkleDamgard<C: Compression> {
    pub(super) state: State<C>,
    pub(super) buffer: Buffer<C>,
}

#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Buffer<C: Compression> {
    /// The input after the last whole block, and then zeros.
    pub(super) block: Block<C>,
    /// The bytes of input so far, including those in `block`. It wraps after 16 EiB.
    pub(super) length: u64,
    /// Takes the place of padding. A move can fill padding with old secrets from the stack, and no
    /// wipe would reach them.
    filler: [u64; FILLER],
}

const FILLER: usize = cfg!(target_pointer_width = "64") as usize;

impl<C: Dispatch> MerkleDamgard<C> {
    /// A hash that has absorbed `blocks` whole blocks into `state`.
    #[inline(always)]
    pub(crate) fn resume(state: State<C>, blocks: u64) -> Self {
        let length = blocks * Buffer::<C>::SIZE as u64;
        Self { state, buffer: Buffer { block: ByteArray::ZERO, length, filler: [0; FILLER] } }
    }

    /// Writes the chaining value in the byte order of a digest, as far as `out` has room.
    #[inline(always)]
    pub(crate) fn save(&self, out: &mut [u8]) {
        copy_prefix(out, Scalar::as_bytes(&reorder_bytes::<C>(self.state)));
    }

    /// The inverse of [`save`](Self::save), for a hash that has absorbed one block.
    #[inline(always)]
    pub(crate) fn after_one_block(saved: &[u8]) -> Self {
        let mut state = [Scalar::ZERO; 8];
        copy_prefix(Scalar::as_bytes_mut(&mut state), saved);
        Self::resume(reorder_bytes::<C>(state), 1)
    }

    /// The input is buffered outside any wiped frame. That is safe because `append` leaves none of
    /// it on the stack or in a register.
    #[inline(always)]
    pub(crate) fn update(&mut self, data: &[u8]) {
        let buffered = self.buffer.len();
        self.buffer.length = self.buffer.length.wrapping_add(data.len() as u64);
        if buffered + data.len() < Buffer::<C>::SIZE {
            append(&mut self.buffer.block, buffered, data);
        } else {
            self.compress_and_buffer(buffered, data);
        }
    }

    /// The rest of [`update`](Self::update), for `data` that completes a block. It is not inlined,
    /// so that a short update need not save registers for it.
    #[inline(never)]
    fn compress_and_buffer(&mut self, buffered: usize, mut data: &[u8]) {
        let (state, block, wiper) = (&mut self.state, &mut self.buffer.block, &StackWiper::new());
        if buffered != 0 {
            append(block, buffered, data);
            data = data.get(Buffer::<C>::SIZE - buffered..).unwrap_or_default();
            compress_in_place::<C>(wiper, state, from_ref(block));
            *block = ByteArray::ZERO;
        }
        // The tail is written first. Its stores then finish while the blocks are compressed, and
        // cause no store-forwarding stall when the tail is read.
        let (blocks, tail) = C::Word::split_blocks(data);
        if !tail.is_empty() {
            append(block, 0, tail);
        }
        if !blocks.is_empty() {
            compress_in_place::<C>(wiper, state, blocks);
        }
    }

    /// Becomes a clone of `source`, and leaves none of it on the stack or in a register.
    #[inline(always)]
    pub(crate) fn copy_from(&mut self, source: &Self) {
        copy_secret(Scalar::as_bytes_mut(&mut self.state), Scalar::as_bytes(&source.state));
        // Empty buffers are alike, since they hold only zeros.
        if self.buffer.len() != 0 || source.buffer.len() != 0 {
            copy_secret(self.buffer.block.as_mut(), source.buffer.block.as_ref());
        }
        self.buffer.length = source.buffer.length;
    }

    #[inline(always)]
    pub(crate) fn wipe(&mut self) {
        // One store of the whole value takes less code, and the two below take less time.
        if COMPACT {
            return overwrite(self, Self::resume([Scalar::ZERO; 8], 0));
        }
        // An empty buffer holds only zeros.
        if self.buffer.len() != 0 {
            overwrite(&mut self.buffer.block, ByteArray::ZERO);
        }
        overwrite(&mut self.state, [Scalar::ZERO; 8]);
    }
}

impl<C: Compression> Buffer<C> {
    const SIZE: usize = size_of::<Block<C>>();

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.length as usize % Self::SIZE
    }

    /// Copies field by field. With SHA-512 the whole is large enough for the optimizer to call `memcpy`.
    #[inline(always)]
    pub(super) fn copy(&self) -> Self {
        Self { block: self.block, length: self.length, filler: [0; FILLER] }
    }

    /// Compresses into `state` each block that `data` completes, and buffers the rest. Unlike
    /// [`MerkleDamgard::update`], this runs inside a kernel's frame, on a buffer in registers.
    #[inline(always)]
    pub(super) fn absorb<K: Kernel<C>>(
        &mut self,
        kernel: K,
        state: &mut K::State,
        mut data: &[u8],
    ) {
        let buffered = self.len();
        self.length = self.length.wrapping_add(data.len() as u64);
        if buffered != 0 || data.len() < Self::SIZE {
            kernel.append(&mut self.block, buffered, data);
            let Some(rest) = data.get(Self::SIZE - buffered..) else { return };
            kernel.compress(from_mut(state), from_ref(&self.block));
            data = rest;
        }
        let (blocks, tail) = C::Word::split_blocks(data);
        kernel.compress_all(state, blocks);
        self.block = zero_filled_block::<C>(tail, 0);
    }

    /// Absorbs the buffered input, and the padding.
    #[inline(always)]
    pub(super) fn pad<K: Kernel<C>>(&mut self, kernel: K, state: &mut K::State) {
        let len = self.len();
        append_marker(&mut self.block, len);
        absorb_last_block(kernel, state, &mut self.block, self.length);
    }
}

/// Absorbs the end of a message of `total` bytes. `block` must hold the message's tail and the
/// marker. If the length does not fit after them, it goes into one more block.
#[inline(always)]
pub(super) fn absorb_last_block<C: Compression, K: Kernel<C>>(
    kernel: K,
    state: &mut K::State,
    block: &mut Block<C>,
    total: u64,
) {
    if needs_extra_block::<C>(total as usize % size_of::<Block<C>>()) {
        kernel.compress(from_mut(state), from_ref(block));
        *block = ByteArray::ZERO;
    }
    append_length::<C>(block, total);
    kernel.compress(from_mut(state), from_ref(block));
}
