//! The one comparison of tags. Lengths are public; contents are not.

use subtle::{Choice, ConstantTimeEq};
use zeroize::optimization_barrier;

use crate::error::Error;
use crate::simd::COMPACT;
use crate::wipe::wipe_stack_after;

/// Whether two byte strings differ, as 0 or 1. It says nothing of where, so it may leave a
/// scrubbed frame.
#[derive(Clone, Copy)]
pub(crate) struct Differs(u32);

impl Differs {
    /// Compares as far as the shorter goes. Call it within a scrubbed frame.
    #[inline(always)]
    pub(crate) fn between(a: &[u8], b: &[u8]) -> Self {
        // `subtle` compares slices with a function call for each byte. One for all is enough.
        let (mut a, mut b, mut difference) = (a, b, 0);
        if !COMPACT {
            for (a, b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
                difference |= u32::from_ne_bytes(*a) ^ u32::from_ne_bytes(*b);
            }
            let done = a.len().min(b.len()) / 4 * 4;
            (a, b) = (a.get(done..).unwrap_or(a), b.get(done..).unwrap_or(b));
        }
        for (a, b) in a.iter().zip(b) {
            difference |= u32::from(a ^ b);
        }
        Self::unless_zero(difference)
    }

    #[inline(always)]
    pub(crate) fn unless_zero(difference: u32) -> Self {
        // The optimizer must produce every bit of it, so it cannot stop at the first 1.
        optimization_barrier(&difference);
        Self((difference | difference.wrapping_neg()) >> 31)
    }

    #[inline(always)]
    pub(crate) fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline(always)]
    pub(crate) fn equal(self) -> Choice {
        self.0.ct_eq(&0)
    }

    /// The one place where a secret may decide what happens next. Out of line, so that the
    /// decision cannot spread into the comparison, and a checker can tell them apart.
    ///
    /// Call it after the scrub: without an optimizer, the result's unused bytes are old stack.
    #[inline(never)]
    pub(crate) fn verdict(self) -> Result<(), Error> {
        if self.equal().into() { Ok(()) } else { Err(Error::Mismatch) }
    }
}

#[inline(always)]
pub(crate) fn check_length(expected: usize, received: &[u8]) -> Result<(), Error> {
    let received = received.len();
    if received == expected { Ok(()) } else { Err(Error::TagLength { expected, received }) }
}

#[inline]
pub(crate) fn verify(expected: &[u8], received: &[u8]) -> Result<(), Error> {
    check_length(expected.len(), received)?;
    wipe_stack_after!(Differs::between(expected, received)).verdict()
}
