//! The inner and the outer hash of any algorithm.

use super::algorithm::{Algorithm, HashId};
use super::hashes::with_hashes;
use super::tag::Tag;
use crate::hash::{BlockHash, Sha512};
use crate::hmac::{HashPair, Hmac, Key};

/// Chooses between `Key<H>` and `Hmac<H>`, for every `H` at once.
pub(super) trait PairKind {
    type Of<H: BlockHash>: HashPair<H>;
}

pub(super) enum Keys {}
pub(super) enum Hmacs {}

impl PairKind for Keys {
    type Of<H: BlockHash> = Key<H>;
}

impl PairKind for Hmacs {
    type Of<H: BlockHash> = Hmac<H>;
}

macro_rules! define_any_pair {
    ($($Hash:ident, $ALGORITHM:ident, $name:literal;)+) => {
        /// A `Key` or an `Hmac`, with any of the hashes.
        ///
        /// The discriminant is as wide as the variants' alignment. That leaves no padding, where a
        /// move could put old secrets that no wipe reaches.
        #[cfg_attr(target_pointer_width = "64", repr(u128))]
        #[cfg_attr(not(target_pointer_width = "64"), repr(u64))]
        pub(super) enum AnyPair<Kind: PairKind> {
            $($Hash(Kind::Of<crate::hash::$Hash>),)+
        }

        impl AnyPair<Keys> {
            #[inline(always)]
            pub(super) fn new(hash: HashId, secret: &[u8]) -> Self {
                match hash {
                    $(HashId::$Hash => Self::$Hash(Key::new(secret)),)+
                }
            }
        }

        impl AnyPair<Hmacs> {
            /// [`Hmac::tag_under`], cut to the length of `algorithm`. It is `None` if `key` has another hash.
            #[inline(always)]
            pub(super) fn tag_under(&self, key: &AnyPair<Keys>, algorithm: Algorithm) -> Option<Tag> {
                Some(match (self, key) {
                    $((Self::$Hash(hmac), AnyPair::$Hash(key)) => {
                        Tag::new(algorithm, hmac.tag_under(key).as_bytes())
                    })+
                    _ => return None,
                })
            }
        }

        impl<Kind: PairKind> AnyPair<Kind> {
            #[inline(always)]
            pub(super) fn copy<To: PairKind>(&self) -> AnyPair<To> {
                match self {
                    $(Self::$Hash(pair) => AnyPair::$Hash(pair.copy()),)+
                }
            }
        }

        /// Evaluates `$work` with `$pair` bound to the content of `$any`, whichever its hash is.
        macro_rules! with_pair {
            ($any:expr, $pair:ident => $work:expr) => {
                match $any {
                    $($crate::dynamic::any_pair::AnyPair::$Hash($pair) => $work,)+
                }
            };
        }
        pub(super) use with_pair;
    };
}
with_hashes!(define_any_pair);

impl<Kind: PairKind> AnyPair<Kind> {
    /// For `Drop`. A small variant leaves part of the enum unused, and a move may have filled that
    /// part with a stale copy of the keyed states. Becoming the largest variant overwrites it.
    #[inline]
    pub(super) fn wipe_unused_room(&mut self) {
        *self = Self::Sha512(HashPair::from_hashes(Sha512::new(), Sha512::new()));
    }
}
