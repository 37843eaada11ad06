//! The ten hashes: each is a compression function, an initial value and an output size.

use core::fmt;

use super::merkle_damgard::{MerkleDamgard, Remainder};
use super::nested::{self, States};
use super::{BlockHash, Job, KeyedStates, Shortcuts, scheduler};
use crate::kernel::{State, rounds};

/// MD5 (RFC 1321), for protocols that need it, such as RADIUS.
///
/// Collisions are easy to make: never use it where they matter. For new work, choose
/// [`Sha256`].
#[derive(Clone)]
pub struct Md5(MerkleDamgard<rounds::Md5>);

/// SHA-1 (FIPS 180-4), for protocols that need it, such as TOTP, STUN and SRTP.
///
/// Collisions have been made: never use it where they matter. For new work, choose
/// [`Sha256`].
#[derive(Clone)]
pub struct Sha1(MerkleDamgard<rounds::Sha1>);

/// RIPEMD-128, for protocols that need it.
///
/// It is too short to use where collisions matter. For new work, choose [`Sha256`].
#[derive(Clone)]
pub struct Ripemd128(MerkleDamgard<rounds::Ripemd128>);

/// RIPEMD-160, for protocols that need it.
///
/// It is too short to use where collisions matter. For new work, choose [`Sha256`].
#[derive(Clone)]
pub struct Ripemd160(MerkleDamgard<rounds::Ripemd160>);

/// SHA-224 (FIPS 180-4).
#[derive(Clone)]
pub struct Sha224(MerkleDamgard<rounds::Sha256>);

/// SHA-256 (FIPS 180-4): the hash to choose for new work.
#[derive(Clone)]
pub struct Sha256(MerkleDamgard<rounds::Sha256>);

/// SHA-384 (FIPS 180-4).
#[derive(Clone)]
pub struct Sha384(MerkleDamgard<rounds::Sha512>);

/// SHA-512 (FIPS 180-4).
#[derive(Clone)]
pub struct Sha512(MerkleDamgard<rounds::Sha512>);

/// SHA-512/224 (FIPS 180-4). It has its own initial value, so it is not [`Sha512`] cut short.
#[derive(Clone)]
pub struct Sha512_224(MerkleDamgard<rounds::Sha512>);

/// SHA-512/256 (FIPS 180-4). It has its own initial value, so it is not [`Sha512`] cut short.
#[derive(Clone)]
pub struct Sha512_256(MerkleDamgard<rounds::Sha512>);

/// Connects a hash to the shared code. A blanket impl could not give inherent items, and
/// would be compiled anew in each dependent, at the dependent's optimization level.
macro_rules! built_in {
    ($Hash:ident: $C:ty, B = $B:literal, L = $L:literal, $initial:expr) => {
        impl $Hash {
            /// B, the block size in bytes.
            pub const BLOCK_SIZE: usize = $B;

            /// L, the output size in bytes.
            pub const OUTPUT_SIZE: usize = $L;

            const INITIAL: State<$C> = $initial;

            /// Hashes `data` in one call. There is no key: this is not a MAC.
            #[must_use]
            pub fn digest(data: &[u8]) -> [u8; $L] {
                Remainder::<$C> { state: &Self::INITIAL, data, total: data.len() as u64 }.digest()
            }

            #[inline(always)]
            fn states(keyed: &KeyedStates<Self>) -> States<'_, $C> {
                [&keyed.inner.0.state, &keyed.outer.0.state]
            }

            fn absorb(&mut self, data: &[u8]) {
                self.0.absorb(data);
            }

            fn absorb_pads(key: &[u8], pads: [u8; 2]) -> KeyedStates<Self> {
                nested::absorb_pads::<$C, _>(&Self::INITIAL, key, pads, |[inner, outer]| {
                    KeyedStates {
                        inner: Self(MerkleDamgard::resume(inner, 1)),
                        outer: Self(MerkleDamgard::resume(outer, 1)),
                    }
                })
            }

            fn finalize_both(keyed: &KeyedStates<Self>) -> [u8; $L] {
                nested::finalize(keyed.inner.0.remainder(), &keyed.outer.0.state)
            }

            fn mac(keyed: &KeyedStates<Self>, data: &[u8]) -> [u8; $L] {
                nested::mac::<$C, $L>(Self::states(keyed), data)
            }

            fn mac_once(key: &[u8], pads: [u8; 2], data: &[u8]) -> [u8; $L] {
                nested::mac_once::<$C, $L>(&Self::INITIAL, key, pads, data)
            }

            fn mac_many(jobs: &[Job<'_, Self>], tags: &mut [[u8; $L]]) {
                scheduler::mac_many::<$C, $L>(|i| (Self::states(jobs[i].0), jobs[i].1), tags);
            }

            fn xor_iterates(keyed: &KeyedStates<Self>, values: &mut [[u8; $L]], times: u32) {
                nested::xor_iterates::<$C, $L>(Self::states(keyed), values, times);
            }
        }

        impl BlockHash for $Hash {
            type Block = [u8; $B];
            type Output = [u8; $L];

            const SHORTCUTS: Option<Shortcuts<Self>> = Some(Shortcuts {
                absorb_pads: Self::absorb_pads,
                finalize: Self::finalize_both,
                mac: Self::mac,
                mac_once: Self::mac_once,
                mac_many: Self::mac_many,
                xor_iterates: Self::xor_iterates,
            });

            #[inline]
            fn init() -> Self {
                Self(MerkleDamgard::resume(Self::INITIAL, 0))
            }

            #[inline]
            fn update(&mut self, data: &[u8]) {
                if !self.0.try_buffer(data) {
                    self.absorb(data);
                }
            }

            fn finalize(self) -> [u8; $L] {
                self.0.remainder().digest()
            }

            #[inline]
            fn digest(data: &[u8]) -> [u8; $L] {
                Self::digest(data)
            }
        }

        impl Drop for $Hash {
            #[inline]
            fn drop(&mut self) {
                self.0.wipe();
            }
        }

        impl fmt::Debug for $Hash {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($Hash)).finish_non_exhaustive()
            }
        }
    };
}

