//! The built-in hashes' [`Engine`]: a task, the padding and a kernel in one function.

use core::marker::PhantomData;

use super::buffer::{MerkleDamgard, absorb_ending};
use super::built_in::BuiltIn;
use super::compression::{Compression, State};
use super::kernel::{Kernel, KernelTask, with_kernel};
use super::padding::{MARKER, digest_block, zero_filled_block};
use crate::bytes::ByteArray;
use crate::hash::engine::{Digests, Engine, Finish, NO_PARTS, Task};
use crate::simd::{COMPACT, Scalar};
use crate::wipe::StackWiper;

/// Runs `task` on the CPU's best kernel.
#[inline(always)]
pub(crate) fn run<H: BuiltIn, T: Task<H>>(wiper: &StackWiper, task: &T) -> T::Output {
    with_kernel(wiper, OnEngine(task, PhantomData))
}

struct OnEngine<'a, T, H>(&'a T, PhantomData<H>);

impl<H: BuiltIn, T: Task<H>> KernelTask<H::Rounds> for OnEngine<'_, T, H> {
    type Output = T::Output;

    #[inline(always)]
    fn run<K: Kernel<H::Rounds>>(self, kernel: K) -> T::Output {
        self.0.run(OnKernel(kernel))
    }
}

#[derive(Clone, Copy)]
struct OnKernel<K>(K);

impl<H: BuiltIn, K: Kernel<H::Rounds>> Engine<H> for OnKernel<K> {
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
}

/// A compact build keeps the temporaries of this out of its deepest stack.
#[cfg_attr(not(rfc2104_backend = "compact"), inline(always))]
#[cfg_attr(rfc2104_backend = "compact", inline(never))]
fn resume_both<H: BuiltIn, K: Kernel<H::Rounds>, R>(
    kernel: K,
    states: &[K::State; 2],
    build: impl FnOnce(H, H) -> R,
) -> R {
    build(
        H::wrap(MerkleDamgard::resume(kernel.export(states[0]), 1)),
        H::wrap(MerkleDamgard::resume(kernel.export(states[1]), 1)),
    )
}

impl<H: BuiltIn, K: Kernel<H::Rounds>> Finish<H, &[&[u8]]> for OnKernel<K> {
    type Digest = Digests<H, 1>;

    #[inline(always)]
    fn finish(&mut self, hash: &H, parts: &[&[u8]]) -> Digests<H, 1> {
        let Self(kernel) = *self;
        let (mut state, mut buffer) = (kernel.import(&hash.core().state), hash.core().buffer);
        for part in parts {
            if let Some(overflow) = buffer.fill(
                part,
                #[inline(always)]
                |block, offset, bytes| kernel.append(block, offset, bytes),
            ) {
                buffer.absorb(kernel, &mut state, overflow);
            }
        }
        buffer.pad(kernel, &mut state);
        [kernel.digest(state)]
    }
}

impl<H: BuiltIn, K: Kernel<H::Rounds>> Finish<H, &[u8]> for OnKernel<K> {
    type Digest = Digests<H, 1>;

    #[inline(always)]
    fn finish(&mut self, hash: &H, text: &[u8]) -> Digests<H, 1> {
        [finish_bytes(self.0, &hash.core().state, hash.core().buffer.length, text)]
    }
}

/// The digest of `text`, after the whole blocks that made `state`. A compact build has one copy.
#[cfg_attr(not(rfc2104_backend = "compact"), inline(always))]
#[cfg_attr(rfc2104_backend = "compact", inline(never))]
fn finish_bytes<C: Compression, K: Kernel<C>, D: ByteArray>(
    kernel: K,
    state: &State<C>,
    absorbed: u64,
    text: &[u8],
) -> D {
    let (blocks, tail) = C::Word::split_blocks(text);
    let mut block = zero_filled_block::<C>(tail, MARKER);
    let mut state = kernel.import(state);
    kernel.compress_all(&mut state, blocks);
    absorb_ending(kernel, &mut state, &mut block, absorbed.wrapping_add(text.len() as u64));
    kernel.digest(state)
}

impl<H: BuiltIn, K: Kernel<H::Rounds>, const N: usize> Finish<H, Digests<H, N>> for OnKernel<K> {
    type Digest = Digests<H, N>;

    #[inline(always)]
    fn finish(&mut self, hash: &H, mut digests: Digests<H, N>) -> Digests<H, N> {
        if COMPACT {
            for digest in &mut digests {
                [*digest] = self.finish(hash, digest.as_ref());
            }
            return digests;
        }
        let Self(kernel) = *self;
        let mut states = [kernel.import(&hash.core().state); N];
        let mut blocks = [kernel.store_in_chunks(digest_block::<H::Rounds, _>(&digests[0])); N];
        if const { N == 2 } {
            blocks[N - 1] = kernel.store_in_chunks(digest_block::<H::Rounds, _>(&digests[N - 1]));
        }
        kernel.compress(&mut states, &blocks);
        digests[0] = kernel.digest(states[0]);
        if const { N == 2 } {
            digests[N - 1] = kernel.digest(states[N - 1]);
        }
        digests
    }
}

/// A plain hash of `data`.
#[inline(always)]
pub(crate) fn digest<H: BuiltIn>(data: &[u8]) -> H::Output {
    with_kernel(&StackWiper::new(), Digest::<H>(data, PhantomData))
}

struct Digest<'a, H>(&'a [u8], PhantomData<H>);

impl<H: BuiltIn> KernelTask<H::Rounds> for Digest<'_, H> {
    type Output = H::Output;

    #[inline(always)]
    fn run<K: Kernel<H::Rounds>>(self, kernel: K) -> H::Output {
        finish_bytes(kernel, &H::INITIAL, 0, self.0)
    }
}

/// The digest of what a hash has absorbed.
pub(crate) struct Finalize<'a, H>(pub(crate) &'a H);

impl<H: BuiltIn> Task<H> for Finalize<'_, H> {
    type Output = H::Output;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, mut engine: E) -> H::Output {
        engine.finish(self.0, NO_PARTS)[0]
    }
}
