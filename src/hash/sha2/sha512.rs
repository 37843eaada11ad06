//! SHA-384, SHA-512, SHA-512/224 and SHA-512/256, and their choice of kernel.

use super::constants::K512;
use super::rounds::{Sha2, rounds};
use crate::hash::merkle_damgard::*;
use crate::simd::{self, Word, if_simd_arch};
use crate::wipe::StackWiper;

/// SHA-384 (FIPS 180-4).
pub struct Sha384(MerkleDamgard<Rounds512>);

/// SHA-512 (FIPS 180-4).
pub struct Sha512(MerkleDamgard<Rounds512>);

/// SHA-512/224 (FIPS 180-4). It has its own initial value, so it is not [`Sha512`] cut short.
pub struct Sha512_224(MerkleDamgard<Rounds512>);

/// SHA-512/256 (FIPS 180-4). It has its own initial value, so it is not [`Sha512`] cut short.
pub struct Sha512_256(MerkleDamgard<Rounds512>);

impl_built_in_hash! { Sha384(Rounds512), B = 128, L = 48, [
    0xcbbb9d5dc1059ed8, 0x629a292a367cd507, 0x9159015a3070dd17, 0x152fecd8f70e5939,
    0x67332667ffc00b31, 0x8eb44a8768581511, 0xdb0c2e0d64f98fa7, 0x47b5481dbefa4fa4,
] }
impl_built_in_hash! { Sha512(Rounds512), B = 128, L = 64, [
    0x6a09e667f3bcc908, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b, 0xa54ff53a5f1d36f1,
    0x510e527fade682d1, 0x9b05688c2b3e6c1f, 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179,
] }
impl_built_in_hash! { Sha512_224(Rounds512), B = 128, L = 28, [
    0x8c3d37c819544da2, 0x73e1996689dcd4d6, 0x1dfab7ae32ff9c82, 0x679dd514582f9fcf,
    0x0f6d2b697bd44da8, 0x77e36f7304c48942, 0x3f9d85a86a1d36c8, 0x1112e6ad91d692a1,
] }
impl_built_in_hash! { Sha512_256(Rounds512), B = 128, L = 32, [
    0x22312194fc2bf72c, 0x9f555fa3c84c64c2, 0x2393b86b6f53b151, 0x963877195940eabd,
    0x96283ee2a88effe3, 0xbe5e1e2553863992, 0x2b0199fc2c85b8aa, 0x0eb72ddc81c52ca2,
] }

#[derive(Clone, Copy)]
pub(crate) struct Rounds512;

impl Sha2 for Rounds512 {
    const K: &'static [[u64; 16]] = K512.as_chunks().0;
    const BIG_SIGMA: [[u32; 3]; 2] = [[28, 34, 39], [14, 18, 41]];
    const SMALL_SIGMA: [[u32; 3]; 2] = [[1, 8, 7], [19, 61, 6]];
}

impl Compression for Rounds512 {
    type Word = u64;
    const BIG_ENDIAN: bool = true;
    const STATE_WORDS: usize = 8;

    #[inline(always)]
    fn rounds<W: Word<Scalar = u64>>(state: &mut [W; 8], block: &mut [W; 16]) {
        rounds::<Self, W>(state, block);
    }
}

impl Dispatch for Rounds512 {
    type Native = simd::Sha512Extension;

    #[cfg_attr(not(debug_assertions), inline)]
    fn compress(wiper: &StackWiper, state: &mut State<Self>, blocks: &[Block<Self>]) {
        if try_native_in_debug::<Self>(wiper, state, blocks) {
            return;
        }
        if_simd_arch! { "x86_64", if simd::USE_VECTOR_SCHEDULES && let Some(isa) = simd::Isa::detect() {
            // Compiled for AVX-512, the same code gets rotations and three-way XORs on the same 256-bit
            // vectors. Only SHA-512 repays a second copy, since most CPUs with AVX-512 run SHA-1 and
            // SHA-256 on SHA-NI.
            return match <simd::x86::Avx512 as simd::Isa>::detect() {
                Some(avx512) => super::avx2::compress::<Self>(avx512, isa, wiper, state, blocks),
                None => super::avx2::compress::<Self>(isa, isa, wiper, state, blocks),
            };
        } }
        if_simd_arch! { "wasm32", if simd::USE_VECTOR_SCHEDULES && let Some(isa) = simd::Isa::detect() {
            return super::simd128::compress::<Self>(isa, wiper, state, blocks);
        } }
        portable::<Self>(wiper, state, blocks);
    }

    #[inline(always)]
    fn compress_pair(wiper: &StackWiper, states: &mut [State<Self>; 2], blocks: &[Block<Self>; 2]) {
        if_simd_arch! { "x86_64", if simd::USE_VECTOR_SCHEDULES
            && let (Some(avx512), Some(avx2)) = (simd::Isa::detect(), simd::Isa::detect())
        {
            return super::avx512::compress_pair::<Self>((avx512, avx2), wiper, states, blocks);
        } }
        portable_pair::<Self>(wiper, states, blocks);
    }

    #[inline(always)]
    fn offer_vectors(_user: &mut impl VectorUser<Self>) {
        if_simd_arch!("x86_64", {
            _user.offer::<simd::x86::Zmm<u64>>(4);
            _user.offer::<simd::x86::Ymm<u64>>(3);
        });
    }
}