const INITIAL_128: [u32; 8] = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0, 0, 0, 0];
const INITIAL_160: [u32; 8] = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0, 0, 0, 0];

built_in!(Md5: rounds::Md5, B = 64, L = 16, INITIAL_128);
built_in!(Sha1: rounds::Sha1, B = 64, L = 20, INITIAL_160);
built_in!(Ripemd128: rounds::Ripemd128, B = 64, L = 16, INITIAL_128);
built_in!(Ripemd160: rounds::Ripemd160, B = 64, L = 20, INITIAL_160);
built_in!(Sha224: rounds::Sha256, B = 64, L = 28, [
    0xc1059ed8, 0x367cd507, 0x3070dd17, 0xf70e5939, 0xffc00b31, 0x68581511, 0x64f98fa7, 0xbefa4fa4,
]);
built_in!(Sha256: rounds::Sha256, B = 64, L = 32, [
    0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
]);
built_in!(Sha384: rounds::Sha512, B = 128, L = 48, [
    0xcbbb9d5dc1059ed8, 0x629a292a367cd507, 0x9159015a3070dd17, 0x152fecd8f70e5939,
    0x67332667ffc00b31, 0x8eb44a8768581511, 0xdb0c2e0d64f98fa7, 0x47b5481dbefa4fa4,
]);
built_in!(Sha512: rounds::Sha512, B = 128, L = 64, [
    0x6a09e667f3bcc908, 0xbb67ae8584caa73b, 0x3c6ef372fe94f82b, 0xa54ff53a5f1d36f1,
    0x510e527fade682d1, 0x9b05688c2b3e6c1f, 0x1f83d9abfb41bd6b, 0x5be0cd19137e2179,
]);
built_in!(Sha512_224: rounds::Sha512, B = 128, L = 28, [
    0x8c3d37c819544da2, 0x73e1996689dcd4d6, 0x1dfab7ae32ff9c82, 0x679dd514582f9fcf,
    0x0f6d2b697bd44da8, 0x77e36f7304c48942, 0x3f9d85a86a1d36c8, 0x1112e6ad91d692a1,
]);
built_in!(Sha512_256: rounds::Sha512, B = 128, L = 32, [
    0x22312194fc2bf72c, 0x9f555fa3c84c64c2, 0x2393b86b6f53b151, 0x963877195940eabd,
    0x96283ee2a88effe3, 0xbe5e1e2553863992, 0x2b0199fc2c85b8aa, 0x0eb72ddc81c52ca2,
]);
