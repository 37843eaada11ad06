//! The buffer, length counter and finishing steps that all built-in hashes share.

use core::array::from_mut;
use core::slice::from_ref;

use super::padding;
use crate::bytes::ByteArray;
use crate::kernel::{Block, Compression, Kernel, Kernels, Scalar, State, with_kernel};
use crate::wipe::overwrite;

/// A hash in progress over the compression function `C`. Its owner must [`wipe`](Self::wipe) it.
#[derive(Copy)]
#[repr(C)] // The wide fields first, and aligned: a vector store across two lines is slow.
#[cfg_attr(target_pointer_width = "64", repr(align(16)))]
pub(super) struct MerkleDamgard<C: Compression> {
    pub(super) state: State<C>,
    buffer: Block<C>,
    /// Bytes absorbed, the buffered ones too. It wraps after 16 EiB.
    length: u64,
    /// In place of padding, which a move fills with old stack and a wipe would skip.
    filler: [u64; FILLER],
}

const FILLER: usize = cfg!(target_pointer_width = "64") as usize;

/// A derived clone would go field by field, through temporaries that nothing wipes.
impl<C: Compression> Clone for MerkleDamgard<C> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

/// The end of a message, and the state that it goes into.
#[derive(Clone, Copy)]
pub(super) struct Remainder<'a, C: Compression> {
    pub(super) state: &'a State<C>,
    pub(super) data: &'a [u8],
    /// The length of the whole message.
    pub(super) total: u64,
}

impl<C: Kernels> MerkleDamgard<C> {
    const BLOCK_SIZE: usize = size_of::<Block<C>>();

    /// A hash that has absorbed so many whole blocks into `state`.
    #[inline(always)]
    pub(super) fn resume(state: State<C>, blocks: usize) -> Self {
        Self {
            state,
            buffer: ByteArray::ZERO,
            length: (blocks * Self::BLOCK_SIZE) as u64,
            filler: [0; FILLER],
        }
    }

    #[inline(always)]
    fn buffered(&self) -> usize {
        self.length as usize % Self::BLOCK_SIZE
    }

    /// Buffers `data`, unless it would fill the buffer.
    #[inline(always)]
    pub(super) fn try_buffer(&mut self, data: &[u8]) -> bool {
        let buffered: usize = self.buffered();
        let fits: bool = data.len() < Self::BLOCK_SIZE - buffered;
        if fits {
            self.buffer.as_mut()[buffered..][..data.len()].copy_from_slice(data);
            self.length = self.length.wrapping_add(data.len() as u64);
        }
        fits
    }

    /// Absorbs what [`try_buffer`](Self::try_buffer) refused.
    #[inline(always)]
    pub(super) fn absorb(&mut self, data: &[u8]) {
        with_kernel!(C, Frame, |kernel| self.absorb_on(kernel, data));
    }

    #[inline(always)]
    fn absorb_on<K: Kernel<C>>(&mut self, kernel: K, mut data: &[u8]) {
        let buffered: usize = self.buffered();
        self.length = self.length.wrapping_add(data.len() as u64);
        let mut state: K::State = kernel.import(&self.state);
        if buffered > 0 {
            let filling: &[u8];
            (filling, data) = data.split_at(Self::BLOCK_SIZE - buffered);
            self.buffer.as_mut()[buffered..].copy_from_slice(filling);
            kernel.compress_all(&mut state, from_ref(&self.buffer));
        }
        let (blocks, tail): (&[Block<C>], &[u8]) = C::Word::split_blocks(data);
        kernel.compress_all(&mut state, blocks);
        self.state = kernel.export(state);
        self.buffer.as_mut()[..tail.len()].copy_from_slice(tail);
    }

    /// What is left to do if the message ends here.
    #[inline(always)]
    pub(super) fn remainder(&self) -> Remainder<'_, C> {
        Remainder {
            state: &self.state,
            data: &self.buffer.as_ref()[..self.buffered()],
            total: self.length,
        }
    }

    #[inline(always)]
    pub(super) fn wipe(&mut self) {
        overwrite(self, Self::resume([Scalar::ZERO; 8], 0));
    }
}

impl<C: Kernels> Remainder<'_, C> {
    pub(super) fn digest<const L: usize>(self) -> [u8; L] {
        with_kernel!(C, Frame, |kernel| output::<C, L>(&self.finish(kernel)))
    }

    /// Absorbs the data in place, then the padding.
    #[inline(always)]
    pub(super) fn finish<K: Kernel<C>>(self, kernel: K) -> State<C> {
        let (blocks, tail): (&[Block<C>], &[u8]) = C::Word::split_blocks(self.data);
        let mut state: K::State = kernel.import(self.state);
        kernel.compress_all(&mut state, blocks);

        let block: Block<C> = padding::tail_block::<C>(tail, self.total);
        kernel.compress(from_mut(&mut state), &[kernel.block_from_bytes(&block)]);
        if padding::spills::<C>(tail.len()) {
            let block: Block<C> = padding::length_block::<C>(self.total);
            kernel.compress(from_mut(&mut state), &[kernel.block_from_bytes(&block)]);
        }
        kernel.export(state)
    }
}

/// The digest that a final state stands for.
#[inline(always)]
pub(super) fn output<C: Compression, const L: usize>(state: &State<C>) -> [u8; L] {
    leading_bytes::<C, L>(state, C::BIG_ENDIAN)
}

#[inline(always)]
pub(super) fn leading_bytes<C: Compression, const L: usize>(
    state: &State<C>,
    big_endian: bool,
) -> [u8; L] {
    let mut words: [C::Word; 16] = [Scalar::ZERO; 16];
    words[..8].copy_from_slice(state);
    let mut bytes: [u8; L] = [0; L];
    bytes.copy_from_slice(&C::Word::encode(&words, big_endian).as_ref()[..L]);
    bytes
}

/// The inverse of [`output`], with zeros for the words that it drops.
#[inline(always)]
pub(super) fn state_of<C: Compression, const L: usize>(digest: &[u8; L]) -> State<C> {
    let mut block: Block<C> = ByteArray::ZERO;
    block.as_mut()[..L].copy_from_slice(digest);
    let words: [C::Word; 16] = C::Word::decode(&block, C::BIG_ENDIAN);
    core::array::from_fn(|i| words[i])
}
