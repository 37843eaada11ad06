//! Kernels for one or two messages, and how a task gets the best.

use super::compression::{Block, Compression, State};
use super::padding::append;
use crate::bytes::{ByteArray, array};
use crate::simd::{
    Absent, Isa, Scalar, Word, const_unless_compact, inline_methods, unroll_unless_compact,
    whole_chunk,
};
use crate::wipe::{StackWiper, in_marked_frame};

/// A compression function for one instruction set. The methods are inlined into a task, so
/// that states and blocks can stay in registers from one compression to the next.
pub(crate) trait Kernel<C: Compression>: Copy {
    /// A chaining value, laid out for this kernel.
    type State: Copy;

    fn import(self, state: &State<C>) -> Self::State;
    fn export(self, state: Self::State) -> State<C>;

    /// One block for each of `N` states, side by side. `N` is 1 or 2.
    fn compress<const N: usize>(self, states: &mut [Self::State; N], blocks: &[Block<C>; N]);

    /// Consecutive blocks of one message.
    #[inline(always)]
    fn compress_all(self, state: &mut Self::State, blocks: &[Block<C>]) {
        for block in blocks {
            self.compress(core::array::from_mut(state), core::array::from_ref(block));
        }
    }

    /// The words of a state, each with its bytes in the hash's order.
    #[inline(always)]
    fn export_ordered(self, state: Self::State) -> State<C> {
        reorder::<C>(self.export(state))
    }

    /// Writes `bytes` at `offset`, as far as they fit. From there on, `block` holds zeros.
    #[inline(always)]
    fn append(self, block: &mut Block<C>, offset: usize, bytes: &[u8]) {
        append(block, offset, bytes);
    }

    /// Readies a block that was put together from words.
    #[inline(always)]
    fn store_in_chunks(self, block: Block<C>) -> Block<C> {
        block
    }

    /// The digest that a final state stands for.
    #[inline(always)]
    fn digest<D: ByteArray>(self, state: Self::State) -> D {
        array(Scalar::as_bytes(&self.export_ordered(state)))
    }
}

/// Turns the machine's byte order into the hash's, and back.
#[inline(always)]
pub(crate) fn reorder<C: Compression>(mut state: State<C>) -> State<C> {
    if C::BIG_ENDIAN != cfg!(target_endian = "big") {
        unroll_unless_compact!(I in 0..8 { state[I] = state[I].swap_bytes() });
    }
    state
}

/// Work for a [`Kernel`]: a closure that is generic over it.
pub(crate) trait KernelTask<C: Compression> {
    type Output;

    /// Must be `#[inline(always)]`.
    fn run<K: Kernel<C>>(self, kernel: K) -> Self::Output;
}

/// A debug build gains nothing from a copy of the native kernel in each task.
const INLINE_NATIVE: bool = !cfg!(debug_assertions);

/// Runs `task` in a frame of its own, on the CPU's best kernel.
#[inline(always)]
pub(super) fn with_kernel<C: Compression, T: KernelTask<C>>(
    wiper: &StackWiper,
    task: T,
) -> T::Output {
    if INLINE_NATIVE && let Some(kernel) = C::Native::detect() {
        in_marked_frame!(wiper, kernel => task.run(kernel))
    } else {
        in_marked_frame!(wiper, task.run(OutOfLine(wiper)))
    }
}

/// [`Compression::compress`] on the native kernel, where [`with_kernel`] leaves that to it.
/// Gives whether it ran.
#[inline(always)]
#[must_use]
pub(crate) fn try_native_in_debug<C: Compression>(
    wiper: &StackWiper,
    state: &mut State<C>,
    blocks: &[Block<C>],
) -> bool {
    if !INLINE_NATIVE && let Some(kernel) = C::Native::detect() {
        in_marked_frame!(wiper, kernel => {
            let mut working = kernel.import(state);
            kernel.compress_all(&mut working, blocks);
            *state = kernel.export(working);
        });
        return true;
    }
    false
}

/// The kernel that calls [`Compression::compress`], for rounds that are too long to inline.
#[derive(Clone, Copy)]
struct OutOfLine<'a>(&'a StackWiper);

impl<C: Compression> Kernel<C> for OutOfLine<'_> {
    type State = State<C>;

    inline_methods! {
        fn import(self, state: &State<C>) -> State<C> = *state;
        fn export(self, state: State<C>) -> State<C> = state;
    }

    /// Reads word by word, as the rounds wrote: a wider load would stall.
    #[inline(always)]
    fn export_ordered(self, mut state: State<C>) -> State<C> {
        unroll_unless_compact!(I in 0..8 {
            if const_unless_compact!(I < C::STATE_WORDS) {
                state[I] = state[I].opaque();
            }
        });
        reorder::<C>(state)
    }

    /// The big-endian hashes have kernels that load whole chunks.
    #[inline(always)]
    fn store_in_chunks(self, mut block: Block<C>) -> Block<C> {
        if C::BIG_ENDIAN {
            for chunk in block.as_mut().as_chunks_mut().0 {
                *chunk = whole_chunk(u128::from_le_bytes(*chunk));
            }
        }
        block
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

impl<C: Compression> Kernel<C> for Absent {
    type State = Self;

    inline_methods! {
        fn import(self, _: &State<C>) -> Self = self;
        fn export(self, _: Self) -> State<C> = match self {};
    }

    fn compress<const N: usize>(self, _: &mut [Self; N], _: &[Block<C>; N]) {}
}
