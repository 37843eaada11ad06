//! A compression function, and its kernel for any CPU.

use super::kernel::Kernel;
use crate::simd::{Isa, Pair, Scalar, Vector, Word};
use crate::wipe::{StackWiper, in_marked_frame};

/// A chaining value. Hashes with fewer than eight words leave the rest zero.
pub(crate) type State<C> = [<C as Compression>::Word; 8];

/// Sixteen words of a message, as bytes.
pub(crate) type Block<C> = <<C as Compression>::Word as Scalar>::Block;

/// A compression function: its rounds, and its choice of kernel on each CPU.
pub(crate) trait Compression: Copy + 'static {
    type Word: Scalar;
    /// The target's own instructions for this function, or `Absent`.
    type Native: Kernel<Self> + Isa;
    const BIG_ENDIAN: bool;
    const STATE_WORDS: usize;
    /// Whether the rounds leave enough of a CPU idle to carry two messages.
    const IN_PAIRS: bool = false;

    /// Mixes one block into `state`, in every lane of `W`. May overwrite `block`.
    fn rounds<W: Word<Scalar = Self::Word>>(state: &mut [W; 8], block: &mut [W; 16]);

    /// Consecutive blocks of one message, on the CPU's best kernel that was not inlined.
    ///
    /// Mark it `#[cfg_attr(not(debug_assertions), inline)]`. A release build then compiles it
    /// only if it is used, and a debug build at the level that it sets for dependencies.
    fn compress(wiper: &StackWiper, state: &mut State<Self>, blocks: &[Block<Self>]);

    /// One block for each of two messages.
    #[inline(always)]
    fn compress_pair(wiper: &StackWiper, states: &mut [State<Self>; 2], blocks: &[Block<Self>; 2]) {
        portable_pair::<Self>(wiper, states, blocks);
    }

    #[inline(always)]
    fn has_native() -> bool {
        Self::Native::detect().is_some()
    }

    /// Offers `pass` each vector that is worth using, the widest first.
    fn offer_vectors(pass: &mut impl VectorPass<Self>);
}

/// Work on many messages. What no vector takes goes to the one-message kernel.
pub(crate) trait VectorPass<C: Compression> {
    /// Uses `V`, if the CPU has it, while at least `fewest` messages are left.
    #[allow(dead_code, reason = "some targets have no vectors")]
    fn offer<V: Vector<Scalar = C::Word>>(&mut self, fewest: usize);
}

/// [`Compression::compress`] for any CPU: the rounds over plain integers.
#[inline(always)]
pub(crate) fn portable<C: Compression>(
    wiper: &StackWiper,
    state: &mut State<C>,
    blocks: &[Block<C>],
) {
    in_marked_frame!(wiper, {
        for block in blocks {
            C::rounds(state, &mut C::Word::decode(block, C::BIG_ENDIAN));
        }
    });
}

/// [`Compression::compress_pair`] for any CPU.
#[inline(always)]
pub(crate) fn portable_pair<C: Compression>(
    wiper: &StackWiper,
    states: &mut [State<C>; 2],
    blocks: &[Block<C>; 2],
) {
    if const { !C::IN_PAIRS } {
        C::compress(wiper, &mut states[0], &blocks[..1]);
        return C::compress(wiper, &mut states[1], &blocks[1..]);
    }
    in_marked_frame!(wiper, {
        let first = C::Word::decode(&blocks[0], C::BIG_ENDIAN);
        let second = C::Word::decode(&blocks[1], C::BIG_ENDIAN);
        let mut state = Pair::zip(&states[0], &states[1]);
        C::rounds(&mut state, &mut Pair::zip(&first, &second));
        *states = Pair::unzip(&state);
    });
}
