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
                        step::<W, N, false, ROUND, I>(&mut left, block);
                        step::<W, N, true, ROUND, I>(&mut right, block);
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

/// What one step takes from the tables.
struct Step {
    function: usize,
    word: usize,
    constant: u32,
    right_rotation: u32,
}

const fn look_up(rounds: usize, right: bool, round: usize, i: usize) -> Step {
    // The right line starts from the permutation π.
    let mut word: usize = if right { (9 * i + 5) % 16 } else { i };
    let mut earlier: usize = 0;
    while earlier < round {
        word = RHO[word];
        earlier += 1;
    }
    let (function, constant): (usize, u32) = match right {
        false => (round, LEFT_CONSTANTS[round]),
        true if round + 1 < rounds => (rounds - 1 - round, RIGHT_CONSTANTS[round]),
        true => (0, 0),
    };
    Step { function, word, constant, right_rotation: 32 - LEFT_ROTATIONS[round][word] }
}

#[inline(always)]
fn step<
    W: Word<Scalar = u32>,
    const N: usize,
    const RIGHT: bool,
    const ROUND: usize,
    const I: usize,
>(
    line: &mut [W; 5],
    block: &[W; 16],
) {
    let Step { word, constant, right_rotation, .. } = const { look_up(N, RIGHT, ROUND, I) };
    let [a, b, c, d, e]: [W; 5] = *line;
    let early: W = a.add(block[word]).add_constant(constant).pin();
    let mixed: W = match const { look_up(N, RIGHT, ROUND, I).function } {
        0 => b.parity(c, d),
        1 => b.choose(c, d),
        2 => b.or_not(c).xor(d),
        3 => d.choose(b, c),
        _ => c.or_not(d).xor(b),
    };
    let rotated: W = early.add(mixed).rotate_right(right_rotation);
    *line = match N {
        4 => [d, rotated, b, c, e],
        _ => [e, rotated.add(e), b, c.rotate_right(const { 32 - 10 }), d],
    };
}
