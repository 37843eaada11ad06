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
//! PBKDF2 needs little memory, so guessing passwords on a GPU is cheap. Where no protocol
//! demands it, prefer a memory-hard function such as Argon2.
//!
//! Intermediate values are wiped. The output is yours to wipe.

use crate::bytes::{copy_prefix, xor_into};
use crate::error::Error;
use crate::hash::BlockHash;
use crate::hash::engine::{Digests, Engine, Finish, Task};
use crate::hmac::{Key, Keyed, steps};
use crate::wipe::{Stack, scrubbed};

/// Fills `out` from `password`.
///
/// Use a new random `salt` for each password, and as many `rounds` as you can wait for.
///
/// # Errors
/// [`Error::ZeroRounds`] if `rounds` is 0, and [`Error::OutputTooLong`] if `out` is longer
/// than 2^32 - 1 hash outputs. `out` is then untouched.
pub fn derive<H: BlockHash>(
    password: &[u8],
    salt: &[u8],
    rounds: u32,
    out: &mut [u8],
) -> Result<(), Error> {
    let l = size_of::<H::Output>();
    let max = l.saturating_mul(u32::MAX as usize);
    if out.len() > max {
        return Err(Error::OutputTooLong { requested: out.len(), max });
    }
    if rounds == 0 {
        return Err(Error::ZeroRounds);
    }
    scrubbed!({
        let (key, mut index) = (Key::<H>::new(password), 0u32);
        // U(1) = HMAC(password, salt | index), counting from 1.
        let mut first = || {
            index += 1;
            let mut hmac = key.start();
            hmac.update(salt);
            hmac.update(&index.to_be_bytes());
            hmac.finish().into_bytes()
        };
        // Blocks are independent, so two can be computed side by side.
        for pair in out.chunks_mut(2 * l) {
            match pair.split_at_mut_checked(l) {
                Some((low, high @ [_, ..])) => {
                    let blocks =
                        H::rfc2104_run(&Stack::new(), &Iterate(&key, &[first(), first()], rounds));
                    copy_prefix(low, blocks[0].as_ref());
                    copy_prefix(high, blocks[1].as_ref());
                }
                _ => copy_prefix(
                    pair,
                    H::rfc2104_run(&Stack::new(), &Iterate(&key, &[first()], rounds))[0].as_ref(),
                ),
            }
        }
    });
    Ok(())
}

/// Turns each U(1) into U(1) XOR ... XOR U(rounds), where U(i + 1) = HMAC(password, U(i)).
struct Iterate<'a, H: BlockHash, const N: usize>(&'a Key<H>, &'a Digests<H, N>, u32);

impl<H: BlockHash> Task<H> for Iterate<'_, H, 1> {
    type Output = Digests<H, 1>;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Self::Output {
        self.on(engine)
    }
}

impl<H: BlockHash> Task<H> for Iterate<'_, H, 2> {
    type Output = Digests<H, 2>;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Self::Output {
        self.on(engine)
    }
}

impl<H: BlockHash, const N: usize> Iterate<'_, H, N> {
    #[inline(always)]
    fn on(
        &self,
        engine: impl Copy + Finish<H, Digests<H, N>, Digest = Digests<H, N>>,
    ) -> Digests<H, N> {
        let Self(key, first, rounds) = *self;
        let (mut latest, mut sums) = (*first, *first);
        for _ in 1..rounds {
            latest = steps::finish(engine, key.hashes(), latest);
            for (sum, latest) in sums.iter_mut().zip(&latest) {
                xor_into(sum, latest);
            }
        }
        sums
    }
}
