//! Comparisons that give a mask of all ones or all zeros, so that a secret needs no branch.

/// 0xff if `value < limit`, and otherwise 0. Both must be at most `isize::MAX`.
///
/// The result is hidden from the optimizer. If it recognized the mask, it would turn the code that
/// uses it back into a branch, on CPUs that have no conditional move.
#[inline(always)]
pub(crate) fn mask_below(value: usize, limit: usize) -> u8 {
    let borrow = value.wrapping_sub(limit).cast_signed() >> (usize::BITS - 1);
    core::hint::black_box(borrow as u8)
}

/// 0xff if `a == b`, and otherwise 0. Both must be at most `isize::MAX`.
#[inline(always)]
pub(crate) fn mask_equal(a: usize, b: usize) -> u8 {
    mask_below(a ^ b, 1)
}
