//! Choosing the CPU's best kernel. Nothing here can change a result, only its speed.

use super::compression::{Block, Compression, State, reorder_bytes};
use super::kernel::{Compress, Kernel, KernelTask};
use crate::simd::{
    Baseline, Isa, Pair, Scalar, Vector, Word, const_unless_compact, inline_methods,
    unroll_unless_compact,
};
use crate::wipe::{StackWiper, below_gap, in_marked_frame, in_nested_frame};

/// The kernels of a compression function. The defaults run its rounds on plain integers.
pub(crate) trait Dispatch: Compression {
    /// The token of the target's own instructions for this function, or `Absent`.
    type Native: Kernel<Self> + Isa;

    /// Whether the rounds on plain integers leave enough of a CPU idle to carry a second message.
    const IN_PAIRS: bool = false;

    /// How many messages of one block make a batch worthwhile on the native kernel. It is
    /// at least 10. A lower threshold in `offer_vectors` takes its place on a CPU with that vector.
    const FEWEST_SHORT_MESSAGES: usize = 10;

    /// Mixes consecutive blocks into `state`, on the best kernel that is not inlined into tasks.
    ///
    /// Override it with `#[cfg_attr(not(debug_assertions), inline)]`, even if the body stays the
    /// same. A release build then compiles it only where it is used. A debug build compiles it
    /// in this crate, so a user who optimizes dependencies gets fast rounds.
    #[inline(always)]
    fn compress(wiper: &StackWiper, state: &mut State<Self>, blocks: &[Block<Self>]) {
        portable::<Self>(wiper, state, blocks);
    }

    /// Mixes one block into each of two states.
    #[inline(always)]
    fn compress_pair(wiper: &StackWiper, states: &mut [State<Self>; 2], blocks: &[Block<Self>; 2]) {
        portable_pair::<Self>(wiper, states, blocks);
    }

    /// Offers `user` each vector type that is worth using for a batch, the widest first. Messages
    /// that no vector takes go to the kernel for single messages.
    #[inline(always)]
    fn offer_vectors(_user: &mut impl VectorUser<Self>) {}

    #[inline(always)]
    fn has_native() -> bool {
        Self::Native::detect().is_some()
    }
}

/// Whatever takes the offers of [`Dispatch::offer_vectors`], such as a queue of messages.
pub(crate) trait VectorUser<C: Compression> {
    /// Uses `V`, if the CPU has it, for as long as at least `fewest` messages are left.
    #[allow(dead_code, reason = "some targets have no vectors")]
    fn offer<V: Vector<Scalar = C::Word>>(&mut self, fewest: usize);
}

/// Whether each task gets its own inlined copy of the native kernel. A debug build would gain
/// nothing from the copies, so there [`Dispatch::compress`] runs that kernel.
const INLINE_NATIVE: bool = !cfg!(debug_assertions);

/// Runs `task` on the CPU's best kernel, in a frame that `wiper` will wipe.
#[inline(always)]
pub(super) fn with_kernel<C: Dispatch, T: KernelTask<C>>(wiper: &StackWiper, task: T) -> T::Output {
    if INLINE_NATIVE && let Some(kernel) = C::Native::detect() {
        in_marked_frame!(wiper, kernel => task.run(kernel))
    } else {
        in_marked_frame!(wiper, task.run(OutOfLine(wiper)))
    }
}

/// [`with_kernel`] for the task [`Compress`]. Where the rounds mark a frame of their own, they work on
/// `state` where it lies, so no further frame has to hold a copy and be wiped.
#[inline(always)]
pub(super) fn compress_in_place<C: Dispatch>(
    wiper: &StackWiper,
    state: &mut State<C>,
    blocks: &[Block<C>],
) {
    if INLINE_NATIVE && let Some(kernel) = C::Native::detect() {
        in_marked_frame!(wiper, kernel => Compress::<C>(state, blocks).run(kernel));
    } else {
        below_gap(|| C::compress(wiper, state, blocks), |work| work());
    }
}

/// In a debug build, does [`Dispatch::compress`] on the native kernel, if the CPU has it. Returns
/// whether it did. Other builds reach `compress` only on a CPU that lacks that kernel.
#[inline(always)]
#[must_use]
pub(crate) fn try_native_in_debug<C: Dispatch>(
    wiper: &StackWiper,
    state: &mut State<C>,
    blocks: &[Block<C>],
) -> bool {
    if !INLINE_NATIVE && let Some(kernel) = C::Native::detect() {
        in_nested_frame!(wiper, kernel => Compress::<C>(state, blocks).run(kernel));
        return true;
    }
    false
}

/// [`Dispatch::compress`] for any CPU.
#[inline(always)]
pub(crate) fn portable<C: Compression>(
    wiper: &StackWiper,
    state: &mut State<C>,
    blocks: &[Block<C>],
) {
    in_nested_frame!(wiper, Baseline => {
        for block in blocks {
            C::rounds(state, &mut C::Word::decode(block, C::BIG_ENDIAN));
        }
    });
}

/// [`Dispatch::compress_pair`] for any CPU.
#[inline(always)]
pub(crate) fn portable_pair<C: Dispatch>(
    wiper: &StackWiper,
    states: &mut [State<C>; 2],
    blocks: &[Block<C>; 2],
) {
    if const { !C::IN_PAIRS } {
        C::compress(wiper, &mut states[0], &blocks[..1]);
        return C::compress(wiper, &mut states[1], &blocks[1..]);
    }
    in_nested_frame!(wiper, Baseline => {
        let first = C::Word::decode(&blocks[0], C::BIG_ENDIAN);
        let second = C::Word::decode(&blocks[1], C::BIG_ENDIAN);
        let mut state = Pair::zip(&states[0], &states[1]);
        C::rounds(&mut state, &mut Pair::zip(&first, &second));
        *states = Pair::unzip(&state);
    });
}

/// The kernel that calls [`Dispatch::compress`], for rounds that are too long to inline.
#[derive(Clone, Copy)]
struct OutOfLine<'a>(&'a StackWiper);

impl<C: Dispatch> Kernel<C> for OutOfLine<'_> {
    type State = State<C>;

    inline_methods! {
        fn import(self, state: &State<C>) -> State<C> = *state;
        fn export(self, state: State<C>) -> State<C> = state;
    }

    /// The rounds stored the state word by word, so this loads it word by word. The vector load
    /// that the optimizer prefers would cause a store-forwarding stall.
    #[inline(always)]
    fn export_ordered(self, mut state: State<C>) -> State<C> {
        unroll_unless_compact!(I in 0..8 {
            if const_unless_compact!(I < C::STATE_WORDS) {
                state[I] = state[I].opaque();
            }
        });
        reorder_bytes::<C>(state)
    }

    #[inline(always)]
    fn compress<const N: usize>(self, states: &mut [State<C>; N], blocks: &[Block<C>; N]) {
        match (states.first_chunk_mut(), blocks.first_chunk()) {
            (Some(states), Some(blocks)) if const { N == 2 } => {
                C::compress_pair(self.0, states, blocks);
            }
            _ => C::compress(self.0, &mut states[0], blocks),
        }
    }

    #[inline(always)]
    fn compress_all(self, state: &mut State<C>, blocks: &[Block<C>]) {
        if !blocks.is_empty() {
            C::compress(self.0, state, blocks);
        }
    }
}
