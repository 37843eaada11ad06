//! The one comparison of tags. Lengths are public; contents are not.

use subtle::{Choice, ConstantTimeEq};
use zeroize::optimization_barrier;

use crate::error::Error;
use crate::simd::COMPACT;
use crate::wipe::wipe_stack_after;

/// Whether two byte strings differ, as 0 or 1. It says nothing of where they differ, so it is safe
/// to return from a wiped frame.
#[derive(Clone, Copy)]
pub(crate) struct Differs(u32);

impl Differs {
    /// Compares as many bytes as the shorter has. Call it inside a frame that gets wiped.
    #[inline(always)]
    pub(crate) fn between(a: &[u8], b: &[u8]) -> Self {
        // `subtle` would put an optimization barrier after each byte. One at the end is enough.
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
        // The barrier makes the optimizer compute every bit of the difference, so it cannot end a
        // comparison at the first bit that differs.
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

    /// The one place where a secret may decide what happens next. It is not inlined, so that the
    /// optimizer cannot merge that decision into the comparison.
    ///
    /// Call it after the stack is wiped. In unoptimized code, the unused bytes of the `Result` are
    /// copied from whatever the stack held.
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
