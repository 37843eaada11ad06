//! What the test files share.

#![allow(dead_code, unused_macros, unused_imports, reason = "each file uses a part")]

mod assert_tag;
mod chosen;

use std::hint::black_box;

pub use assert_tag::assert_tag;
pub use chosen::is_chosen;
use rfc2104::dynamic::Algorithm;
use rfc2104::{BlockHash, BuiltInHash};

/// A built-in hash, with its `Algorithm` and RustCrypto's type for it.
pub trait TestedHash: BuiltInHash + std::fmt::Debug + Send + 'static {
    const ALGORITHM: Algorithm;
    type RustCrypto: hmac::EagerHash + hmac::digest::Digest;
}

/// Implements `TestedHash`, and defines `for_each_hash!`, which calls a generic function for each.
macro_rules! tested_hashes {
    ($($Hash:ident, $ALGORITHM:ident, $peer:ident;)+) => {
        $(impl TestedHash for rfc2104::$Hash {
            const ALGORITHM: Algorithm = Algorithm::$ALGORITHM;
            type RustCrypto = $peer::$Hash;
        })+

        pub const TESTED_ALGORITHMS: &[Algorithm] = &[$(Algorithm::$ALGORITHM),+];

        macro_rules! for_each_hash {
            ($test:ident) => { for_each_hash!(@call $test()) };
            ($test:ident, $argument:expr) => { for_each_hash!(@call $test($argument)) };
            (@call $test:ident $arguments:tt) => {$(
                if const { crate::common::is_chosen::<rfc2104::$Hash>() } {
                    $test::<rfc2104::$Hash>$arguments;
                }
            )+};
        }
        pub(crate) use for_each_hash;
    };
}

tested_hashes! {
    Md5, MD5, md5;
    Sha1, SHA1, sha1;
    Ripemd128, RIPEMD128, ripemd;
    Ripemd160, RIPEMD160, ripemd;
    Sha224, SHA224, sha2;
    Sha256, SHA256, sha2;
    Sha384, SHA384, sha2;
    Sha512, SHA512, sha2;
    Sha512_224, SHA512_224, sha2;
    Sha512_256, SHA512_256, sha2;
}

/// RustCrypto's tag of a message in parts.
pub fn reference<'a, H: TestedHash>(
    key: &[u8],
    parts: impl IntoIterator<Item = &'a [u8]>,
) -> Vec<u8> {
    use hmac::{KeyInit, Mac};
    let mut hmac = hmac::Hmac::<H::RustCrypto>::new_from_slice(key).unwrap();
    parts.into_iter().for_each(|part| hmac.update(part));
    hmac.finalize().into_bytes().to_vec()
}

/// Seeded bytes that do not repeat, so that a wrong offset shows.
pub fn seeded_bytes(seed: u64, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// `H` with only the three required methods, so that the crate treats it as an outside hash.
#[derive(Clone)]
pub struct AsOutside<H>(H);

impl<H: BlockHash> BlockHash for AsOutside<H> {
    type Block = H::Block;
    type Output = H::Output;

    fn init() -> Self {
        Self(H::init())
    }
    fn update(&mut self, data: &[u8]) {
        self.0.update(data);
    }
    fn finalize(self) -> H::Output {
        self.0.finalize()
    }
}

/// RustCrypto's hash `D`, written as a user would. Unlike [`AsOutside`], it wipes nothing itself.
#[derive(Clone)]
pub struct Outside<D, const B: usize, const L: usize>(D);

impl<D: hmac::digest::Digest + Clone, const B: usize, const L: usize> BlockHash
    for Outside<D, B, L>
{
    type Block = [u8; B];
    type Output = [u8; L];

    fn init() -> Self {
        Self(D::new())
    }
    fn update(&mut self, data: &[u8]) {
        self.0.update(data);
    }
    fn finalize(self) -> [u8; L] {
        self.0.finalize()[..].try_into().unwrap()
    }
}

/// Takes formatted text, and keeps none.
pub struct Discard;

impl std::fmt::Write for Discard {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        black_box(text);
        Ok(())
    }
}
