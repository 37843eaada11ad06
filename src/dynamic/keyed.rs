//! The core's `Key` and `Hmac`, behind a choice of hash.

use core::fmt;

use super::algorithm::HashId;
use super::{Algorithm, Tag};
use crate::hash::KeyedStates;
use crate::wipe::scrubbed;
use crate::{BlockHash, Error, Sha512};

/// Defines an enum of the core's keys, and one of its HMACs, with a variant for each hash.
/// The discriminant is as wide as the variants' alignment, which leaves no padding to wipe.
macro_rules! any_hash {
    ($($Hash:ident),+) => {
        #[derive(Clone)]
        #[repr(u128)]
        enum AnyKey {
            $($Hash(crate::Key<crate::$Hash>),)+
        }

        #[derive(Clone)]
        #[repr(u128)]
        enum AnyHmac {
            $($Hash(crate::Hmac<crate::$Hash>),)+
        }

        impl AnyKey {
            fn new(hash: HashId, secret: &[u8]) -> Self {
                match hash {
                    $(HashId::$Hash => Self::$Hash(crate::Key::new(secret)),)+
                }
            }

            fn mac(&self, algorithm: Algorithm, data: &[u8]) -> Tag {
                match self {
                    $(Self::$Hash(key) => Tag::new(algorithm, key.mac(data).as_bytes()),)+
                }
            }

            fn start(&self) -> AnyHmac {
                match self {
                    $(Self::$Hash(key) => AnyHmac::$Hash(key.start()),)+
                }
            }
        }

        impl AnyHmac {
            fn update(&mut self, data: &[u8]) {
                match self {
                    $(Self::$Hash(hmac) => hmac.update(data),)+
                }
            }

            fn finish(&mut self, algorithm: Algorithm) -> Tag {
                match self {
                    $(Self::$Hash(hmac) => Tag::new(algorithm, hmac.finish().as_bytes()),)+
                }
            }
        }
    };
}

any_hash!(Md5, Sha1, Ripemd128, Ripemd160, Sha224, Sha256, Sha384, Sha512, Sha512_224, Sha512_256);

/// Room for the copies that moving a key into its enum leaves on the stack.
type KeyFrame = [Key; 5];

/// Room for the whole tag, before it is cut and moved.
type TagFrame = [Tag; 6];

/// A [`Key`](crate::Key) for an [`Algorithm`] chosen at run time.
#[derive(Clone)]
pub struct Key {
    algorithm: Algorithm,
    key: AnyKey,
}

impl Key {
    /// Prepares `secret`, which may have any length; see [`Key::new`](crate::Key::new).
    #[must_use]
    pub fn new(algorithm: Algorithm, secret: &[u8]) -> Self {
        scrubbed::<KeyFrame, Self>(|| Self { algorithm, key: AnyKey::new(algorithm.hash, secret) })
    }

    /// Computes the tag of `data`, cut to the algorithm's length.
    #[must_use]
    pub fn mac(&self, data: &[u8]) -> Tag {
        scrubbed::<TagFrame, Tag>(|| self.key.mac(self.algorithm, data))
    }

    /// Checks in constant time that `received` is the tag of `data`, at the algorithm's length.
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    pub fn verify(&self, data: &[u8], received: &[u8]) -> Result<(), Error> {
        self.mac(data).verify(received)
    }

    /// Starts a message that comes in parts. Call it again for each message.
    #[must_use]
    pub fn start(&self) -> Hmac {
        scrubbed::<KeyFrame, Hmac>(|| Hmac { algorithm: self.algorithm, hmac: self.key.start() })
    }
}

/// An [`Hmac`](crate::Hmac) for an [`Algorithm`] chosen at run time, from [`Key::start`].
#[derive(Clone)]
pub struct Hmac {
    algorithm: Algorithm,
    hmac: AnyHmac,
}

impl Hmac {
    /// Appends `data` to the message.
    pub fn update(&mut self, data: &[u8]) {
        self.hmac.update(data);
    }

    /// Gives the tag of the message, cut to the algorithm's length.
    #[must_use]
    #[inline(always)] // A call could move `self` once more.
    pub fn finalize(mut self) -> Tag {
        self.finish()
    }

    /// Checks in constant time that `received` is the tag of the message, at the
    /// algorithm's length.
    ///
    /// # Errors
    /// As for [`Tag::verify`].
    #[inline(always)] // As for `finalize`.
    pub fn verify(mut self, received: &[u8]) -> Result<(), Error> {
        self.finish().verify(received)
    }

    fn finish(&mut self) -> Tag {
        scrubbed::<TagFrame, Tag>(|| self.hmac.finish(self.algorithm))
    }
}

/// The largest variant. A smaller one leaves room that a move may have filled with a stale
/// copy of itself, so each enum becomes this one before it is wiped.
fn largest() -> KeyedStates<Sha512> {
    KeyedStates { inner: Sha512::init(), outer: Sha512::init() }
}

impl Drop for Key {
    fn drop(&mut self) {
        self.key = AnyKey::Sha512(crate::Key { states: largest() });
    }
}

impl Drop for Hmac {
    fn drop(&mut self) {
        self.hmac = AnyHmac::Sha512(crate::Hmac { states: largest() });
    }
}

impl fmt::Debug for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Key").field(&self.algorithm).finish_non_exhaustive()
    }
}

impl fmt::Debug for Hmac {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Hmac").field(&self.algorithm).finish_non_exhaustive()
    }
}
