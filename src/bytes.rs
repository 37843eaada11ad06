//! Byte arrays of a length that a type names.

use core::fmt::Debug;

use zeroize::Zeroize;

/// `[u8; N]`, for any `N`. Sealed: no path outside the crate names it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a byte array",
    note = "`Block` and `Output` give a hash's sizes as arrays, such as `[u8; 64]`"
)]
pub trait ByteArray:
    Copy + Debug + Eq + AsRef<[u8]> + AsMut<[u8]> + Zeroize + Send + Sync + 'static
{
    #[doc(hidden)]
    const ZERO: Self;
}

impl<const N: usize> ByteArray for [u8; N] {
    const ZERO: Self = [0; N];
}

/// XORs `other` into `bytes`.
#[inline(always)]
pub(crate) fn xor_into<A: ByteArray>(bytes: &mut A, other: &A) {
    for (byte, other) in bytes.as_mut().iter_mut().zip(other.as_ref()) {
        *byte ^= other;
    }
}

/// `bytes`, each XORed with `mask`.
#[inline(always)]
pub(crate) fn xor_each<A: ByteArray>(mut bytes: A, mask: u8) -> A {
    for byte in bytes.as_mut() {
        *byte ^= mask;
    }
    bytes
}
