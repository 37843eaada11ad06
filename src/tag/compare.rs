//! The one comparison of tags. Lengths are public; contents are not.
//!
//! Call these within a scrubbed frame: they leave pieces of the tags on the stack.

use subtle::{Choice, ConstantTimeEq};
use zeroize::optimization_barrier;

use crate::error::Error;

/// Whether the slices are equal, in a time that depends on their lengths alone.
#[inline(always)]
pub(crate) fn equal(a: &[u8], b: &[u8]) -> Choice {
    if a.len() != b.len() {
        return Choice::from(0);
    }
    // `subtle` compares slices with a function call for each byte. One for all is enough.
    is_zero(difference(a, b))
}

/// Zero if the slices, which must be of one length, are equal.
#[inline(always)]
pub(crate) fn difference(a: &[u8], b: &[u8]) -> u32 {
    let (a_words, a_rest) = a.as_chunks::<4>();
    let (b_words, b_rest) = b.as_chunks::<4>();
    let mut difference = 0;
    for (a, b) in a_words.iter().zip(b_words) {
        difference |= u32::from_ne_bytes(*a) ^ u32::from_ne_bytes(*b);
    }
    for (a, b) in a_rest.iter().zip(b_rest) {
        difference |= u32::from(a ^ b);
    }
    difference
}

#[inline(always)]
pub(crate) fn is_zero(difference: u32) -> Choice {
    // The optimizer must produce every bit of it, so it cannot stop at the first 1.
    optimization_barrier(&difference);
    difference.ct_eq(&0)
}

#[inline(always)]
pub(crate) fn verify(expected: &[u8], received: &[u8]) -> Result<(), Error> {
    if received.len() != expected.len() {
        return Err(Error::TagLength { expected: expected.len(), received: received.len() });
    }
    verdict(equal(expected, received))
}

/// The one place where a secret may decide what happens next. Out of line, so that the
/// decision cannot spread into the comparison, and a checker can tell them apart.
#[inline(never)]
pub(crate) fn verdict(equal: Choice) -> Result<(), Error> {
    if equal.into() { Ok(()) } else { Err(Error::Mismatch) }
}
