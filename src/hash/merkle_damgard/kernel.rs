//! Kernels: a compression function as machine code for one instruction set.

use super::compression::{Block, Compression, State, reorder_bytes};
use super::padding::append;
use crate::bytes::{ByteArray, array};
use crate::simd::{Absent, Scalar, inline_methods};

/// Compresses the blocks of one message, or of two side by side. The methods are inlined into a
/// task, so that states and blocks can stay in registers from one compression to the next.
pub(crate) trait Kernel<C: Compression>: Copy {
    /// A chaining value, laid out as this kernel's instructions want it.
    type State: Copy;

    fn import(self, state: &State<C>) -> Self::State;
    fn export(self, state: Self::State) -> State<C>;

    /// Mixes one block into each of `N` states, side by side. `N` is 1 or 2.
    fn compress<const N: usize>(self, states: &mut [Self::State; N], blocks: &[Block<C>; N]);

    /// Mixes consecutive blocks into one state.
    #[inline(always)]
    fn compress_all(self, state: &mut Self::State, blocks: &[Block<C>]) {
        for block in blocks {
            self.compress(core::array::from_mut(state), core::array::from_ref(block));
        }
    }

    /// [`export`](Self::export), with the bytes of each word in the hash's order.
    #[inline(always)]
    fn export_ordered(self, state: Self::State) -> State<C> {
        reorder_bytes::<C>(self.export(state))
    }

    /// Writes `bytes` at `offset`, as far as they fit. `block` must hold zeros from `offset` on.
    #[inline(always)]
    fn append(self, block: &mut Block<C>, offset: usize, bytes: &[u8]) {
        append(block, offset, bytes);
    }

    /// The digest that a final state stands for.
    #[inline(always)]
    fn digest<D: ByteArray>(self, state: Self::State) -> D {
        array(Scalar::as_bytes(&self.export_ordered(state)))
    }
}

/// Work for a [`Kernel`], as a [`Task`](crate::hash::engine::Task) is work for an engine.
pub(crate) trait KernelTask<C: Compression> {
    type Output;

    /// Mark this `#[inline(always)]`, for the same reasons as a task's.
    fn run<K: Kernel<C>>(self, kernel: K) -> Self::Output;
}

/// Mixes consecutive blocks into a state that is in memory.
pub(super) struct Compress<'a, C: Compression>(
    pub(super) &'a mut State<C>,
    pub(super) &'a [Block<C>],
);

impl<C: Compression> KernelTask<C> for Compress<'_, C> {
    type Output = ();

    #[inline(always)]
    fn run<K: Kernel<C>>(self, kernel: K) {
        let Self(state, blocks) = self;
        let mut working = kernel.import(state);
        kernel.compress_all(&mut working, blocks);
        *state = kernel.export(working);
    }
}

/// No value of `Absent` exists, so these methods never run.
impl<C: Compression> Kernel<C> for Absent {
    type State = Self;

    inline_methods! {
        fn import(self, _: &State<C>) -> Self = self;
        fn export(self, _: Self) -> State<C> = match self {};
    }

    fn compress<const N: usize>(self, _: &mut [Self; N], _: &[Block<C>; N]) {}
}
