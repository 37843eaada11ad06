//! Compression functions, for each instruction set. All of the crate's `unsafe` is here.

#![allow(unsafe_code)]

/// Repeats a block with its counter as a constant, so that indices and rotations fold.
macro_rules! unroll {
    ($i:ident in 0..2 $body:block) => { unroll!($i in [0 1] $body) };
    ($i:ident in 0..4 $body:block) => { unroll!($i in [0 1 2 3] $body) };
    ($i:ident in 0..5 $body:block) => { unroll!($i in [0 1 2 3 4] $body) };
    ($i:ident in 0..8 $body:block) => { unroll!($i in [0 1 2 3 4 5 6 7] $body) };
    ($i:ident in 0..16 $body:block) => {
        unroll!($i in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] $body)
    };
    ($i:ident in [$($value:literal)+] $body:block) => {{
        $({ const $i: usize = $value; $body })+
    }};
}
pub(crate) use unroll;

#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), path = "x86_64/mod.rs")]
#[cfg_attr(
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
    path = "aarch64/mod.rs"
)]
mod arch;
pub(crate) mod cpu;
mod lanes;
mod portable;
pub(crate) mod rounds;
#[cfg(test)]
pub(crate) mod testing;
mod word;

pub(crate) use arch::store_chunk;
pub(crate) use cpu::Isa;
pub(crate) use lanes::{DigestShape, LaneKernel, MOST_LANES, Stream};
pub(crate) use portable::Portable;
pub(crate) use word::{Scalar, Word};

/// A chaining value. Hashes with fewer than eight words leave the rest zero.
pub(crate) type State<C> = [<C as Compression>::Word; 8];

/// Sixteen words of a message, as bytes.
pub(crate) type Block<C> = <<C as Compression>::Word as Scalar>::Block;

/// A compression function, as its standard defines it.
pub(crate) trait Compression: Copy + 'static {
    type Word: Scalar;
    const BIG_ENDIAN: bool;
    const STATE_WORDS: usize;

    /// Whether one stream leaves enough of a 64-bit CPU idle to carry a second.
    const LATENCY_BOUND: bool = false;

    /// Mixes one block into `state`, in every lane of `W`. May overwrite `block`.
    fn compress<W: Word<Scalar = Self::Word>>(state: &mut [W; 8], block: &mut [W; 16]);
}

/// The kernels that this architecture has for a compression function.
pub(crate) trait Kernels: Compression {
    /// For one message, where the CPU has it. [`Portable`] serves otherwise.
    type Single: Kernel<Self>;

    /// For many messages, in order of preference.
    const MANY: &'static [LaneKernel<Self>];
}

/// A compression function for one instruction set.
///
/// The methods are meant to be inlined under [`Isa::enable`], so that states and
/// blocks stay in registers from one compression to the next.
pub(crate) trait Kernel<C: Compression>: Isa {
    /// A chaining value, laid out for this kernel.
    type State: Copy;
    /// A block, laid out for this kernel.
    type Block: Copy;
    /// As large as the stack that an operation on one stream can leave secrets in.
    type Frame;
    /// The same, for an operation that has two streams side by side.
    type PairFrame;

    fn import(self, state: &State<C>) -> Self::State;
    fn export(self, state: Self::State) -> State<C>;
    fn block_from_bytes(self, bytes: &Block<C>) -> Self::Block;
    fn block_from_words(self, words: &[C::Word; 16]) -> Self::Block;

    /// One block for each of `N` independent states, side by side. `N` is 1 or 2.
    fn compress<const N: usize>(self, states: &mut [Self::State; N], blocks: &[Self::Block; N]);

    /// Consecutive blocks of one message.
    #[inline(always)]
    fn compress_all(self, state: &mut Self::State, blocks: &[Block<C>]) {
        for block in blocks {
            self.compress(core::array::from_mut(state), &[self.block_from_bytes(block)]);
        }
    }
}

/// Evaluates `$work` with `$kernel` bound to this CPU's best kernel for `$C`, then scrubs
/// its `Frame` or `PairFrame`. A macro because a closure cannot be generic over the kernel.
macro_rules! with_kernel {
    ($C:ty, $Frame:ident, |$kernel:ident| $work:expr) => {{
        use $crate::kernel::{Isa, Kernel, Kernels, Portable, run};
        // The constant spares a second copy of the work where `Single` is the portable kernel.
        if const { <$C as Kernels>::Single::NEEDS != 0 }
            && let Some($kernel) = <$C as Kernels>::Single::detect()
        {
            run::<<<$C as Kernels>::Single as Kernel<$C>>::$Frame, _, _>(
                $kernel,
                #[inline(always)]
                move || $work,
            )
        } else {
            let $kernel: Portable = Portable;
            run::<<Portable as Kernel<$C>>::$Frame, _, _>(
                $kernel,
                #[inline(always)]
                move || $work,
            )
        }
    }};
}
pub(crate) use with_kernel;

/// Windows also saves ten vector registers in a frame, and reserves room for arguments.
type AbiAllowance = [u8; if cfg!(windows) { 256 } else { 0 }];

/// One arm of [`with_kernel`].
#[inline(always)]
pub(crate) fn run<Frame, K: Isa, R>(kernel: K, work: impl FnOnce() -> R) -> R {
    #[cfg(test)]
    testing::record(K::NEEDS);
    crate::wipe::scrubbed::<(Frame, AbiAllowance), R>(
        #[inline(always)]
        move || kernel.enable(work),
    )
}
