//! Comparisons that give a mask of all ones or all zeros, so that a secret needs no branch.

use core::hint::black_box;

/// 0xff if `value < limit`, and otherwise 0. Both must be at most `isize::MAX`.
///
/// The difference and the result are hidden from the optimizer. If it recognized the comparison or
/// the mask, it would turn them back into a branch on CPUs that have no conditional move.
#[inline(always)]
pub(crate) fn mask_below(value: usize, limit: usize) -> u8 {
    let difference = black_box(value.wrapping_sub(limit).cast_signed());
    black_box((difference >> (usize::BITS - 1)) as u8)
}

/// 0xff if `a == b`, and otherwise 0. Both must be at most `isize::MAX`.
#[inline(always)]
pub(crate) fn mask_equal(a: usize, b: usize) -> u8 {
    mask_below(a ^ b, 1)
}
