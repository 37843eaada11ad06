//! RIPEMD-128 and RIPEMD-160 (Dobbertin, Bosselaers and Preneel, 1996).
//!
//! The left and right lines are independent, so their steps alternate.

use super::merkle_damgard::*;
use crate::simd::{self, Word, const_unless_compact, if_simd_arch, unroll, unroll_unless_compact};
use crate::wipe::StackWiper;

/// RIPEMD-128, for protocols that need it.
///
/// It is too short to use where collisions matter. For new work, choose [`Sha256`](crate::Sha256).
pub struct Ripemd128(MerkleDamgard<Rounds<4>>);

/// RIPEMD-160, for protocols that need it.
///
/// It is too short to use where collisions matter. For new work, choose [`Sha256`](crate::Sha256).
pub struct Ripemd160(MerkleDamgard<Rounds<5>>);

const INITIAL_128: [u32; 8] = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0, 0, 0, 0];
const INITIAL_160: [u32; 8] = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0, 0, 0, 0];

impl_built_in_hash!(Ripemd128(Rounds<4>), B = 64, L = 16, INITIAL_128);
impl_built_in_hash!(Ripemd160(Rounds<5>), B = 64, L = 20, INITIAL_160);

/// The permutation ρ, which gives each round's word order from the last one's.
const RHO: [usize; 16] = [7, 4, 13, 1, 10, 6, 15, 3, 12, 0, 9, 5, 2, 14, 11, 8];

/// The rotation for each round and message word. Both lines use these.
const LEFT_ROTATIONS: [[u32; 16]; 5] = [
    [11, 14, 15, 12, 5, 8, 7, 9, 11, 13, 14, 15, 6, 7, 9, 8],
    [12, 13, 11, 15, 6, 9, 9, 7, 12, 15, 11, 13, 7, 8, 7, 7],
    [13, 15, 14, 11, 7, 7, 6, 8, 13, 14, 13, 12, 5, 5, 6, 9],
    [14, 11, 12, 14, 8, 6, 5, 5, 15, 12, 15, 14, 9, 9, 8, 6],
    [15, 12, 13, 13, 9, 5, 8, 6, 14, 11, 12, 11, 8, 6, 5, 5],
];

const LEFT_CONSTANTS: [u32; 5] = [0, 0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xa953fd4e];
/// The right line's last round has no constant, whether it is the fourth or the fifth.
const RIGHT_CONSTANTS: [u32; 4] = [0x50a28be6, 0x5c4dd124, 0x6d703ef3, 0x7a6d76e9];

/// The variant with `N` words of state, and as many rounds.
#[derive(Clone, Copy)]
pub(crate) struct Rounds<const N: usize>;

impl<const N: usize> Compression for Rounds<N> {
    type Word = u32;
    const BIG_ENDIAN: bool = false;
    const STATE_WORDS: usize = N;

    #[inline(always)]
    fn rounds<W: Word<Scalar = u32>>(state: &mut [W; 8], block: &mut [W; 16]) {
        let start = [state[0], state[1], state[2], state[3], state[4]];
        let (mut left, mut right) = (start, start);
        unroll!(ROUND in 0..5 {
            if const { ROUND < N } {
                unroll_unless_compact!(I in 0..16 {
                    state[0].outline_in_debug(#[inline(always)] || {
                        let [(l, l_rotation), (r, r_rotation)] = const_unless_compact!(inputs(ROUND, I));
                        step::<W, N, false, ROUND>(&mut left, block[l], l_rotation);
                        step::<W, N, true, ROUND>(&mut right, block[r], r_rotation);
                        keep_interleaved::<W>(&mut left, &mut right, I);
                    });
                });
            }
        });
        unroll!(I in 0..5 {
            if const { I < N } {
                let lines = left[const { (I + 2) % N }].add(right[const { (I + 3) % N }]);
                state[I] = start[const { (I + 1) % N }].add(lines);
            }
        });
    }
}

impl<const N: usize> Dispatch for Rounds<N> {
    type Native = simd::Absent;

