//! Key derivation with the algorithm chosen at run time.

use super::any_pair::with_pair;
use super::keyed::Key;
use crate::error::Error;

impl Key {
    /// Fills `out` by HKDF's expansion, as [`Key::hkdf_expand`](crate::Key::hkdf_expand) does.
    ///
    /// ```
    /// use rfc2104::dynamic::{Algorithm, Key};
    ///
    /// let prk = Key::new(Algorithm::SHA256, b"salt").mac(b"shared secret");
    /// let (mut key, mut expected) = ([0; 16], [0; 16]);
    /// Key::new(Algorithm::SHA256, prk.as_bytes()).hkdf_expand(&[b"label"], &mut key)?;
    ///
    /// rfc2104::hkdf::derive::<rfc2104::Sha256>(b"salt", b"shared secret", b"label", &mut expected)?;
    /// assert_eq!(key, expected);
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    ///
    /// # Errors
    /// That call's, and [`Error::TruncatedAlgorithm`]. `out` is then untouched.
    #[inline]
    pub fn hkdf_expand(&self, info: &[&[u8]], out: &mut [u8]) -> Result<(), Error> {
        self.check_untruncated()?;
        with_pair!(&self.hashes, key => key.hkdf_expand(info, out))
    }

    /// Fills `out` by PBKDF2, as [`Key::pbkdf2`](crate::Key::pbkdf2) does.
    ///
    /// ```
    /// use hex_literal::hex;
    ///
    /// let password = rfc2104::dynamic::Key::new("hmacWithSHA1".parse()?, b"password");
    /// let mut key = [0; 20];
    /// password.pbkdf2(b"salt", 4096, &mut key)?;
    /// assert_eq!(key, hex!("4b007901b765489abead49d926f721d065a429c1"));
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    ///
    /// # Errors
    /// That call's, and [`Error::TruncatedAlgorithm`]. `out` is then untouched.
    #[inline]
    pub fn pbkdf2(&self, salt: &[u8], rounds: u32, out: &mut [u8]) -> Result<(), Error> {
        self.check_untruncated()?;
        with_pair!(&self.hashes, key => key.pbkdf2(salt, rounds, out))
    }

    /// Checks a password in constant time, as [`Key::pbkdf2_verify`](crate::Key::pbkdf2_verify)
    /// does.
    ///
    /// ```
    /// use hex_literal::hex;
    /// use rfc2104::dynamic::{Algorithm, Key};
    ///
    /// let stored = hex!("4b007901b765489abead49d926f721d065a429c1");
    /// assert!(Key::new(Algorithm::SHA1, b"password").pbkdf2_verify(b"salt", 4096, &stored).is_ok());
    /// assert!(Key::new(Algorithm::SHA1, b"a guess").pbkdf2_verify(b"salt", 4096, &stored).is_err());
    /// ```
    ///
    /// # Errors
    /// That call's, and [`Error::TruncatedAlgorithm`].
    #[inline]
    pub fn pbkdf2_verify(&self, salt: &[u8], rounds: u32, stored: &[u8]) -> Result<(), Error> {
        self.check_untruncated()?;
        with_pair!(&self.hashes, key => key.pbkdf2_verify(salt, rounds, stored))
    }

    /// The standards define both derivations over whole tags. Ignoring a truncation and applying
    /// it would give different keys, and neither is sure to be what the other party does.
    #[inline]
    fn check_untruncated(&self) -> Result<(), Error> {
        let (bits, whole) = (self.algorithm().bits, self.algorithm().hash.bits());
        if bits == whole { Ok(()) } else { Err(Error::TruncatedAlgorithm { bits, whole }) }
    }
}
