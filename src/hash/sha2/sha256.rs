//! SHA-224 and SHA-256, and their choice of kernel.

use super::constants::K256;
use super::rounds::{Sha2, rounds};
use crate::hash::merkle_damgard::*;
use crate::simd::{self, Word, if_simd_arch};
use crate::wipe::StackWiper;

/// SHA-224 (FIPS 180-4).
pub struct Sha224(MerkleDamgard<Rounds256>);

/// SHA-256 (FIPS 180-4): the hash to choose for new work.
pub struct Sha256(MerkleDamgard<Rounds256>);

impl_built_in_hash! { Sha224(Rounds256), B = 64, L = 28, [
    0xc1059ed8, 0x367cd507, 0x3070dd17, 0xf70e5939, 0xffc00b31, 0x68581511, 0x64f98fa7, 0xbefa4fa4,
] }
impl_built_in_hash! { Sha256(Rounds256), B = 64, L = 32, [
    0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
] }

#[derive(Clone, Copy)]
pub(crate) struct Rounds256;

impl Sha2 for Rounds256 {
    const K: &'static [[u32; 16]] = K256.as_chunks().0;
    const BIG_SIGMA: [[u32; 3]; 2] = [[2, 13, 22], [6, 11, 25]];
    const SMALL_SIGMA: [[u32; 3]; 2] = [[7, 18, 3], [17, 19, 10]];
}

impl Compression for Rounds256 {
    type Word = u32;
    const BIG_ENDIAN: bool = true;
    const STATE_WORDS: usize = 8;

    #[inline(always)]
    fn rounds<W: Word<Scalar = u32>>(state: &mut [W; 8], block: &mut [W; 16]) {
        rounds::<Self, W>(state, block);
    }
}

impl Dispatch for Rounds256 {
    type Native = simd::ShaExtension;

    #[cfg_attr(not(debug_assertions), inline)]
    fn compress(wiper: &StackWiper, state: &mut State<Self>, blocks: &[Block<Self>]) {
        if try_native_in_debug::<Self>(wiper, state, blocks) {
            return;
        }
        if_simd_arch! { "x86_64", if simd::USE_VECTOR_SCHEDULES && let Some(isa) = simd::Isa::detect() {
            return avx2::compress::<Self>(isa, isa, wiper, state, blocks);
        } }
        if_simd_arch! { "wasm32", if simd::USE_VECTOR_SCHEDULES && let Some(isa) = simd::Isa::detect() {
            return super::simd128::compress::<Self>(isa, wiper, state, blocks);
        } }
        portable::<Self>(wiper, state, blocks);
    }

    #[inline(always)]
    fn offer_vectors(_user: &mut impl VectorUser<Self>) {
        if_simd_arch!("x86_64", {
            use simd::x86::{Ymm, Zmm};
            if Self::has_native() {
                _user.offer::<Zmm<u32>>(14);
            } else {
                _user.offer::<Zmm<u32>>(3);
                _user.offer::<Ymm<u32>>(3);
            }
        });
        if_simd_arch! { "aarch64", if !Self::has_native() {
            _user.offer::<simd::aarch64::U32x4>(4);
        } }
        if_simd_arch! { "wasm32", _user.offer::<simd::wasm32::V128<u32>>(3); }
    }
}
