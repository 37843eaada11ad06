//! Filling a block, and how a message ends: a 1 bit, zeros, and the length in bits.
//!
//! Blocks start as zeros and are written in whole chunks of 16 bytes, so that a kernel's
//! wide loads never wait on narrow stores.

use core::slice::{from_mut, from_ref};

use super::compression::{Block, Compression};
use crate::bytes::{ByteArray, copy_at, load_up_to_15};
use crate::simd::{COMPACT, unroll, whole_chunk};

pub(super) const MARKER: u8 = 0x80;

/// Small CPUs have no such loads, and slow 128-bit shifts.
const IN_CHUNKS: bool = !COMPACT && cfg!(any(target_pointer_width = "64", target_arch = "wasm32"));

/// Up to a block of bytes, then `marker` and zeros. The offsets are fixed, so the block can
/// stay in registers.
#[inline(always)]
pub(super) fn zero_filled_block<C: Compression>(bytes: &[u8], marker: u8) -> Block<C> {
    let mut block = Block::<C>::ZERO;
    if !IN_CHUNKS {
        copy_at(&mut block, 0, bytes);
        if marker != 0 {
            set(&mut block, bytes.len(), marker);
        }
        return block;
    }
    let (whole, rest) = bytes.as_chunks();
    let edge = whole_chunk(load_up_to_15(rest, marker));
    let chunks = block.as_mut().as_chunks_mut().0;
    unroll!(I in 0..8 {
        if const { 16 * I < size_of::<Block<C>>() } {
            if I < whole.len() {
                chunks[I] = whole[I];
            } else if I == whole.len() {
                chunks[I] = edge;
            }
        }
    });
    block
}

/// Writes `bytes` at `offset`, as far as they fit. For a few, two overlapping copies beat a
/// call to `memcpy`.
#[inline(always)]
pub(super) fn append(block: &mut impl ByteArray, offset: usize, bytes: &[u8]) {
    /// As slices of bytes, the optimizer would merge the cases into one call after all. As an
    /// assignment, an unoptimized build would leave a copy on the stack.
    #[inline(always)]
    fn copy<const N: usize>(to: Option<&mut [u8; N]>, from: Option<&[u8; N]>) {
        if let (Some(to), Some(from)) = (to, from) {
            from_mut(to).copy_from_slice(from_ref(from));
        }
    }
    #[inline(always)]
    fn copy_ends<const N: usize>(target: &mut [u8], source: &[u8]) {
        copy::<N>(target.first_chunk_mut(), source.first_chunk());
        copy::<N>(target.last_chunk_mut(), source.last_chunk());
    }
    let target = block.as_mut().get_mut(offset..).unwrap_or_default();
    let len = target.len().min(bytes.len());
    let (target, source) = (&mut target[..len], &bytes[..len]);
    match len {
        16..=32 if IN_CHUNKS => copy_ends::<16>(target, source),
        8..16 if IN_CHUNKS => copy_ends::<8>(target, source),
        4..8 if IN_CHUNKS => copy_ends::<4>(target, source),
        _ => target.copy_from_slice(source),
    }
}

/// Writes the marker at `offset`.
#[inline(always)]
pub(super) fn append_marker(block: &mut impl ByteArray, offset: usize) {
    if !IN_CHUNKS {
        return set(block, offset, MARKER);
    }
    const MARKED: [u8; 256] = {
        let mut bytes = [0; 256];
        bytes[128] = MARKER;
        bytes
    };
    for (byte, marked) in block.as_mut().iter_mut().zip(&MARKED[128 - offset % 128..]) {
        *byte |= marked;
    }
}

#[inline(always)]
fn set(block: &mut impl ByteArray, offset: usize, value: u8) {
    if let Some(byte) = block.as_mut().get_mut(offset) {
        *byte = value;
    }
}

/// Whether the padding after `tail_len` bytes spills into a second block.
#[inline(always)]
pub(super) fn needs_extra_block<C: Compression>(tail_len: usize) -> bool {
    tail_len + 1 + 2 * size_of::<C::Word>() > size_of::<Block<C>>()
}

/// Ends the last block of a message of `total` bytes.
#[inline(always)]
pub(super) fn append_length<C: Compression>(block: &mut Block<C>, total: u64) {
    if let Some(chunk) = block.as_mut().last_chunk_mut() {
        *chunk = whole_chunk(u128::from_le_bytes(*chunk) | length_chunk::<C>(total));
    }
}

#[inline(always)]
fn length_chunk<C: Compression>(total: u64) -> u128 {
    let overflow = if size_of::<C::Word>() == 8 { total >> 61 } else { 0 };
    let [low, high] = match C::BIG_ENDIAN {
        true => [overflow.swap_bytes(), (total << 3).swap_bytes()],
        false => [0, total << 3],
    };
    u128::from(low) | u128::from(high) << 64
}

/// The last block of a message that is one whole block and then `digest`. All but the
/// digest is constant, and written in whole words.
#[inline(always)]
pub(super) fn digest_block<C: Compression, D: ByteArray>(digest: &D) -> Block<C> {
    let (mut block, len) = (Block::<C>::ZERO, size_of::<D>());
    copy_at(&mut block, 0, digest.as_ref());
    copy_at(&mut block, len, &u32::from(MARKER).to_le_bytes());
    if let Some(chunk) = block.as_mut().last_chunk_mut() {
        *chunk = length_chunk::<C>((size_of::<Block<C>>() + len) as u64).to_le_bytes();
    }
    block
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash::merkle_damgard::BuiltIn;
    use crate::hash::{Md5, Sha256, Sha512};

    /// No test can hash 2^61 bytes.
    #[test]
    fn only_sha_512_counts_bits_past_2_to_the_64() {
        const TOTAL: u64 = 0xe123_4567_89ab_cdef;
        fn end<H: BuiltIn>() -> [u8; 16] {
            let mut block = ByteArray::ZERO;
            append_length::<H::Rounds>(&mut block, TOTAL);
            *block.as_ref().last_chunk().unwrap()
        }
        let bits = 8 * u128::from(TOTAL);
        let low = u128::from(bits as u64);
        assert_eq!(end::<Sha512>(), bits.to_be_bytes());
        assert_eq!(end::<Sha256>(), low.to_be_bytes());
        assert_eq!(end::<Md5>(), (low << 64).to_le_bytes());
    }
}
