//! The word types that the rounds are written over: here, plain integers.

use super::cast;
use super::opaque::{force_store, through_empty_asm};
use crate::bytes::ByteArray;

/// One word of each of several independent hash computations, or of just one.
///
/// These are methods, not operators, because a debug build calls every operator.
pub(crate) trait Word: Copy {
    type Scalar: Scalar;

    fn add(self, other: Self) -> Self;
    fn add_constant(self, constant: Self::Scalar) -> Self;
    fn xor(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// `self & !other`
    fn and_not(self, other: Self) -> Self;
    /// `self | !other`
    fn or_not(self, other: Self) -> Self;
    fn rotate_right(self, bits: u32) -> Self;
    fn shift_right(self, bits: u32) -> Self;
    fn swap_bytes(self) -> Self;

    /// The same value, hidden from the optimizer. It would otherwise reorder a sum of
    /// integers, and put more additions after the term that arrives last.
    #[inline(always)]
    fn opaque(self) -> Self {
        self
    }

    /// [`opaque`](Self::opaque) for rounds that are bound by latency, and so repay a [`hold`].
    #[inline(always)]
    fn opaque_even_on_wasm(self) -> Self {
        if cfg!(all(target_arch = "wasm32", not(rfc2104_backend = "compact"))) {
            force_store(self);
            return self;
        }
        self.opaque()
    }

    /// Pins two values at one point. The optimizer would otherwise finish one stream before it
    /// starts the other, too far apart for the CPU to overlap them.
    #[inline(always)]
    fn opaque_with(self, other: Self) -> (Self, Self) {
        (self.opaque(), other.opaque())
    }

    /// Runs one step of the rounds. Vectors make it a function that only an optimizing
    /// build inlines: a debug build would need a megabyte of stack for all the steps.
    #[inline(always)]
    fn outline_in_debug(&self, work: impl FnOnce()) {
        work();
    }

    /// The bits of `ones` where `self` is 1, and of `zeros` where it is 0.
    #[inline(always)]
    fn choose(self, ones: Self, zeros: Self) -> Self {
        ones.xor(zeros).and(self).xor(zeros)
    }

    /// In this form, one SHA-2 round's `self ^ b` is the next one's `b ^ c`.
    #[inline(always)]
    fn majority(self, b: Self, c: Self) -> Self {
        self.xor(b).and(b.xor(c)).xor(b)
    }

    #[inline(always)]
    fn parity(self, b: Self, c: Self) -> Self {
        b.xor(c).xor(self)
    }
}

/// `u32` or `u64`.
pub(crate) trait Scalar: Word<Scalar = Self> + Into<u64> + 'static {
    /// Sixteen words.
    type Block: ByteArray;
    const ZERO: Self;

    /// Keeps the low bits.
    fn from_u64(value: u64) -> Self;
    /// The whole blocks at the start of `data`, and the rest.
    fn split_blocks(data: &[u8]) -> (&[Self::Block], &[u8]);
    fn decode(block: &Self::Block, big_endian: bool) -> [Self; 16];

    #[inline(always)]
    fn as_bytes(words: &[Self]) -> &[u8] {
        // SAFETY: both kinds of `Scalar` are integers, which have no padding.
        unsafe { core::slice::from_raw_parts(words.as_ptr().cast(), size_of_val(words)) }
    }

    #[inline(always)]
    fn as_bytes_mut(words: &mut [Self]) -> &mut [u8] {
        // SAFETY: as above, and all bit patterns are integers.
        unsafe { core::slice::from_raw_parts_mut(words.as_mut_ptr().cast(), size_of_val(words)) }
    }
}

macro_rules! scalar {
    ($int:ty) => {
        #[allow(asm_sub_register, unused_mut, reason = "`hide` does nothing with its registers")]
        impl Word for $int {
            type Scalar = Self;

            inline_methods! {
                fn add(self, other: Self) -> Self = self.wrapping_add(other);
                fn add_constant(self, constant: Self) -> Self = self.wrapping_add(constant);
                fn xor(self, other: Self) -> Self = self ^ other;
                fn and(self, other: Self) -> Self = self & other;
                fn and_not(self, other: Self) -> Self = self & !other;
                fn or_not(self, other: Self) -> Self = self | !other;
                // The integer's own method is a call in a debug build.
                fn rotate_right(self, bits: u32) -> Self = self >> bits | self << (Self::BITS - bits);
                fn shift_right(self, bits: u32) -> Self = self >> bits;
                fn swap_bytes(self) -> Self = <$int>::swap_bytes(self);
                fn opaque(mut self) -> Self = { through_empty_asm!(self); self };
                fn opaque_with(mut self, mut other: Self) -> (Self, Self) = { through_empty_asm!(self, other); (self, other) };
            }
        }

        impl Scalar for $int {
            type Block = [u8; 16 * size_of::<$int>()];
            const ZERO: Self = 0;

            inline_methods! {
                fn from_u64(value: u64) -> Self = value as Self;
                fn split_blocks(data: &[u8]) -> (&[Self::Block], &[u8]) = data.as_chunks();
            }

            #[inline(always)]
            fn decode(block: &Self::Block, big_endian: bool) -> [Self; 16] {
                let mut words: [Self; 16] = cast(*block);
                if big_endian != cfg!(target_endian = "big") {
                    super::unroll_unless_compact!(I in 0..16 { words[I] = words[I].swap_bytes() });
                }
                words
            }
        }
    };
}

scalar!(u32);
scalar!(u64);
