//! MD5 (RFC 1321).

use super::merkle_damgard::*;
use crate::simd::{
    self, COMPACT, Word, const_unless_compact, if_simd_arch, unroll, unroll_unless_compact,
};
use crate::wipe::StackWiper;

/// MD5 (RFC 1321), for protocols that need it, such as RADIUS.
///
/// Collisions are easy to make: never use it where they matter. For new work, choose
/// [`Sha256`](crate::Sha256).
pub struct Md5(MerkleDamgard<Rounds>);

const INITIAL: [u32; 8] = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0, 0, 0, 0];

impl_built_in_hash!(Md5(Rounds), B = 64, L = 16, INITIAL);

/// The integer part of 2^32 * |sin(i + 1)|.
#[rustfmt::skip]
const SINES: [u32; 64] = [
    0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501,
    0x698098d8, 0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821,
    0xf61e2562, 0xc040b340, 0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x02441453, 0xd8a1e681, 0xe7d3fbc8,
    0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed, 0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a,
    0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c, 0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70,
    0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x04881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8, 0xc4ac5665,
    0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1,
    0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb, 0xeb86d391,
];

const LEFT_ROTATIONS: [[u32; 4]; 4] =
    [[7, 12, 17, 22], [5, 9, 14, 20], [4, 11, 16, 23], [6, 10, 15, 21]];

#[derive(Clone, Copy)]
pub(crate) struct Rounds;

impl Compression for Rounds {
    type Word = u32;
    const BIG_ENDIAN: bool = false;
    const STATE_WORDS: usize = 4;

    #[inline(always)]
    fn rounds<W: Word<Scalar = u32>>(state: &mut [W; 8], block: &mut [W; 16]) {
        let mut working = [state[0], state[1], state[2], state[3]];
        unroll!(ROUND in 0..4 {
            unroll_unless_compact!(I in 0..16 {
                state[0].outline_in_debug(#[inline(always)] || {
                    let word = block[const_unless_compact!([I, 5 * I + 1, 3 * I + 5, 7 * I][ROUND] % 16)];
                    let word = word.add_constant(const_unless_compact!(SINES[16 * ROUND + I]));
                    step::<W, ROUND>(&mut working, word, const_unless_compact!(32 - LEFT_ROTATIONS[ROUND][I % 4]));
                });
            });
        });
        unroll!(I in 0..4 { state[I] = state[I].add(working[I]) });
    }
}

// This `impl` is tuning. Only `Native` is required.
impl Dispatch for Rounds {
    type Native = simd::Absent;
    /// Each step waits for the last, and a 64-bit CPU has the registers for a second message.
    const IN_PAIRS: bool = cfg!(target_pointer_width = "64") && !COMPACT;

    #[cfg_attr(not(debug_assertions), inline)]
    fn compress(wiper: &StackWiper, state: &mut State<Self>, blocks: &[Block<Self>]) {
        portable::<Self>(wiper, state, blocks);
    }

    #[inline(always)]
    fn offer_vectors(_user: &mut impl VectorUser<Self>) {
        if_simd_arch!("x86_64", {
            use simd::x86::{Ymm, Zmm};
            _user.offer::<simd::Pair<Zmm<u32>>>(17);
            _user.offer::<Zmm<u32>>(3);
            _user.offer::<simd::Pair<Ymm<u32>>>(9);
            _user.offer::<Ymm<u32>>(3);
        });
        if_simd_arch!("aarch64", {
            use simd::{Pair, aarch64::U32x4};
            _user.offer::<Pair<Pair<U32x4>>>(12);
            _user.offer::<Pair<U32x4>>(6);
        });
        if_simd_arch!("wasm32", {
            use simd::{Pair, wasm32::V128};
            _user.offer::<Pair<Pair<V128<u32>>>>(12);
            _user.offer::<Pair<V128<u32>>>(5);
            _user.offer::<V128<u32>>(3);
        });
    }
}

/// One step. `b` is the last step's result, so the terms that do not need it are summed first. That
/// order, and the calls that preserve it, are only tuning.
#[inline(always)]
fn step<W: Word, const ROUND: usize>(working: &mut [W; 4], word: W, right_rotation: u32) {
    let [a, b, c, d] = *working;
    let early = a.add(word);
    let sum = match ROUND {
        0 => early.opaque_even_on_wasm().add(b.choose(c, d)),
        // G's two halves share no bit, so they can be added separately.
        1 if const { overwrites_operands::<W>() } => {
            early.add(c.and_not(d)).opaque().add(d.opaque().and(b))
        }
        1 => early.add(c.and_not(d)).opaque_even_on_wasm().add(b.and(d)),
        2 if const { overwrites_operands::<W>() } => early.opaque().add(c.xor(d).opaque().xor(b)),
        2 => early.opaque_even_on_wasm().add(b.parity(c, d)),
        _ => early.opaque_even_on_wasm().add(b.or_not(d).xor(c)),
    };
    *working = [d, sum.rotate_right(right_rotation).add(b), b, c];
}

/// An integer instruction of x86-64 overwrites an operand, so the compiler first copies one, which
/// takes some CPUs a cycle. There [`step`] hides the other operand, so that the copy is not of `b`.
const fn overwrites_operands<W>() -> bool {
    cfg!(target_arch = "x86_64") && size_of::<W>() == 4
}
