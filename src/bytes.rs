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

/// Copies the start of `source` to the start of `target`: as much as both have.
#[inline(always)]
pub(crate) fn copy_prefix(target: &mut [u8], source: &[u8]) {
    let len = target.len().min(source.len());
    target[..len].copy_from_slice(&source[..len]);
}

/// An array with the start of `bytes`, and zeros after them if there are too few.
#[inline(always)]
pub(crate) fn array<A: ByteArray>(bytes: &[u8]) -> A {
    let mut array = A::ZERO;
    copy_prefix(array.as_mut(), bytes);
    array
}

/// XORs `other` into `bytes`.
#[inline(always)]
pub(crate) fn xor_into<A: ByteArray>(bytes: &mut A, other: &A) {
    for (byte, other) in bytes.as_mut().iter_mut().zip(other.as_ref()) {
        *byte ^= other;
    }
}

/// Returns `bytes`, each XORed with `mask`.
#[cfg_attr(not(rfc2104_backend = "compact"), inline(always))]
#[cfg_attr(rfc2104_backend = "compact", inline(never))]
pub(crate) fn xor_each<A: ByteArray>(bytes: &A, mask: u8) -> A {
    let mut bytes = *bytes;
    for byte in bytes.as_mut() {
        *byte ^= mask;
    }
    bytes
}

/// Writes `bytes` at `offset`, as far as they fit.
#[inline(always)]
pub(crate) fn copy_at(block: &mut impl ByteArray, offset: usize, bytes: &[u8]) {
    copy_prefix(block.as_mut().get_mut(offset..).unwrap_or_default(), bytes);
}

/// Up to 15 bytes and then `marker`, as a little-endian number.
#[inline(always)]
pub(crate) fn load_up_to_15(bytes: &[u8], marker: u8) -> u128 {
    match bytes.split_first_chunk() {
        Some((low, high)) => {
            u128::from(u64::from_le_bytes(*low)) | u128::from(load_up_to_7(high, marker)) << 64
        }
        None => load_up_to_7(bytes, marker).into(),
    }
}

/// The same for up to seven bytes. Loads from both ends, which may overlap, take the place of a
/// loop.
#[inline(always)]
fn load_up_to_7(bytes: &[u8], marker: u8) -> u64 {
    let len = bytes.len();
    let at = |offset: usize, value: u32| u64::from(value) << (8 * offset);
    let value = if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        at(0, u32::from_le_bytes(*first)) | at(len - 4, u32::from_le_bytes(*last))
    } else if let (Some(&first), Some(&last)) = (bytes.first(), bytes.last()) {
        at(0, first.into()) | at(len / 2, bytes[len / 2].into()) | at(len - 1, last.into())
    } else {
        0
    };
    value | at(len, marker.into())
}
