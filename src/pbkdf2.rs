//! PBKDF2 (RFC 8018): keys from a password.
//!
//! ```
//! use hex_literal::hex;
//! use rfc2104::{Sha1, pbkdf2};
//!
//! let mut key = [0; 20];
//! pbkdf2::derive::<Sha1>(b"password", b"salt", 4096, &mut key)?;
//! assert_eq!(key, hex!("4b007901b765489abead49d926f721d065a429c1"));
//! # Ok::<(), rfc2104::Error>(())
//! ```
//!
//! Those are RFC 6070's test values. To store a password, follow the example of [`verify`].
//!
//! PBKDF2 needs little memory, so guessing passwords on a GPU is cheap. Where no protocol
//! demands it, prefer a memory-hard function such as Argon2.
//!
//! To choose the hash at run time, use [`dynamic::Key::pbkdf2`](crate::dynamic::Key::pbkdf2).
//!
//! Intermediate values are wiped. The output is yours to wipe.

use crate::bytes::{copy_prefix, xor_into};
use crate::error::Error;
use crate::hash::BlockHash;
use crate::hash::engine::{Engine, Task};
use crate::hmac::{HashPair, Key, steps};
use crate::tag::compare::Differs;
use crate::wipe::{StackWiper, wipe_stack_after};

/// Fills `out` from `password`.
///
/// Use a new random `salt` for each password, and as many `rounds` as you can wait for.
///
/// # Errors
/// [`Error::ZeroRounds`] if `rounds` is 0, and [`Error::OutputTooLong`] if `out` is longer
/// than 2^32 - 1 hash outputs. `out` is then untouched.
#[inline]
pub fn derive<H: BlockHash>(
    password: &[u8],
    salt: &[u8],
    rounds: u32,
    out: &mut [u8],
) -> Result<(), Error> {
    wipe_stack_after!(Key::<H>::new(password).pbkdf2(salt, rounds, out))
}

/// Checks in constant time that `password` derives every byte of `stored`.
///
/// By the standard, a password matches itself with zero bytes appended, up to the hash's block
/// size, and a longer one matches its own hash: this accepts `open\0` for `open`.
///
/// ```
/// use rfc2104::{Error, Sha256, pbkdf2};
///
/// // Give each password a new random salt. Store it, and the number of rounds, with the result.
/// let (salt, rounds, mut stored) = (b"16 random bytes.", 600_000, [0; 32]);
/// # let rounds = rounds / 1000;
/// pbkdf2::derive::<Sha256>(b"right", salt, rounds, &mut stored)?;
///
/// pbkdf2::verify::<Sha256>(b"right", salt, rounds, &stored)?;
/// assert_eq!(pbkdf2::verify::<Sha256>(b"wrong", salt, rounds, &stored), Err(Error::Mismatch));
/// # pbkdf2::verify::<Sha256>(b"right\0", salt, rounds, &stored)?;
/// # Ok::<(), Error>(())
/// ```
///
/// # Errors
/// [`Error::Mismatch`] for a wrong password; [`Error::StoredKeyTooShort`] if `stored` has under
/// 10 bytes, which too many passwords would match; and the errors of [`derive()`].
#[inline]
pub fn verify<H: BlockHash>(
    password: &[u8],
    salt: &[u8],
    rounds: u32,
    stored: &[u8],
) -> Result<(), Error> {
    wipe_stack_after!(Key::<H>::new(password).pbkdf2_verify(salt, rounds, stored))
}

