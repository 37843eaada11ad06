//! SHA-256 and SHA-512 (FIPS 180-4, sections 6.2.2 and 6.4.2), which differ only in
//! word size and constants.

use crate::hash::merkle_damgard::Compression;
use crate::simd::{COMPACT, Scalar, ScheduleVector, Word, unroll, unroll_unless_compact};

pub(super) trait Sha2: Compression {
    /// The round constants, 16 to a row.
    const K: &'static [[Self::Word; 16]];
    /// Three rotations each, for Σ0 and Σ1.
    const BIG_SIGMA: [[u32; 3]; 2];
    /// Two rotations and a shift each, for σ0 and σ1.
    const SMALL_SIGMA: [[u32; 3]; 2];

    /// The words in a chunk of 16 bytes: four for SHA-256, and two for SHA-512.
    #[allow(dead_code, reason = "some targets compute no schedule in vectors")]
    const WORDS_PER_CHUNK: usize = 16 / size_of::<Self::Word>();
    /// The chunks in a row of sixteen words. The kernels that compute a schedule in vectors take
    /// one vector for each.
    #[allow(dead_code, reason = "as above")]
    const CHUNKS_PER_ROW: usize = 16 / Self::WORDS_PER_CHUNK;
}

#[inline(always)]
pub(super) fn rounds<S: Sha2, W: Word<Scalar = S::Word>>(state: &mut [W; 8], w: &mut [W; 16]) {
    let mut working = *state;
    if const { COMPACT } {
        for (t, &k) in S::K.as_flattened().iter().enumerate() {
            round::<S, W>(&mut working, w[t % 16].add_constant(k));
            w[t % 16] =
                schedule::<S, W>(w[t % 16], w[(t + 1) % 16], w[(t + 9) % 16], w[(t + 14) % 16]);
        }
    } else {
        // The first sixteen rounds use the block's own words, and have no schedule to compute.
        unroll!(I in 0..16 {
            state[0].outline_in_debug(#[inline(always)] || round::<S, W>(&mut working, w[I].add_constant(S::K[0][I])));
        });
        for k in &S::K[1..] {
            unroll!(I in 0..16 {
                state[0].outline_in_debug(#[inline(always)] || {
                    w[I] = schedule::<S, W>(w[I], w[const { (I + 1) % 16 }], w[const { (I + 9) % 16 }], w[const { (I + 14) % 16 }]);
                    round::<S, W>(&mut working, w[I].add_constant(k[I]));
                });
            });
        }
    }
    unroll_unless_compact!(I in 0..8 { state[I] = state[I].add(working[I]) });
}

/// The next word of the message schedule, from those 16, 15, 7 and 2 places back.
#[inline(always)]
fn schedule<S: Sha2, W: Word>(w16: W, w15: W, w7: W, w2: W) -> W {
    w16.add(small_sigma::<S, W, 0>(w15)).add(w7).add(small_sigma::<S, W, 1>(w2))
}

/// [`schedule`] for the next 16 bytes. `w` holds the last 16 words, the oldest in `w[I]`.
#[inline(always)]
#[allow(dead_code, reason = "some targets have no such kernel")]
pub(super) fn next_chunk<S: Sha2, R: ScheduleVector, const I: usize>(w: &[R; 8]) -> R {
    if const { size_of::<S::Word>() == 8 } {
        let w7 = w[const { (I + 4) % 8 }].shift_in::<8>(w[const { (I + 5) % 8 }]);
        return schedule::<S, R>(
            w[I],
            w[I].shift_in::<8>(w[const { (I + 1) % 8 }]),
            w7,
            w[const { (I + 7) % 8 }],
        );
    }
    let w4 = w[const { (I + 3) % 4 }];
    let (w15, w7) =
        (w[I].shift_in::<4>(w[const { (I + 1) % 4 }]), w[const { (I + 2) % 4 }].shift_in::<4>(w4));
    let older = w[I].add(small_sigma::<S, R, 0>(w15)).add(w7);
    // The last two words need the first two, so σ1 runs twice, in the even lanes.
    let (low, high) = older.interleave(older);
    let low = low.add(sigma_of_doubled::<S, R>(w4.interleave(w4).1));
    let packed = low.even_words(low);
    low.even_words(high.add(sigma_of_doubled::<S, R>(packed.interleave(packed).0)))
}

/// σ1 of 32-bit words that each fill both halves of a 64-bit lane. A shift of such a lane rotates
/// the word in its low half, which makes up for the lack of a rotate instruction.
#[inline(always)]
fn sigma_of_doubled<S: Sha2, R: ScheduleVector>(x: R) -> R {
    let [i, j, k] = const { S::SMALL_SIGMA[1] };
    x.shift_right_wide(i).parity(x.shift_right_wide(j), x.shift_right(k))
}

/// Chunk `I` of sixteen constants, in each segment.
#[inline(always)]
#[allow(dead_code, reason = "as above")]
pub(super) fn constants<S: Sha2, R: ScheduleVector, const I: usize>(
    isa: R::Isa,
    k: &[S::Word; 16],
) -> R {
    let chunk = Scalar::as_bytes(k).as_chunks().0[I];
    R::load(isa, |_| chunk)
}

/// One round. `scheduled` is the schedule's word plus the round's constant.
#[inline(always)]
pub(super) fn round<S: Sha2, W: Word>(working: &mut [W; 8], scheduled: W) {
    let [a, b, c, d, e, f, g, h] = *working;
    let t1 = h.add(scheduled).opaque().add(e.choose(f, g)).opaque().add(big_sigma::<S, W, 1>(e));
    let next = t1.add(a.majority(b, c)).opaque().add(big_sigma::<S, W, 0>(a));
    *working = [next, a, b, c, d.add(t1), e, f, g];
}

#[inline(always)]
fn big_sigma<S: Sha2, W: Word, const WHICH: usize>(x: W) -> W {
    let [i, j, k] = const { S::BIG_SIGMA[WHICH] };
    x.rotate_right(i).parity(x.rotate_right(j), x.rotate_right(k))
}

#[inline(always)]
pub(super) fn small_sigma<S: Sha2, W: Word, const WHICH: usize>(x: W) -> W {
    let [i, j, k] = const { S::SMALL_SIGMA[WHICH] };
    x.rotate_right(i).parity(x.rotate_right(j), x.shift_right(k))
}
