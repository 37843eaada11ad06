//! SHA-256 and SHA-512 (FIPS 180-4, sections 6.2.2 and 6.4.2), which differ only in
//! word size and constants.

use super::sha2_constants::{K256, K512};
use crate::kernel::{Compression, Scalar, Word};

pub(crate) trait Sha2: Copy + 'static {
    type Word: Scalar;
    /// The round constants, 16 to a row.
    const K: &'static [[Self::Word; 16]];
    /// Three rotations each, for Σ0 and Σ1.
    const BIG_SIGMA: [[u32; 3]; 2];
    /// Two rotations and a shift each, for σ0 and σ1.
    const SMALL_SIGMA: [[u32; 3]; 2];
}

#[derive(Clone, Copy)]
pub(crate) struct Sha256;

impl Sha2 for Sha256 {
    type Word = u32;
    const K: &'static [[u32; 16]] = K256.as_chunks().0;
    const BIG_SIGMA: [[u32; 3]; 2] = [[2, 13, 22], [6, 11, 25]];
    const SMALL_SIGMA: [[u32; 3]; 2] = [[7, 18, 3], [17, 19, 10]];
}

#[derive(Clone, Copy)]
pub(crate) struct Sha512;

impl Sha2 for Sha512 {
    type Word = u64;
    const K: &'static [[u64; 16]] = K512.as_chunks().0;
    const BIG_SIGMA: [[u32; 3]; 2] = [[28, 34, 39], [14, 18, 41]];
    const SMALL_SIGMA: [[u32; 3]; 2] = [[1, 8, 7], [19, 61, 6]];
}

impl<S: Sha2> Compression for S {
    type Word = S::Word;
    const BIG_ENDIAN: bool = true;
    const STATE_WORDS: usize = 8;

    #[inline(always)]
    fn compress<W: Word<Scalar = S::Word>>(state: &mut [W; 8], w: &mut [W; 16]) {
        let mut working: [W; 8] = *state;
        unroll!(I in 0..16 {
            state[0].step(#[inline(always)] || round::<S, W>(&mut working, w[I].add_constant(S::K[0][I])));
        });
        for k in &S::K[1..] {
            unroll!(I in 0..16 {
                state[0].step(#[inline(always)] || {
                    let (w15, w7, w2): (W, W, W) =
                        (w[const { (I + 1) % 16 }], w[const { (I + 9) % 16 }], w[const { (I + 14) % 16 }]);
                    w[I] = schedule::<S, W>(w[I], w15, w7, w2);
                    round::<S, W>(&mut working, w[I].add_constant(k[I]));
                });
            });
        }
        unroll!(I in 0..8 { state[I] = state[I].add(working[I]) });
    }
}

/// The next word of the message schedule, from those 16, 15, 7 and 2 places back.
#[inline(always)]
fn schedule<S: Sha2, W: Word>(w16: W, w15: W, w7: W, w2: W) -> W {
    w16.add(small_sigma::<S, W, 0>(w15)).add(w7).add(small_sigma::<S, W, 1>(w2))
}

/// One round. `scheduled` is the schedule's word plus the round's constant.
#[inline(always)]
fn round<S: Sha2, W: Word>(working: &mut [W; 8], scheduled: W) {
    let [a, b, c, d, e, f, g, h]: [W; 8] = *working;
    let t1: W = h.add(scheduled).pin().add(e.choose(f, g)).pin().add(big_sigma::<S, W, 1>(e));
    let next: W = t1.add(a.majority(b, c)).pin().add(big_sigma::<S, W, 0>(a));
    *working = [next, a, b, c, d.add(t1), e, f, g];
}

#[inline(always)]
fn big_sigma<S: Sha2, W: Word, const WHICH: usize>(x: W) -> W {
    let [i, j, k]: [u32; 3] = const { S::BIG_SIGMA[WHICH] };
    x.rotate_right(i).parity(x.rotate_right(j), x.rotate_right(k))
}

#[inline(always)]
fn small_sigma<S: Sha2, W: Word, const WHICH: usize>(x: W) -> W {
    let [i, j, k]: [u32; 3] = const { S::SMALL_SIGMA[WHICH] };
    x.rotate_right(i).parity(x.rotate_right(j), x.shift_right(k))
}
