//! RIPEMD-128 and RIPEMD-160 (Dobbertin, Bosselaers and Preneel, 1996).
//!
//! The left and right lines are independent, so their steps alternate.

use crate::kernel::{Compression, Word};

/// The permutation ρ, which gives each round's word order from the last one's.
const RHO: [usize; 16] = [7, 4, 13, 1, 10, 6, 15, 3, 12, 0, 9, 5, 2, 14, 11, 8];

/// By round and message word, for both lines.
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
pub(crate) struct Ripemd<const N: usize>;

pub(crate) type Ripemd128 = Ripemd<4>;
pub(crate) type Ripemd160 = Ripemd<5>;

impl<const N: usize> Compression for Ripemd<N> {
    type Word = u32;
    const BIG_ENDIAN: bool = false;
    const STATE_WORDS: usize = N;

    #[inline(always)]
    fn compress<W: Word<Scalar = u32>>(state: &mut [W; 8], block: &mut [W; 16]) {
        let start: [W; 5] = [state[0], state[1], state[2], state[3], state[4]];
        let (mut left, mut right): ([W; 5], [W; 5]) = (start, start);
        unroll!(ROUND in 0..5 {
            if const { ROUND < N } {
                unroll!(I in 0..16 {
                    state[0].step(#[inline(always)] || {
                        Step::<N, false, ROUND, I>::run(&mut left, block);
                        Step::<N, true, ROUND, I>::run(&mut right, block);
                    });
                });
            }
        });
        unroll!(I in 0..5 {
            if const { I < N } {
                let lines: W = left[const { (I + 2) % N }].add(right[const { (I + 3) % N }]);
                state[I] = start[const { (I + 1) % N }].add(lines);
            }
        });
    }
}

/// Step `I` of a round, in the left or the right line.
struct Step<const N: usize, const RIGHT: bool, const ROUND: usize, const I: usize>;

impl<const N: usize, const RIGHT: bool, const ROUND: usize, const I: usize>
    Step<N, RIGHT, ROUND, I>
{
    /// The right line takes the functions in reverse order.
    const FUNCTION: usize = if RIGHT { (N - 1).saturating_sub(ROUND) } else { ROUND };

    const CONSTANT: u32 = match RIGHT {
        false => LEFT_CONSTANTS[ROUND],
        true if Self::FUNCTION > 0 => RIGHT_CONSTANTS[ROUND % 4],
        true => 0,
    };

    const WORD: usize = {
        // The right line starts from the permutation π.
        let mut word: usize = if RIGHT { (9 * I + 5) % 16 } else { I };
        let mut round: usize = 0;
        while round < ROUND {
            word = RHO[word];
            round += 1;
        }
        word
    };

    // The variables stay in place and their names move round, which spares a debug
    // build five moves a step.
    const A: usize = (80 - 16 * ROUND - I) % N;
    const B: usize = (Self::A + 1) % N;
    const C: usize = (Self::A + 2) % N;
    const D: usize = (Self::A + 3) % N;
    const E: usize = (Self::A + 4) % N;

    #[inline(always)]
    fn run<W: Word<Scalar = u32>>(line: &mut [W; 5], block: &[W; 16]) {
        line[Self::A] = line[Self::A]
            .add(block[Self::WORD])
            .add_constant(Self::CONSTANT)
            .pin()
            .add(match Self::FUNCTION {
                0 => line[Self::B].parity(line[Self::C], line[Self::D]),
                1 => line[Self::B].choose(line[Self::C], line[Self::D]),
                2 => line[Self::B].or_not(line[Self::C]).xor(line[Self::D]),
                3 => line[Self::D].choose(line[Self::B], line[Self::C]),
                _ => line[Self::C].or_not(line[Self::D]).xor(line[Self::B]),
            })
            .rotate_right(const { 32 - LEFT_ROTATIONS[ROUND][Self::WORD] });
        if const { N == 5 } {
            line[Self::A] = line[Self::A].add(line[Self::E]);
            line[Self::C] = line[Self::C].rotate_right(const { 32 - 10 });
        }
    }
}
