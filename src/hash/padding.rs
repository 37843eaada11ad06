//! How a message ends: a 1 bit, zeros, and the length in bits.
//!
//! Blocks are built 16 bytes at a time, at fixed offsets. They can then stay in
//! registers, and a kernel's wide loads never wait on narrow stores.

use crate::bytes::ByteArray;
use crate::kernel::{Block, Compression, DigestShape, Scalar, State, Word, store_chunk, unroll};

const MARKER: u64 = 0x80;

/// Whether the padding after `tail_len` bytes spills into a second block.
#[inline(always)]
pub(super) fn spills<C: Compression>(tail_len: usize) -> bool {
    tail_len + 1 + 2 * size_of::<C::Word>() > size_of::<Block<C>>()
}

/// The first padded block of a message of `total` bytes. `tail` is what follows its
/// last whole block.
#[inline(always)]
pub(super) fn tail_block<C: Compression>(tail: &[u8], total: u64) -> Block<C> {
    let length: [u64; 2] = if spills::<C>(tail.len()) { [0; 2] } else { length_chunk::<C>(total) };
    block_of::<C>(tail, MARKER, length)
}

/// Up to a block of bytes, and then zeros.
#[inline(always)]
pub(super) fn zero_padded<C: Compression>(bytes: &[u8]) -> Block<C> {
    block_of::<C>(bytes, 0, [0; 2])
}

/// `bytes`, `marker` and zeros, with `length` merged into the last chunk.
#[inline(always)]
fn block_of<C: Compression>(bytes: &[u8], marker: u64, length: [u64; 2]) -> Block<C> {
    let (whole, rest): (&[[u8; 16]], &[u8]) = bytes.as_chunks();
    let edge: [u64; 2] = match rest.split_first_chunk() {
        Some((low, high)) => [u64::from_le_bytes(*low), marked(high, marker)],
        None => [marked(rest, marker), 0],
    };

    let mut block: Block<C> = ByteArray::ZERO;
    let chunks: &mut [[u8; 16]] = block.as_mut().as_chunks_mut().0;
    unroll!(I in 0..8 {
        if const { 16 * I < size_of::<Block<C>>() } {
            if let Some(chunk) = whole.get(I) {
                chunks[I] = *chunk;
            } else if const { 16 * (I + 1) == size_of::<Block<C>>() } {
                let [low, high]: [u64; 2] = if I == whole.len() { edge } else { [0; 2] };
                store_chunk(&mut chunks[I], [low | length[0], high | length[1]]);
            } else if I == whole.len() {
                store_chunk(&mut chunks[I], edge);
            }
        }
    });
    block
}

/// The second padded block, for a message whose padding [`spills`].
#[inline(always)]
pub(super) fn length_block<C: Compression>(total: u64) -> Block<C> {
    let mut block: Block<C> = ByteArray::ZERO;
    if let Some(chunk) = block.as_mut().last_chunk_mut() {
        store_chunk(chunk, length_chunk::<C>(total));
    }
    block
}

/// The last block of a message: [`tail_block`], or [`length_block`] after it.
#[inline(always)]
pub(super) fn last_block<C: Compression>(tail: &[u8], total: u64) -> Block<C> {
    if spills::<C>(tail.len()) { length_block::<C>(total) } else { tail_block::<C>(tail, total) }
}

/// [`digest_words`] as data, for vector kernels, which serve every `L`.
#[inline(always)]
pub(super) fn digest_shape<C: Compression, const L: usize>() -> DigestShape<C> {
    let padding: [C::Word; 16] = digest_words::<C, L>(&[Scalar::ZERO; 8]);
    let ones: [C::Word; 16] = digest_words::<C, L>(&[Scalar::from_u64(u64::MAX); 8]);
    DigestShape { keep: core::array::from_fn(|i| ones[i].xor(padding[i])), padding }
}

/// The outer hash's last block: the `L`-byte digest of `state`, padded as the end of
/// a message that began with one whole block.
#[inline(always)]
pub(super) fn digest_words<C: Compression, const L: usize>(state: &State<C>) -> [C::Word; 16] {
    let word_size: usize = size_of::<C::Word>();
    let (whole, extra): (usize, usize) = (L / word_size, L % word_size);
    let mut words: [C::Word; 16] = [Scalar::ZERO; 16];
    words[..whole].copy_from_slice(&state[..whole]);

    let unused_bits: usize = 8 * (word_size - extra);
    words[whole] =
        Scalar::from_u64(if C::BIG_ENDIAN { MARKER << (unused_bits - 8) } else { MARKER });
    if extra > 0 {
        // SHA-512/224 ends in the middle of a word.
        words[whole] =
            words[whole].xor(state[whole].and(Scalar::from_u64(u64::MAX << unused_bits)));
    }

    let bits: usize = 8 * (size_of::<Block<C>>() + L);
    words[if C::BIG_ENDIAN { 15 } else { 14 }] = Scalar::from_u64(bits as u64);
    words
}

/// The last 16 bytes of a block that ends with the length, as little-endian halves.
#[inline(always)]
fn length_chunk<C: Compression>(total: u64) -> [u64; 2] {
    let overflow: u64 = if size_of::<C::Word>() == 8 { total >> 61 } else { 0 };
    match C::BIG_ENDIAN {
        true => [overflow.swap_bytes(), (total << 3).swap_bytes()],
        false => [0, total << 3],
    }
}

/// Up to seven bytes and then `marker`, as a little-endian number. Overlapping
/// loads take the place of a loop.
#[inline(always)]
fn marked(bytes: &[u8], marker: u64) -> u64 {
    let len: usize = bytes.len();
    let at = |offset: usize, value: u64| -> u64 { value << (8 * offset) };
    let value: u64 = if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        u64::from(u32::from_le_bytes(*first)) | at(len - 4, u32::from_le_bytes(*last).into())
    } else if let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) {
        u64::from(first) | at(len / 2, bytes[len / 2].into()) | at(len - 1, last.into())
    } else {
        0
    };
    value | at(len, marker)
}

#[cfg(test)]
mod tests {
    use super::length_block;
    use crate::kernel::rounds::{Md5, Sha256, Sha512};

    /// No test can hash 2^61 bytes.
    #[test]
    fn only_sha_512_counts_bits_past_2_to_the_64() {
        let total = 0xe123_4567_89ab_cdef;
        let bits = 8 * u128::from(total);
        let low = u128::from(bits as u64);
        assert_eq!(length_block::<Sha512>(total)[112..], bits.to_be_bytes());
        assert_eq!(length_block::<Sha256>(total)[48..], low.to_be_bytes());
        assert_eq!(length_block::<Md5>(total)[48..], (low << 64).to_le_bytes());
    }
}
