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

use crate::bytes::{ByteArray, xor_into};
use crate::key::with_secrets;
use crate::{BlockHash, Error, Hmac, Key};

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
    let l: usize = size_of::<H::Output>();
    let max: usize = l.saturating_mul(u32::MAX as usize);
    if out.len() > max {
        return Err(Error::OutputTooLong { requested: out.len(), max });
    }
    if rounds == 0 {
        return Err(Error::ZeroRounds);
    }
    with_secrets::<H, ()>(|| {
        let key: Key<H> = Key::new(password);
        let mut index: u32 = 0;
        // Blocks are independent, so two can be computed side by side.
        for pair in out.chunks_mut(2 * l) {
            let mut blocks: [H::Output; 2] = [ByteArray::ZERO; 2];
            let blocks: &mut [H::Output] = &mut blocks[..pair.len().div_ceil(l)];
            for block in blocks.iter_mut() {
                // U(1) = HMAC(password, salt | index), counting from 1.
                index += 1;
                let mut hmac: Hmac<H> = key.start();
                hmac.update(salt);
                hmac.update(&index.to_be_bytes());
                *block = hmac.finalize().into_bytes();
            }
            xor_iterates(&key, blocks, rounds - 1);
            for (chunk, block) in pair.chunks_mut(l).zip(blocks) {
                chunk.copy_from_slice(&block.as_ref()[..chunk.len()]);
            }
        }
    });
    Ok(())
}

/// Turns each U(1) into U(1) XOR U(2) XOR ..., where U(i + 1) = HMAC(password, U(i)).
#[inline(always)]
fn xor_iterates<H: BlockHash>(key: &Key<H>, blocks: &mut [H::Output], times: u32) {
    if let Some(shortcuts) = H::SHORTCUTS {
        return (shortcuts.xor_iterates)(&key.states, blocks, times);
    }
    for block in blocks {
        let mut u: H::Output = *block;
        for _ in 0..times {
            u = key.mac(u.as_ref()).into_bytes();
            xor_into(block, &u);
        }
    }
}
