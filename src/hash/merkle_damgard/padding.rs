//! Filling a block, and how a message ends: a 1 bit, zeros, and the length in bits.
//!
//! Kernels load a block in chunks of 16 bytes. So blocks start as zeros and are written in whole
//! chunks too, which avoids store-forwarding stalls (see `simd/opaque.rs`).

use super::compression::{Block, Compression};
use crate::bytes::{ByteArray, copy_at, load_up_to_15};
use crate::simd::{COMPACT, or_chunk, unroll, whole_chunk};
use crate::wipe::copy_secret;

/// The byte that holds the 1 bit.
pub(super) const MARKER: u8 = 0x80;

/// Whether to write in chunks. A small CPU has no 16-byte loads, and is slow at 128-bit shifts.
const IN_CHUNKS: bool = !COMPACT && cfg!(any(target_pointer_width = "64", target_arch = "wasm32"));

/// A block that holds `bytes`, then `marker` if there is room, and then zeros.
#[inline(always)]
pub(super) fn zero_filled_block<C: Compression>(bytes: &[u8], marker: u8) -> Block<C> {
    let mut block = Block::<C>::ZERO;
    write_start::<C>(&mut block, bytes, marker);
    block
}

/// Writes `bytes` and `marker` into a block of zeros. Each chunk is written at a constant offset,
/// so the optimizer can keep the block in registers.
#[inline(always)]
pub(super) fn write_start<C: Compression>(block: &mut Block<C>, bytes: &[u8], marker: u8) {
    if !IN_CHUNKS {
        copy_at(block, 0, bytes);
        if marker != 0 {
            set(block, bytes.len(), marker);
        }
        return;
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
}

/// Writes `bytes` at `offset`, as far as they fit.
#[inline(always)]
pub(super) fn append(block: &mut impl ByteArray, offset: usize, bytes: &[u8]) {
    copy_secret(block.as_mut().get_mut(offset..).unwrap_or_default(), bytes);
}

/// Writes the marker at `offset`. To write whole chunks, it ORs the block with a window into a
/// table that is zero but for one marker. The offset is a length, so it is public.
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
    let window = MARKED[128 - offset % 128..].as_chunks().0;
    for (chunk, marked) in block.as_mut().as_chunks_mut().0.iter_mut().zip(window) {
        or_chunk(chunk, *marked);
    }
}

#[inline(always)]
fn set(block: &mut impl ByteArray, offset: usize, value: u8) {
    if let Some(byte) = block.as_mut().get_mut(offset) {
        *byte = value;
    }
}

/// Whether a last block with `tail_len` bytes of the message has no room for the marker and the
/// length, which takes two words.
#[inline(always)]
pub(super) fn needs_extra_block<C: Compression>(tail_len: usize) -> bool {
    tail_len + 1 + 2 * size_of::<C::Word>() > size_of::<Block<C>>()
}

/// Writes the length into the last block of a message of `total` bytes.
#[inline(always)]
pub(super) fn append_length<C: Compression>(block: &mut Block<C>, total: u64) {
    if let Some(chunk) = block.as_mut().last_chunk_mut() {
        or_chunk(chunk, length_chunk::<C>(total).to_le_bytes());
    }
}

/// The last 16 bytes of a block that holds only the length, as a little-endian number.
#[inline(always)]
fn length_chunk<C: Compression>(total: u64) -> u128 {
    let overflow = if size_of::<C::Word>() == 8 { total >> 61 } else { 0 };
    let [low, high] = match C::BIG_ENDIAN {
        true => [overflow.swap_bytes(), (total << 3).swap_bytes()],
        false => [0, total << 3],
    };
    u128::from(low) | u128::from(high) << 64
}

/// The last block of a message that consists of one whole block and then `digest`. Everything
/// after the digest is a constant.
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
    use crate::hash::merkle_damgard::Wrapper;
    use crate::hash::{Md5, Sha256, Sha512};

    /// No test can hash 2^61 bytes.
    #[test]
    fn only_sha_512_counts_bits_past_2_to_the_64() {
        const TOTAL: u64 = 0xe123_4567_89ab_cdef;
        fn end<H: Wrapper>() -> [u8; 16] {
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
