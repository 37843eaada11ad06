//! The core's `Key` and `Hmac`, behind a choice of hash.

use core::fmt;

use zeroize::ZeroizeOnDrop;

use super::algorithm::{Algorithm, HashId};
use super::hashes::with_hashes;
use super::tag::Tag;
use crate::error::Error;
use crate::hash::{BlockHash, Sha512};
use crate::hmac::{self, HashPair};
use crate::tag::compare;
use crate::wipe::wipe_stack_after;

/// Defines an enum of the core's keys, and one of its HMACs, with a variant for each hash.
/// The discriminant is as wide as the variants' alignment, which leaves no padding to wipe.
macro_rules! any_hash {
    ($($Hash:ident, $ALGORITHM:ident, $name:literal;)+) => {
        #[cfg_attr(target_pointer_width = "64", repr(u128))]
        #[cfg_attr(not(target_pointer_width = "64"), repr(u64))]
        enum AnyKey {
            $($Hash(hmac::Key<crate::hash::$Hash>),)+
        }

        #[cfg_attr(target_pointer_width = "64", repr(u128))]
        #[cfg_attr(not(target_pointer_width = "64"), repr(u64))]
        enum AnyHmac {
            $($Hash(hmac::Hmac<crate::hash::$Hash>),)+
        }

        impl AnyKey {
            #[inline(always)]
            fn new(hash: HashId, secret: &[u8]) -> Self {
                match hash {
                    $(HashId::$Hash => Self::$Hash(hmac::Key::new(secret)),)+
                }
            }

            #[inline(always)]
            fn mac(&self, algorithm: Algorithm, data: &[u8]) -> Tag {
                match self {
                    $(Self::$Hash(key) => Tag::new(algorithm, key.mac(data).as_bytes()),)+
                }
            }

            #[inline(always)]
            fn mac_parts(&self, algorithm: Algorithm, parts: &[&[u8]]) -> Tag {
                match self {
                    $(Self::$Hash(key) => Tag::new(algorithm, key.mac_parts(parts).as_bytes()),)+
                }
            }

            #[inline(always)]
            fn copy(&self) -> Self {
                match self {
                    $(Self::$Hash(key) => Self::$Hash(key.clone()),)+
                }
            }

            #[inline(always)]
            fn start(&self) -> AnyHmac {
                match self {
                    $(Self::$Hash(key) => AnyHmac::$Hash(key.start()),)+
                }
            }
        }

        impl AnyHmac {
            #[inline(always)]
            fn update(&mut self, data: &[u8]) {
                match self {
                    $(Self::$Hash(hmac) => hmac.update(data),)+
                }
            }

            #[inline(always)]
            fn copy(&self) -> Self {
                match self {
                    $(Self::$Hash(hmac) => Self::$Hash(hmac.clone()),)+
                }
            }

            #[inline(always)]
            fn finish(&self, algorithm: Algorithm) -> Tag {
                match self {
                    $(Self::$Hash(hmac) => Tag::new(algorithm, hmac.finish().as_bytes()),)+
                }
            }
        }
    };
}
with_hashes!(any_hash);

/// A [`Key`](crate::Key) for an [`Algorithm`] chosen at run time.
pub struct Key {
    algorithm: Algorithm,
    key: AnyKey,
}

impl Key {
    /// Prepares `secret`, which may have any length; see [`Key::new`](crate::Key::new).
    #[must_use]
    #[inline]
    pub fn new(algorithm: Algorithm, secret: &[u8]) -> Self {
        wipe_stack_after!(Self { algorithm, key: AnyKey::new(algorithm.hash, secret) })
    }

    /// The algorithm that the key was made for.
    ///
    /// ```
    /// use rfc2104::dynamic::{Algorithm, Key};
    ///
    /// assert_eq!(Key::new(Algorithm::SHA384, b"key").algorithm(), Algorithm::SHA384);
    /// ```
    #[must_use]
    #[inline]
    pub fn algorithm(&self) -> Algorithm {
        self.algorithm
    }

