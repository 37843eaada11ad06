//! The kernel for any CPU: the rounds over plain integers.

use super::cpu::Features;
use super::word::Pair;
use super::{Block, Compression, Isa, Kernel, Scalar, State};

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Isa for Portable {
    const NEEDS: Features = 0;

    #[inline(always)]
    unsafe fn assume() -> Self {
        Self
    }

    #[inline(always)]
    fn enable<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

impl<C: Compression> Kernel<C> for Portable {
    type State = State<C>;
    type Block = Block<C>;
    type Frame = ([Block<C>; 7], [usize; 32]);
    type PairFrame = ([Block<C>; 16], [usize; 48]);

    #[inline(always)]
    fn import(self, state: &State<C>) -> State<C> {
        *state
    }

    #[inline(always)]
    fn export(self, state: State<C>) -> State<C> {
        state
    }

    #[inline(always)]
    fn block_from_bytes(self, bytes: &Block<C>) -> Block<C> {
        *bytes
    }

    #[inline(always)]
    fn block_from_words(self, words: &[C::Word; 16]) -> Block<C> {
        C::Word::encode(words, C::BIG_ENDIAN)
    }

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [State<C>; N], blocks: &[Block<C>; N]) {
        if const { N == 2 && C::LATENCY_BOUND && cfg!(target_pointer_width = "64") } {
            compress_pair::<C, N>(states, blocks);
        } else {
            for (state, block) in states.iter_mut().zip(blocks) {
                compress_all::<C>(state, core::slice::from_ref(block));
            }
        }
    }

    #[inline(always)]
    fn compress_all(self, state: &mut State<C>, blocks: &[Block<C>]) {
        if !blocks.is_empty() {
            compress_all::<C>(state, blocks);
        }
    }
}

/// Out of line, so that a program has one copy of the rounds.
#[inline(never)]
fn compress_all<C: Compression>(state: &mut State<C>, blocks: &[Block<C>]) {
    for block in blocks {
        C::compress(state, &mut C::Word::decode(block, C::BIG_ENDIAN));
    }
}

#[inline(never)]
fn compress_pair<C: Compression, const N: usize>(
    states: &mut [State<C>; N],
    blocks: &[Block<C>; N],
) {
    let first: [C::Word; 16] = C::Word::decode(&blocks[0], C::BIG_ENDIAN);
    let second: [C::Word; 16] = C::Word::decode(&blocks[1], C::BIG_ENDIAN);
    let mut state: [Pair<C::Word>; 8] = Pair::zip(&states[0], &states[1]);
    C::compress(&mut state, &mut Pair::zip(&first, &second));
    (states[0], states[1]) = Pair::unzip(&state);
}
