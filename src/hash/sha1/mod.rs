//! SHA-1 (FIPS 180-4, section 6.1).

if_simd_arch!("aarch64", mod armv8;);
if_simd_arch!("x86_64", mod avx2;);
if_simd_arch!("x86" | "x86_64", mod sha_ni;);

use super::merkle_damgard::*;
use crate::simd::{self, Word, const_unless_compact, if_simd_arch, unroll, unroll_unless_compact};
use crate::wipe::StackWiper;

/// SHA-1 (FIPS 180-4), for protocols that need it, such as TOTP, STUN and SRTP.
///
/// Collisions have been made: never use it where they matter. For new work, choose
/// [`Sha256`](crate::Sha256).
pub struct Sha1(MerkleDamgard<Rounds>);

const INITIAL: [u32; 8] = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0, 0, 0, 0];

impl_built_in_hash!(Sha1(Rounds), B = 64, L = 20, INITIAL);

/// One constant for each 20 steps.
const K: [u32; 4] = [0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xca62c1d6];

#[derive(Clone, Copy)]
pub(crate) struct Rounds;

impl Compression for Rounds {
    type Word = u32;
    const BIG_ENDIAN: bool = true;
    const STATE_WORDS: usize = 5;

    #[inline(always)]
    fn rounds<W: Word<Scalar = u32>>(state: &mut [W; 8], w: &mut [W; 16]) {
        let mut working = [state[0], state[1], state[2], state[3], state[4]];
        unroll!(ROUND in 0..4 {
            unroll_unless_compact!(I in 0..20 {
                state[0].outline_in_debug(#[inline(always)] || {
                    let mut word = w[const_unless_compact!(back(ROUND, I, 16))];
                    if const_unless_compact!(!matches!((ROUND, I), (0, ..16))) {
                        word = word.parity(w[const_unless_compact!(back(ROUND, I, 14))], w[const_unless_compact!(back(ROUND, I, 8))]);
                        word = word.xor(w[const_unless_compact!(back(ROUND, I, 3))]).rotate_right(const { 32 - 1 });
                        w[const_unless_compact!(back(ROUND, I, 16))] = word;
                    }
                    step::<W, ROUND>(&mut working, word.add_constant(K[ROUND]));
                });
            });
        });
        unroll!(I in 0..5 { state[I] = state[I].add(working[I]) });
    }
}

impl Dispatch for Rounds {
    type Native = simd::ShaExtension;
    const FEWEST_SHORT_MESSAGES: usize = 40;

    #[cfg_attr(not(debug_assertions), inline)]
    fn compress(wiper: &StackWiper, state: &mut State<Self>, blocks: &[Block<Self>]) {
        if try_native_in_debug::<Self>(wiper, state, blocks) {
            return;
        }
        if_simd_arch! { "x86_64", if simd::USE_VECTOR_SCHEDULES && let Some(isa) = simd::Isa::detect() {
            return super::merkle_damgard::avx2::compress::<Self>(isa, isa, wiper, state, blocks);
        } }
        portable::<Self>(wiper, state, blocks);
    }

    #[inline(always)]
    fn offer_vectors(_user: &mut impl VectorUser<Self>) {
        if_simd_arch!("x86_64", {
            use simd::x86::{Ymm, Zmm};
            if Self::has_native() {
                // AVX2 is not offered here. It beats two messages on SHA-NI only while the core's
                // other hardware thread is idle.
                _user.offer::<Zmm<u32>>(12);
            } else {
                _user.offer::<Zmm<u32>>(3);
                _user.offer::<Ymm<u32>>(3);
            }
        });
        if_simd_arch! { "aarch64", if !Self::has_native() {
            _user.offer::<simd::aarch64::U32x4>(4);
        } }
        if_simd_arch! { "wasm32", _user.offer::<simd::Pair<simd::wasm32::V128<u32>>>(7); }
        if_simd_arch! { "wasm32", _user.offer::<simd::wasm32::V128<u32>>(3); }
    }
}

/// The schedule is a ring of its last 16 words. This is the index there of the word that comes
/// `places` before the word for step `i` of `round`.
const fn back(round: usize, i: usize, places: usize) -> usize {
    (20 * round + i + 16 - places) % 16
}

/// One step. `scheduled` is the schedule's word plus the round's constant.
#[inline(always)]
fn step<W: Word, const ROUND: usize>(working: &mut [W; 5], scheduled: W) {
    let [a, b, c, d, e] = *working;
    let early = e.add(scheduled).opaque();
    let mixed = match ROUND {
        0 => early.add(b.choose(c, d)),
        // On an integer, the majority takes fewer register copies as a sum of two disjoint halves.
        2 if const { size_of::<W>() == 4 } => early.add(c.and(d)).opaque().add(c.xor(d).and(b)),
        2 => early.add(b.majority(c, d)),
        _ => early.add(b.parity(c, d)),
    };
    let sum = mixed.opaque().add(a.rotate_right(const { 32 - 5 }));
    *working = [sum, a, b.rotate_right(const { 32 - 30 }), c, d];
}
