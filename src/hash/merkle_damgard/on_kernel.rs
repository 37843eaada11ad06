//! The [`Engine`] of the built-in hashes. It is inlined, so that a task, the padding and a kernel
//! become one function.

use core::marker::PhantomData;

use super::buffer::{MerkleDamgard, absorb_last_block};
use super::built_in::Wrapper;
use super::compression::{Compression, State};
use super::dispatch::with_kernel;
use super::kernel::{Kernel, KernelTask};
use super::padding::{MARKER, digest_block, write_start, zero_filled_block};
use crate::bytes::ByteArray;
use crate::hash::engine::{Engine, Task, finish_in_turn};
use crate::simd::{COMPACT, Scalar};
use crate::wipe::StackWiper;

/// Runs `task` on the CPU's best kernel.
#[inline(always)]
pub(crate) fn run<H: Wrapper, T: Task<H>>(wiper: &StackWiper, task: &T) -> T::Output {
    struct AsKernelTask<'a, T, H>(&'a T, PhantomData<H>);

    impl<H: Wrapper, T: Task<H>> KernelTask<H::Rounds> for AsKernelTask<'_, T, H> {
        type Output = T::Output;

        #[inline(always)]
        fn run<K: Kernel<H::Rounds>>(self, kernel: K) -> T::Output {
            self.0.run(OnKernel(kernel))
        }
    }

    with_kernel(wiper, AsKernelTask(task, PhantomData))
}

/// The digest of `data`.
#[inline(always)]
pub(crate) fn digest<H: Wrapper>(data: &[u8]) -> H::Output {
    struct Digest<'a, H>(&'a [u8], PhantomData<H>);

    impl<H: Wrapper> KernelTask<H::Rounds> for Digest<'_, H> {
        type Output = H::Output;

        #[inline(always)]
        fn run<K: Kernel<H::Rounds>>(self, kernel: K) -> H::Output {
            finish_bytes(kernel, &H::INITIAL, 0, self.0)
        }
    }

    with_kernel(&StackWiper::new(), Digest::<H>(data, PhantomData))
}

/// The digest of what `hash` has absorbed.
#[inline(always)]
pub(crate) fn finalize<H: Wrapper>(hash: &H) -> H::Output {
    struct Finalize<'a, H>(&'a H);

    impl<H: Wrapper> KernelTask<H::Rounds> for Finalize<'_, H> {
        type Output = H::Output;

        #[inline(always)]
        fn run<K: Kernel<H::Rounds>>(self, kernel: K) -> H::Output {
            OnKernel(kernel).finish_parts(self.0, &[])
        }
    }

    with_kernel(&StackWiper::new(), Finalize(hash))
}

#[derive(Clone, Copy)]
struct OnKernel<K>(K);

impl<H: Wrapper, K: Kernel<H::Rounds>> Engine<H> for OnKernel<K> {
    #[inline(always)]
    fn zero_extend(self, bytes: &[u8]) -> H::Block {
        zero_filled_block::<H::Rounds>(bytes, 0)
    }

    #[inline(always)]
    fn start<R>(self, blocks: &[H::Block; 2], build: impl FnOnce(H, H) -> R) -> R {
        let Self(kernel) = self;
        let mut states = [kernel.import(&H::INITIAL); 2];
        kernel.compress(&mut states, blocks);
        resume_both(kernel, &states, build)
    }

    #[inline(always)]
    fn finish_parts(self, hash: &H, parts: &[&[u8]]) -> H::Output {
        let Self(kernel) = self;
        let (mut state, mut buffer) =
            (kernel.import(&hash.core().state), hash.core().buffer.copy());
        for part in parts {
            buffer.absorb(kernel, &mut state, part);
        }
        buffer.pad(kernel, &mut state);
        kernel.digest(state)
    }

    #[inline(always)]
    fn finish_bytes(self, hash: &H, bytes: &[u8]) -> H::Output {
        finish_bytes(self.0, &hash.core().state, hash.core().buffer.length, bytes)
    }

    #[inline(always)]
    fn finish_digests<const N: usize>(
        self,
        hash: &H,
        mut digests: [H::Output; N],
    ) -> [H::Output; N] {
        if COMPACT {
            return finish_in_turn(self, hash, digests);
        }
        // There is no loop over `N`, since an optimizer might keep it, and the states in memory.
        let Self(kernel) = self;
        let mut states = [kernel.import(&hash.core().state); N];
        let mut blocks = [digest_block::<H::Rounds, _>(&digests[0]); N];
        if const { N == 2 } {
            blocks[N - 1] = digest_block::<H::Rounds, _>(&digests[N - 1]);
        }
        kernel.compress(&mut states, &blocks);
        digests[0] = kernel.digest(states[0]);
        if const { N == 2 } {
            digests[N - 1] = kernel.digest(states[N - 1]);
        }
        digests
    }
}

/// Passes `build` the two hashes that have absorbed one block into `states`.
///
/// A compact build does not inline this, so that its temporaries take no stack while the rounds
/// run.
#[cfg_attr(not(rfc2104_backend = "compact"), inline(always))]
#[cfg_attr(rfc2104_backend = "compact", inline(never))]
fn resume_both<H: Wrapper, K: Kernel<H::Rounds>, R>(
    kernel: K,
    states: &[K::State; 2],
    build: impl FnOnce(H, H) -> R,
) -> R {
    build(
        H::wrap(MerkleDamgard::resume(kernel.export(states[0]), 1)),
        H::wrap(MerkleDamgard::resume(kernel.export(states[1]), 1)),
    )
}

/// The digest of a message that ends in `bytes`. Its first `absorbed` bytes, which must be whole
/// blocks, have made `state`.
///
/// A compact build does not inline this, so that all calls share one copy.
#[cfg_attr(not(rfc2104_backend = "compact"), inline(always))]
#[cfg_attr(rfc2104_backend = "compact", inline(never))]
fn finish_bytes<C: Compression, K: Kernel<C>, D: ByteArray>(
    kernel: K,
    state: &State<C>,
    absorbed: u64,
    bytes: &[u8],
) -> D {
    let (blocks, tail) = C::Word::split_blocks(bytes);
    let mut state = kernel.import(state);
    kernel.compress_all(&mut state, blocks);
    // The last block is built only now, so that it takes no registers while the others are
    // compressed. It is built in place, since a copy would cost firmware 64 bytes of stack.
    let mut block = ByteArray::ZERO;
    write_start::<C>(&mut block, tail, MARKER);
    absorb_last_block(kernel, &mut state, &mut block, absorbed.wrapping_add(bytes.len() as u64));
    kernel.digest(state)
}
