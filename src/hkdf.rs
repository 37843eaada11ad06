//! HKDF (RFC 5869): keys from a secret that is already hard to guess, such as the result
//! of a key exchange. For a password, use [`pbkdf2`](crate::pbkdf2).
//!
//! ```
//! use hex_literal::hex;
//! use rfc2104::{Sha256, hkdf};
//!
//! let (salt, secret) = (hex!("000102030405060708090a0b0c"), [0x0b; 22]);
//! let mut key = [0; 16];
//! hkdf::derive::<Sha256>(&salt, &secret, &hex!("f0f1f2f3f4f5f6f7f8f9"), &mut key)?;
//! assert_eq!(key, hex!("3cb25f25faacd57a90434f64d0362f2a"));
//! # Ok::<(), rfc2104::Error>(())
//! ```
//!
//! To expand one pseudorandom key many times, or to choose the hash at run time, use
//! [`Key::hkdf_expand`] or [`dynamic::Key::hkdf_expand`](crate::dynamic::Key::hkdf_expand).
//!
//! Intermediate values are wiped. The output is yours to wipe.

use crate::bytes::copy_prefix;
use crate::error::Error;
use crate::hash::BlockHash;
use crate::hmac::{Hmac, Key};
use crate::tag::Tag;
use crate::wipe::{StackWiper, in_nested_frame, wipe_stack_after};

/// Fills `out` from `secret`: [`extract`], then [`expand`].
///
/// `salt` may be empty. `info` says what the key is for: each `info` gives an unrelated key.
///
/// # Errors
/// [`Error::OutputTooLong`] if `out` is longer than 255 hash outputs. `out` is then untouched.
#[inline]
pub fn derive<H: BlockHash>(
    salt: &[u8],
    secret: &[u8],
    info: &[u8],
    out: &mut [u8],
) -> Result<(), Error> {
    check_output_len::<H>(out)?;
    wipe_stack_after!(|wiper| {
        // The key gets a frame of its own, so that it takes no stack during the extraction.
        let prk = &extract::<H>(salt, secret);
        in_nested_frame!(wiper, fill(wiper, &Key::<H>::new(prk.as_bytes()), &[info], out));
    });
    Ok(())
}

/// Concentrates `secret` into a pseudorandom key, to [`expand`] one or more times.
///
/// For a secret in parts, `Key::new(salt).mac_parts(parts)` gives the same key.
///
/// ```
/// use rfc2104::{Key, Sha256, hkdf};
///
/// let prk = hkdf::extract::<Sha256>(b"salt", b"shared secret");
/// assert_eq!(prk, Key::new(b"salt").mac_parts(&[b"shared ", b"secret"]));
///
/// let (mut sending, mut receiving) = ([0; 32], [0; 32]);
/// hkdf::expand::<Sha256>(prk.as_bytes(), b"client to server", &mut sending)?;
/// hkdf::expand::<Sha256>(prk.as_bytes(), b"server to client", &mut receiving)?;
/// assert_ne!(sending, receiving);
/// # Ok::<(), rfc2104::Error>(())
/// ```
#[must_use]
#[inline]
pub fn extract<H: BlockHash>(salt: &[u8], secret: &[u8]) -> Tag<H> {
    // The RFC's default salt is L zeros, which pads to the same block as an empty one.
    Hmac::mac(salt, secret)
}

/// Fills `out` from the pseudorandom key `prk`, which is usually from [`extract`].
///
/// Some libraries take a `prk` that is shorter than the RFC allows. To get their keys, pad it
/// with zeros to the hash's output size: HMAC pads its key that way in any case. Passing it to
/// [`derive()`] would give different keys.
///
/// # Errors
/// [`Error::OutputTooLong`] if `out` is longer than 255 hash outputs, and
/// [`Error::PrkTooShort`] if `prk` is shorter than one. `out` is then untouched.
#[inline]
pub fn expand<H: BlockHash>(prk: &[u8], info: &[u8], out: &mut [u8]) -> Result<(), Error> {
    expand_parts::<H>(prk, &[info], out)
}

/// [`expand`] with `info` in parts, as if they were joined.
///
/// ```
/// use rfc2104::{Sha256, hkdf};
///
/// let (prk, mut from_parts, mut joined) = ([7; 32], [0; 16], [0; 16]);
/// hkdf::expand_parts::<Sha256>(&prk, &[b"tls13 ", b"key"], &mut from_parts)?;
/// hkdf::expand::<Sha256>(&prk, b"tls13 key", &mut joined)?;
/// assert_eq!(from_parts, joined);
/// # Ok::<(), rfc2104::Error>(())
/// ```
///
/// # Errors
/// As for [`expand`].
#[inline]
pub fn expand_parts<H: BlockHash>(prk: &[u8], info: &[&[u8]], out: &mut [u8]) -> Result<(), Error> {
    check_output_len::<H>(out)?;
    let min = size_of::<H::Output>();
    if prk.len() < min {
        return Err(Error::PrkTooShort { received: prk.len(), min });
    }
    wipe_stack_after!(|wiper| fill(wiper, &Key::<H>::new(prk), info, out));
    Ok(())
}

impl<H: BlockHash> Key<H> {
    /// [`hkdf::expand_parts`](expand_parts), with this key as the pseudorandom key.
    ///
    /// Keep the `Key` to expand it many times. It does not know how long its secret was, so this
    /// call cannot refuse a pseudorandom key that is too short.
    ///
    /// ```
    /// use rfc2104::{Key, Sha256, hkdf};
    ///
    /// let prk = Key::<Sha256>::new(hkdf::extract::<Sha256>(b"salt", b"shared secret").as_bytes());
    /// let (mut key, mut iv) = ([0; 16], [0; 12]);
    /// prk.hkdf_expand(&[b"tls13 ", b"key"], &mut key)?;
    /// prk.hkdf_expand(&[b"tls13 ", b"iv"], &mut iv)?;
    /// assert_ne!(key[..12], iv);
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::OutputTooLong`] if `out` is longer than 255 hash outputs. `out` is then untouched.
    #[inline]
    pub fn hkdf_expand(&self, info: &[&[u8]], out: &mut [u8]) -> Result<(), Error> {
        check_output_len::<H>(out)?;
        wipe_stack_after!(|wiper| fill(wiper, self, info, out));
        Ok(())
    }
}

/// The expansion, for an `out` whose length has been checked. It shares its caller's wiper, since
/// a wipe of its own would cost a short derivation a tenth of its time.
#[inline(always)]
fn fill<H: BlockHash>(wiper: &StackWiper, prk: &Key<H>, info: &[&[u8]], out: &mut [u8]) {
    in_nested_frame!(wiper, {
        // T(i) = HMAC(PRK, T(i - 1) | info | i), where T(0) is empty.
        let mut previous: &[u8] = &[];
        for (chunk, i) in out.chunks_mut(size_of::<H::Output>()).zip(1..=u8::MAX) {
            let mut hmac = prk.start();
            hmac.update(previous);
            for part in info {
                hmac.update(part);
            }
            hmac.update(&[i]);
            copy_prefix(chunk, hmac.finalize().as_bytes());
            previous = chunk;
        }
    });
}

#[inline(always)]
fn check_output_len<H: BlockHash>(out: &[u8]) -> Result<(), Error> {
    let (requested, max) = (out.len(), size_of::<H::Output>().saturating_mul(255));
    if requested <= max { Ok(()) } else { Err(Error::OutputTooLong { requested, max }) }
}
