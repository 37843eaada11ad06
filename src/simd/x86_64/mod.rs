//! x86-64's instruction sets and vectors.

mod avx2;
mod avx512;

use core::arch::x86_64::*;

use super::opaque::through_empty_asm;
use super::vector::Chunk;
use super::{cast, whole_chunk};
use crate::bytes::{array, load_up_to_15};
pub(crate) use avx2::Ymm;
pub(crate) use avx512::Zmm;

super::cast::impl_pod!(__m128i, __m256i, __m512i);

super::cpu::instruction_sets! {
    is_x86_feature_detected;
    /// The SHA-1 and SHA-256 instructions.
    ShaNi = 0, "sha-ni", ["sha", "sse4.1"];
    /// 256-bit vectors, with `andn` and `rorx` for the scalar code beside them.
    Avx2 = 1, "avx2", ["avx2", "bmi1", "bmi2"];
    /// 512-bit vectors, with rotations and three-input logic.
    Avx512 = 2, "avx512" on "avx2", ["avx512f", "avx512bw"];
}

impl ShaNi {
    /// ORs `bytes` into `block` at `offset`, by shuffles, so that it can stay in registers.
    #[inline(always)]
    pub(crate) fn insert(self, block: &mut [u8; 64], offset: usize, bytes: &[u8]) {
        let (chunks, offset) = (block.as_chunks_mut().0, offset % 64);
        if let Some(last) = bytes.len().checked_sub(16) {
            unroll!(I in 0..4 {
                let from = (16 * I).saturating_sub(offset).min(last);
                let source = *bytes[from..].first_chunk().unwrap_or(&[0; 16]);
                self.merge(&mut chunks[I], source, 64 + 16 * I - offset - from);
            });
        } else {
            let source = whole_chunk(load_up_to_15(bytes, 0));
            unroll!(I in 0..4 { self.merge(&mut chunks[I], source, 64 + 16 * I - offset) });
        }
    }

    /// ORs `source` into `chunk`, moved down by `slide - 64` bytes.
    #[inline(always)]
    fn merge(self, chunk: &mut Chunk, source: Chunk, slide: usize) {
        const ORDERS: [u8; 144] = {
            let (mut orders, mut i) = ([0x80; 144], 0);
            while i < 16 {
                (orders[64 + i], i) = (i as u8, i + 1);
            }
            orders
        };
        let order = cast::<Chunk, _>(array(&ORDERS[slide % 128..]));
        // SAFETY: `self` proves the features.
        *chunk = cast(unsafe { _mm_or_si128(cast(*chunk), _mm_shuffle_epi8(cast(source), order)) });
    }

    /// Reverses the bytes of each word, in a form that folds into the shuffles around it.
    #[inline(always)]
    pub(crate) fn swap_words(self, words: [u32; 8]) -> [u32; 8] {
        let ([low, high], order) = (cast(words), byte_swap_order::<u32>());
        // SAFETY: `self` proves the features.
        cast(unsafe { [_mm_shuffle_epi8(low, order), _mm_shuffle_epi8(high, order)] })
    }
}

/// A shift's count.
#[inline(always)]
fn count(bits: u32) -> __m128i {
    cast([bits, 0, 0, 0])
}

/// The `pshufb` operand that reverses the bytes of each `S`.
#[inline(always)]
pub(crate) const fn byte_swap_order<S>() -> __m128i {
    cast::<[u64; 2], _>(match size_of::<S>() {
        4 => [0x04050607_00010203, 0x0c0d0e0f_08090a0b],
        _ => [0x00010203_04050607, 0x08090a0b_0c0d0e0f],
    })
}

/// Ties two streams together at this point. The optimizer would otherwise finish
/// one before it starts the other, too far apart for the CPU to overlap them.
#[inline(always)]
pub(crate) fn keep_interleaved<const N: usize>(states: &mut [[__m128i; 2]; N]) {
    if const { N == 2 } {
        through_empty_asm!(xmm_reg: states[0][0], states[N - 1][0]);
    }
}