    #[inline(always)]
    fn compress(wiper: &StackWiper, state: &mut State<Self>, blocks: &[Block<Self>]) {
        if N == 4 { compress_128(wiper, state, blocks) } else { compress_160(wiper, state, blocks) }
    }

    #[inline(always)]
    fn offer_vectors(_user: &mut impl VectorUser<Self>) {
        if_simd_arch!("x86_64", {
            _user.offer::<simd::x86::Zmm<u32>>(3);
            _user.offer::<simd::x86::Ymm<u32>>(3);
        });
        if_simd_arch!("aarch64", {
            _user.offer::<simd::Pair<simd::aarch64::U32x4>>(5);
            _user.offer::<simd::aarch64::U32x4>(3);
        });
        if_simd_arch! { "wasm32", _user.offer::<simd::wasm32::V128<u32>>(3); }
    }
}

// These two are not generic, so that a debug build compiles them in this crate.
#[cfg_attr(not(debug_assertions), inline)]
fn compress_128(wiper: &StackWiper, state: &mut [u32; 8], blocks: &[[u8; 64]]) {
    portable::<Rounds<4>>(wiper, state, blocks);
}

#[cfg_attr(not(debug_assertions), inline)]
fn compress_160(wiper: &StackWiper, state: &mut [u32; 8], blocks: &[[u8; 64]]) {
    portable::<Rounds<5>>(wiper, state, blocks);
}

/// The message word that takes the place of word `i` after `rounds` rounds.
///
/// Only the first `% 16` changes a result. The others, here and in [`inputs`], show the compiler
/// that an index is in bounds. A compact build runs this code, and then needs no bounds check.
const fn permute(rounds: usize, i: usize) -> usize {
    if rounds == 0 { i % 16 } else { RHO[permute(rounds - 1, i) % 16] % 16 }
}

/// The index of the message word, and the right rotation, for step `i` of the left and of the right
/// line. The right line starts from the permutation π, which is 9i + 5.
const fn inputs(round: usize, i: usize) -> [(usize, u32); 2] {
    let (left, right) = (permute(round, i) % 16, permute(round, 9 * i + 5) % 16);
    [(left, 32 - LEFT_ROTATIONS[round][left]), (right, 32 - LEFT_ROTATIONS[round][right])]
}

/// On integers, the optimizer may otherwise run one whole line before the other, which is a fifth
/// slower. Doing this at every step would cost 2%.
#[inline(always)]
fn keep_interleaved<W: Word>(left: &mut [W; 5], right: &mut [W; 5], step: usize) {
    if const { size_of::<W>() == size_of::<u32>() && !cfg!(debug_assertions) } && step % 4 == 3 {
        (left[1], right[1]) = left[1].opaque_with(right[1]);
    }
}

/// One step of the left or the right line.
#[inline(always)]
fn step<W: Word<Scalar = u32>, const N: usize, const RIGHT: bool, const ROUND: usize>(
    line: &mut [W; 5],
    word: W,
    right_rotation: u32,
) {
    let [a, b, c, d, e] = *line;
    let constant = const {
        match RIGHT {
            false => LEFT_CONSTANTS[ROUND],
            // The `% 4` is only for the compiler: see `unroll!`.
            true if ROUND + 1 < N => RIGHT_CONSTANTS[ROUND % 4],
            true => 0,
        }
    };
    let early = a.add(word).add_constant(constant).opaque();
    // The right line takes the functions in reverse order.
    let sum =
        early.add(match const { if RIGHT { (N - 1).saturating_sub(ROUND) } else { ROUND } } {
            0 => b.parity(c, d),
            1 => b.choose(c, d),
            2 => b.or_not(c).xor(d),
            3 => d.choose(b, c),
            _ => c.or_not(d).xor(b),
        });
    let rotated = sum.rotate_right(right_rotation);
    if const { N == 4 } {
        *line = [d, rotated, b, c, e];
    } else {
        *line = [e, rotated.add(e), b, c.rotate_right(const { 32 - 10 }), d];
    }
}
