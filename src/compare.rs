//! The one comparison of tags. Lengths are public; contents are not.

use subtle::{Choice, ConstantTimeEq};
use zeroize::optimization_barrier;

use crate::Error;
use crate::wipe::overwrite;

/// Whether the slices are equal, in a time that depends on their lengths alone.
#[inline]
pub(crate) fn equal(a: &[u8], b: &[u8]) -> Choice {
    if a.len() != b.len() {
        return Choice::from(0);
    }
    // `subtle` compares slices with a function call for each byte. One for all is enough.
    let (a_words, a_rest): (&[[u8; 4]], &[u8]) = a.as_chunks();
    let (b_words, b_rest): (&[[u8; 4]], &[u8]) = b.as_chunks();
    let mut difference: u32 = 0;
    for (a, b) in a_words.iter().zip(b_words) {
        difference |= u32::from_ne_bytes(*a) ^ u32::from_ne_bytes(*b);
    }
    for (a, b) in a_rest.iter().zip(b_rest) {
        difference |= u32::from(a ^ b);
    }
    is_zero(difference)
}

#[inline]
pub(crate) fn is_zero(mut difference: u32) -> Choice {
    // The optimizer must produce every bit of it, so it cannot stop at the first 1.
    optimization_barrier(&difference);
    let zero: Choice = difference.ct_eq(&0);
    overwrite(&mut difference, 0);
    zero
}

#[inline]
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
