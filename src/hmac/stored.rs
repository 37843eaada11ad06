//! The stored form of a key (RFC 2104 section 4).

use zeroize::Zeroizing;

use super::hash_pair::HashPair;
use super::key::Key;
use crate::bytes::ByteArray;
use crate::error::Error;
use crate::hash::BuiltInHash;
use crate::wipe::wipe_stack_after;

impl<H: BuiltInHash> Key<H> {
    /// Returns the two keyed states, to store in place of the key.
    ///
    /// **They are as secret as the key,** since they make any tag. They do not name their hash.
    ///
    /// ```
    /// use rfc2104::{Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let state: zeroize::Zeroizing<[u8; 64]> = key.export_state();
    /// assert_eq!(Key::<Sha256>::import_state(&state[..])?.mac(b"pay 10"), key.mac(b"pay 10"));
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    ///
    /// # Format
    ///
    /// The inner chaining value, then the outer. Each is written as its hash writes a digest,
    /// but is not cut to the digest's length. Every later release reads it, on any machine.
    ///
    /// | Hash | Bytes in all |
    /// |---|---|
    /// | MD5, RIPEMD-128 | 32 |
    /// | SHA-1, RIPEMD-160 | 40 |
    /// | SHA-224, SHA-256 | 64 |
    /// | SHA-384, SHA-512, SHA-512/224, SHA-512/256 | 128 |
    ///
    /// - For SHA-1 and SHA-2 it is aws-lc's precomputed key. For MD5, aws-lc swaps each word's
    ///   bytes.
    /// - Dovecot's CRAM-MD5 entries put the outer state first.
    #[must_use]
    #[inline]
    pub fn export_state(&self) -> Zeroizing<H::TwoStates> {
        wipe_stack_after!({
            let mut state = Zeroizing::new(H::TwoStates::ZERO);
            let halves = (*state).as_mut().split_at_mut(size_of::<H::TwoStates>() / 2);
            self.hashes()[0].core().save(halves.0);
            self.hashes()[1].core().save(halves.1);
            state
        })
    }

    /// Restores a key from the result of [`export_state`](Self::export_state), whose docs have an
    /// example. To leave no copy on the stack, see [Keeping a key](Self#keeping-a-key).
    ///
    /// # Errors
    /// [`Error::StateLength`] for any other length than this hash's. Any bytes of the right
    /// length are some key: a damaged state, or another hash's, just gives other tags.
    #[inline]
    pub fn import_state(state: &[u8]) -> Result<Self, Error> {
        let expected = size_of::<H::TwoStates>();
        wipe_stack_after!(match state.split_at_checked(expected / 2) {
            Some((inner, outer)) if state.len() == expected => {
                Ok(Self::from_hashes(H::after_one_block(inner), H::after_one_block(outer)))
            }
            _ => Err(Error::StateLength { expected, received: state.len() }),
        })
    }
}