    /// Computes the tag of `data`, cut to the algorithm's length.
    #[must_use]
    #[inline]
    pub fn mac(&self, data: &[u8]) -> Tag {
        wipe_stack_after!(self.key.mac(self.algorithm, data))
    }

    /// Computes the tag of `parts`, as if they were joined.
    ///
    /// ```
    /// let key = rfc2104::dynamic::Key::new("HS256".parse()?, b"32 random bytes in real programs");
    /// assert_eq!(key.mac_parts(&[b"header", b".", b"body"]), key.mac(b"header.body"));
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    #[must_use]
    #[inline]
    pub fn mac_parts(&self, parts: &[&[u8]]) -> Tag {
        wipe_stack_after!(self.key.mac_parts(self.algorithm, parts))
    }

    /// Checks in constant time that `received` is the tag of `data`, at the algorithm's length.
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[inline]
    pub fn verify(&self, data: &[u8], received: &[u8]) -> Result<(), Error> {
        wipe_stack_after!(compare::verify(self.mac(data).as_bytes(), received))
    }

    /// Starts a message that comes in parts. Call it again for each message.
    #[must_use]
    #[inline]
    pub fn start(&self) -> Hmac {
        wipe_stack_after!(Hmac { algorithm: self.algorithm, hmac: self.key.start() })
    }
}

/// An [`Hmac`](crate::Hmac) for an [`Algorithm`] chosen at run time, from [`Key::start`].
pub struct Hmac {
    algorithm: Algorithm,
    hmac: AnyHmac,
}

impl Hmac {
    /// Appends `data` to the message.
    #[inline]
    pub fn update(&mut self, data: &[u8]) {
        self.hmac.update(data);
    }

    /// Gives the tag of the message, cut to the algorithm's length.
    ///
    /// Like [`Hmac::finalize`](crate::Hmac::finalize), it can leave a copy of the keyed states
    /// in your frame. [`Key::mac_parts`] leaves none.
    #[must_use]
    #[inline(always)] // A call could move `self` once more.
    pub fn finalize(self) -> Tag {
        self.finish()
    }

    /// Checks in constant time that `received` is the tag of the message, at the
    /// algorithm's length.
    ///
    /// Like [`finalize`](Self::finalize), it can leave a copy of the keyed states in your frame.
    /// [`Key::mac_parts`] leaves none.
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[inline(always)] // As for `finalize`.
    pub fn verify(self, received: &[u8]) -> Result<(), Error> {
        wipe_stack_after!(compare::verify(self.finish().as_bytes(), received))
    }

    #[inline]
    fn finish(&self) -> Tag {
        wipe_stack_after!(self.hmac.finish(self.algorithm))
    }
}

impl Clone for Key {
    #[inline]
    fn clone(&self) -> Self {
        wipe_stack_after!(Self { algorithm: self.algorithm, key: self.key.copy() })
    }
}

impl Clone for Hmac {
    #[inline]
    fn clone(&self) -> Self {
        wipe_stack_after!(Self { algorithm: self.algorithm, hmac: self.hmac.copy() })
    }
}

/// The largest variant. A smaller one leaves room that a move may have filled with a stale
/// copy of itself, so each enum becomes this one before it is wiped.
#[inline]
fn largest<K: HashPair<Sha512>>() -> K {
    K::from_hashes(Sha512::init(), Sha512::init())
}

impl Drop for Key {
    #[inline]
    fn drop(&mut self) {
        self.key = AnyKey::Sha512(largest());
    }
}

impl Drop for Hmac {
    #[inline]
    fn drop(&mut self) {
        self.hmac = AnyHmac::Sha512(largest());
    }
}

impl ZeroizeOnDrop for Key {}
impl ZeroizeOnDrop for Hmac {}

impl fmt::Debug for Key {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Key").field(&self.algorithm).finish_non_exhaustive()
    }
}

impl fmt::Debug for Hmac {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Hmac").field(&self.algorithm).finish_non_exhaustive()
    }
}
