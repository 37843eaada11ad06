//! The word types that the rounds are written over: integers, and pairs of any word.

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

    /// The same value, hidden from the optimizer. It would otherwise reorder a sum of
    /// integers, and put more additions after the term that arrives last.
    #[inline(always)]
    fn pin(self) -> Self {
        self
    }

    /// Runs one step of the rounds. Vectors make it a function that only an optimizing
    /// build inlines: a debug build would need a megabyte of stack for all the steps.
    fn step(self, work: impl FnOnce());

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
    fn encode(words: &[Self; 16], big_endian: bool) -> Self::Block;
}

macro_rules! scalar {
    ($int:ty, $bytes:literal) => {
        impl Word for $int {
            type Scalar = Self;

            #[inline(always)]
            fn add(self, other: Self) -> Self {
                self.wrapping_add(other)
            }
            #[inline(always)]
            fn add_constant(self, constant: Self) -> Self {
                self.wrapping_add(constant)
            }
            #[inline(always)]
            fn xor(self, other: Self) -> Self {
                self ^ other
            }
            #[inline(always)]
            fn and(self, other: Self) -> Self {
                self & other
            }
            #[inline(always)]
            fn and_not(self, other: Self) -> Self {
                self & !other
            }
            #[inline(always)]
            fn or_not(self, other: Self) -> Self {
                self | !other
            }
            #[inline(always)]
            fn rotate_right(self, bits: u32) -> Self {
                // The integer's own method is a call in a debug build.
                self >> bits | self << (<$int>::BITS - bits)
            }
            #[inline(always)]
            fn shift_right(self, bits: u32) -> Self {
                self >> bits
            }
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            #[allow(asm_sub_register, reason = "the register is named only in a comment")]
            #[inline(always)]
            fn pin(mut self) -> Self {
                // SAFETY: the template is only a comment.
                unsafe {
                    core::arch::asm!("/* {} */", inout(reg) self, options(pure, nomem, nostack, preserves_flags));
                }
                self
            }
            #[inline(always)]
            fn step(self, work: impl FnOnce()) {
                work();
            }
        }

        impl Scalar for $int {
            type Block = [u8; 16 * $bytes];
            const ZERO: Self = 0;

            #[inline(always)]
            fn from_u64(value: u64) -> Self {
                value as Self
            }
            #[inline(always)]
            fn split_blocks(data: &[u8]) -> (&[Self::Block], &[u8]) {
                data.as_chunks()
            }
            #[inline(always)]
            fn decode(block: &Self::Block, big_endian: bool) -> [Self; 16] {
                // SAFETY: the sizes match, and all bit patterns are integers.
                let mut words: [Self; 16] = unsafe { core::mem::transmute(*block) };
                if big_endian != cfg!(target_endian = "big") {
                    unroll!(I in 0..16 { words[I] = words[I].swap_bytes() });
                }
                words
            }
            #[inline(always)]
            fn encode(words: &[Self; 16], big_endian: bool) -> Self::Block {
                let mut words: [Self; 16] = *words;
                if big_endian != cfg!(target_endian = "big") {
                    unroll!(I in 0..16 { words[I] = words[I].swap_bytes() });
                }
                // SAFETY: the sizes match, and integers have no padding.
                unsafe { core::mem::transmute(words) }
            }
        }
    };
}

scalar!(u32, 4);
scalar!(u64, 8);

/// Two words whose instructions alternate, so that each hides the other's latency.
#[derive(Clone, Copy)]
pub(crate) struct Pair<W>(pub(super) W, pub(super) W);

impl<W: Word> Word for Pair<W> {
    type Scalar = W::Scalar;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0.add(other.0), self.1.add(other.1))
    }
    #[inline(always)]
    fn add_constant(self, constant: W::Scalar) -> Self {
        Self(self.0.add_constant(constant), self.1.add_constant(constant))
    }
    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(self.0.xor(other.0), self.1.xor(other.1))
    }
    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(self.0.and(other.0), self.1.and(other.1))
    }
    #[inline(always)]
    fn and_not(self, other: Self) -> Self {
        Self(self.0.and_not(other.0), self.1.and_not(other.1))
    }
    #[inline(always)]
    fn or_not(self, other: Self) -> Self {
        Self(self.0.or_not(other.0), self.1.or_not(other.1))
    }
    #[inline(always)]
    fn rotate_right(self, bits: u32) -> Self {
        Self(self.0.rotate_right(bits), self.1.rotate_right(bits))
    }
    #[inline(always)]
    fn shift_right(self, bits: u32) -> Self {
        Self(self.0.shift_right(bits), self.1.shift_right(bits))
    }
    #[inline(always)]
    fn pin(self) -> Self {
        Self(self.0.pin(), self.1.pin())
    }
    #[inline(always)]
    fn step(self, work: impl FnOnce()) {
        self.0.step(work);
    }
    #[inline(always)]
    fn choose(self, ones: Self, zeros: Self) -> Self {
        Self(self.0.choose(ones.0, zeros.0), self.1.choose(ones.1, zeros.1))
    }
}

impl<W: Copy> Pair<W> {
    #[inline(always)]
    pub(super) fn zip<const N: usize>(first: &[W; N], second: &[W; N]) -> [Self; N] {
        let mut pairs: [Self; N] = [Self(first[0], second[0]); N];
        for i in 1..N {
            pairs[i] = Self(first[i], second[i]);
        }
        pairs
    }

    #[inline(always)]
    pub(super) fn unzip<const N: usize>(pairs: &[Self; N]) -> ([W; N], [W; N]) {
        (pairs.map(|pair| pair.0), pairs.map(|pair| pair.1))
    }
}
