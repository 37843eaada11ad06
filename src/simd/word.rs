//! The trait that every hash's rounds are written over, and its implementation for plain integers.

use super::cast;
use super::opaque::{force_store, through_empty_asm};
use crate::bytes::ByteArray;

/// One word of a hash computation, or a vector that holds that word for several computations.
///
/// The operations are methods and not operators, because only a method can be forced inline in a
/// debug build.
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

    /// Returns `self`, hidden from the optimizer. This is for speed only.
    ///
    /// A round is fastest if the term that is ready last is added last. The optimizer reorders sums
    /// with no regard for that, but cannot move a term across this call.
    #[inline(always)]
    fn opaque(self) -> Self {
        self
    }

    /// [`opaque`](Self::opaque) does nothing to an integer on WebAssembly. This does, at the price
    /// of a store, which only rounds that are bound by latency repay.
    #[inline(always)]
    fn opaque_even_on_wasm(self) -> Self {
        if cfg!(all(target_arch = "wasm32", not(rfc2104_backend = "compact"))) {
            force_store(self);
            return self;
        }
        self.opaque()
    }

    /// Hides two values at one point, which keeps two independent computations interleaved. The
    /// optimizer might otherwise finish one before it starts the other, and the CPU cannot overlap
    /// work that is so far apart.
    #[inline(always)]
    fn opaque_with(self, other: Self) -> (Self, Self) {
        (self.opaque(), other.opaque())
    }

    /// Runs `work`, which is one step of the rounds. Only the type of `self` matters.
    ///
    /// For a vector, the step becomes a function that only an optimizer inlines. Unoptimized code
    /// gives each temporary its own stack slot, so all steps in one frame would take a megabyte.
    #[inline(always)]
    fn outline_in_debug(&self, work: impl FnOnce()) {
        work();
    }

    /// The bits of `ones` where `self` is 1, and of `zeros` where it is 0.
    #[inline(always)]
    fn choose(self, ones: Self, zeros: Self) -> Self {
        ones.xor(zeros).and(self).xor(zeros)
    }

    /// Each bit that at least two of the three have. In this form, the `self ^ b` of one SHA-2
    /// round can serve as the `b ^ c` of the next.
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

    /// Keeps as many of the low bits as fit.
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

macro_rules! impl_scalar {
    ($int:ty) => {
        #[allow(asm_sub_register, unused_mut, reason = "empty assembly ignores its registers")]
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

impl_scalar!(u32);
impl_scalar!(u64);