impl<H: BlockHash> Key<H> {
    /// [`pbkdf2::derive`](derive()), with this key as the password.
    ///
    /// ```
    /// use hex_literal::hex;
    /// use rfc2104::{Key, Sha1};
    ///
    /// let mut key = [0; 20];
    /// Key::<Sha1>::new(b"password").pbkdf2(b"salt", 4096, &mut key)?;
    /// assert_eq!(key, hex!("4b007901b765489abead49d926f721d065a429c1"));
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`pbkdf2::derive`](derive()).
    #[inline]
    pub fn pbkdf2(&self, salt: &[u8], rounds: u32, out: &mut [u8]) -> Result<(), Error> {
        let (len, mut chunks) = (out.len(), out.chunks_mut(size_of::<H::Output>()));
        wipe_stack_after!(each_block(
            self,
            salt,
            rounds,
            len,
            #[inline(always)]
            |block| copy_prefix(chunks.next().unwrap_or_default(), block)
        ))
    }

    /// [`pbkdf2::verify`](verify), with this key as the password.
    ///
    /// ```
    /// use hex_literal::hex;
    /// use rfc2104::{Key, Sha1};
    ///
    /// let stored = hex!("4b007901b765489abead49d926f721d065a429c1");
    /// assert!(Key::<Sha1>::new(b"password").pbkdf2_verify(b"salt", 4096, &stored).is_ok());
    /// assert!(Key::<Sha1>::new(b"a guess").pbkdf2_verify(b"salt", 4096, &stored).is_err());
    /// ```
    ///
    /// # Errors
    /// As for [`pbkdf2::verify`](verify).
    pub fn pbkdf2_verify(&self, salt: &[u8], rounds: u32, stored: &[u8]) -> Result<(), Error> {
        const MIN: usize = 10;
        if stored.len() < MIN {
            return Err(Error::StoredKeyTooShort { received: stored.len(), min: MIN });
        }
        let mut differs = Differs::unless_zero(0);
        wipe_stack_after!({
            let mut chunks = stored.chunks(size_of::<H::Output>());
            each_block(
                self,
                salt,
                rounds,
                stored.len(),
                #[inline(always)]
                |block| differs = differs.or(Differs::between(chunks.next().unwrap_or(&[]), block)),
            )
        })?;
        differs.verdict()
    }
}

/// Passes `take` each block of a derived key of `len` bytes. The last block is not cut short.
#[inline(always)]
fn each_block<H: BlockHash>(
    password: &Key<H>,
    salt: &[u8],
    rounds: u32,
    len: usize,
    mut take: impl FnMut(&[u8]),
) -> Result<(), Error> {
    let l = size_of::<H::Output>();
    let Ok(count) = u32::try_from(len.div_ceil(l)) else {
        return Err(Error::OutputTooLong {
            requested: len,
            max: l.saturating_mul(u32::MAX as usize),
        });
    };
    if rounds == 0 {
        return Err(Error::ZeroRounds);
    }
    // Blocks are independent, so two can be computed side by side.
    for pair in 0..count / 2 {
        let firsts =
            &[first_round(password, salt, 2 * pair + 1), first_round(password, salt, 2 * pair + 2)];
        for block in &H::rfc2104_run(&StackWiper::new(), &Iterate { password, firsts, rounds }) {
            take(block.as_ref());
        }
    }
    if count % 2 == 1 {
        let firsts = &[first_round(password, salt, count)];
        take(H::rfc2104_run(&StackWiper::new(), &Iterate { password, firsts, rounds })[0].as_ref());
    }
    Ok(())
}

/// U(1) = HMAC(password, salt | index), where the first block has the index 1.
#[inline(always)]
fn first_round<H: BlockHash>(password: &Key<H>, salt: &[u8], index: u32) -> H::Output {
    password.mac_parts(&[salt, &index.to_be_bytes()]).into_bytes()
}

/// Turns each U(1) into U(1) XOR ... XOR U(rounds), where U(i + 1) = HMAC(password, U(i)).
struct Iterate<'a, H: BlockHash, const N: usize> {
    password: &'a Key<H>,
    firsts: &'a [H::Output; N],
    rounds: u32,
}

impl<H: BlockHash, const N: usize> Task<H> for Iterate<'_, H, N> {
    type Output = [H::Output; N];

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Self::Output {
        let Self { password, firsts, rounds } = *self;
        let (mut latest, mut sums) = (*firsts, *firsts);
        for _ in 1..rounds {
            latest = steps::finish(engine, password.hashes(), latest);
            for (sum, latest) in sums.iter_mut().zip(&latest) {
                xor_into(sum, latest);
            }
        }
        sums
    }
}
