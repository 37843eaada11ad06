//! SHA-1 (FIPS 180-4, section 6.1.2).

use crate::kernel::{Compression, Word};

/// One constant for each 20 steps.
pub(in crate::kernel) const K: [u32; 4] = [0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xca62c1d6];

#[derive(Clone, Copy)]
pub(crate) struct Sha1;

impl Compression for Sha1 {
    type Word = u32;
    const BIG_ENDIAN: bool = true;
    const STATE_WORDS: usize = 5;

    #[inline(always)]
    fn compress<W: Word<Scalar = u32>>(state: &mut [W; 8], block: &mut [W; 16]) {
        let mut working: [W; 5] = [state[0], state[1], state[2], state[3], state[4]];
        unroll!(LAP in 0..5 {
            unroll!(I in 0..16 {
                state[0].step(#[inline(always)] || step::<W, { 16 * LAP + I }>(&mut working, block));
            });
        });
        unroll!(I in 0..5 { state[I] = state[I].add(working[I]) });
    }
}

/// `w` holds the last 16 words of the message schedule, word `t` at `t % 16`.
#[inline(always)]
fn step<W: Word<Scalar = u32>, const T: usize>(working: &mut [W; 5], w: &mut [W; 16]) {
    if const { T >= 16 } {
        let older: W =
            w[const { T % 16 }].parity(w[const { (T + 2) % 16 }], w[const { (T + 8) % 16 }]);
        w[const { T % 16 }] = older.xor(w[const { (T + 13) % 16 }]).rotate_right(const { 32 - 1 });
    }
    let [a, b, c, d, e]: [W; 5] = *working;
    let mixed: W = match const { T / 20 } {
        0 => b.choose(c, d),
        // For an integer, the majority as a sum of two disjoint halves needs fewer copies.
        2 if const { size_of::<W>() == 4 } => c.xor(d).and(b).add(c.and(d)),
        2 => b.majority(c, d),
        _ => b.parity(c, d),
    };
    let early: W = e.add(w[const { T % 16 }]).add_constant(const { K[T / 20] }).add(mixed);
    let sum: W = early.pin().add(a.rotate_right(const { 32 - 5 }));
    *working = [sum, a, b.rotate_right(const { 32 - 30 }), c, d];
}
