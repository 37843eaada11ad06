//! What the test files share.

#![allow(dead_code, unused_macros, unused_imports, reason = "each file uses a part")]

mod assert_tag;

use std::hint::black_box;

pub use assert_tag::assert_tag;
use rfc2104::dynamic::Algorithm;
use rfc2104::{BlockHash, Key};

/// A built-in hash, with its other names.
pub trait Known: BlockHash + std::fmt::Debug + Send + 'static {
    const ALGORITHM: Algorithm;
    type RustCrypto: hmac::EagerHash + hmac::digest::Digest;

    /// `export_state` and then `import_state`, which generic code cannot name.
    fn export_and_import(key: &Key<Self>);
}

/// Implements `Known`, and defines `for_each_hash!`, which calls a generic function for each.
macro_rules! known {
    ($($Hash:ident, $ALGORITHM:ident, $peer:ident;)+) => {
        $(impl Known for rfc2104::$Hash {
            const ALGORITHM: Algorithm = Algorithm::$ALGORITHM;
            type RustCrypto = $peer::$Hash;

            fn export_and_import(key: &Key<Self>) {
                black_box(&Key::<Self>::import_state(black_box(&key.export_state()[..])));
            }
        })+

        macro_rules! for_each_hash {
            ($test:ident) => { $($test::<rfc2104::$Hash>();)+ };
        }
        pub(crate) use for_each_hash;
    };
}

known! {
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
pub fn reference<'a, H: Known>(key: &[u8], parts: impl IntoIterator<Item = &'a [u8]>) -> Vec<u8> {
    use hmac::{KeyInit, Mac};
    let mut hmac = hmac::Hmac::<H::RustCrypto>::new_from_slice(key).unwrap();
    parts.into_iter().for_each(|part| hmac.update(part));
    hmac.finalize().into_bytes().to_vec()
}

/// Seeded bytes that do not repeat, so that a wrong offset shows.
pub fn noise(seed: u64, len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// `H` as an outside hash: with the three required methods only, it takes the plain code.
#[derive(Clone)]
pub struct Plain<H>(H);

impl<H: BlockHash> BlockHash for Plain<H> {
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

/// Takes formatted text, and keeps none.
pub struct Discard;

impl std::fmt::Write for Discard {
    fn write_str(&mut self, text: &str) -> std::fmt::Result {
        black_box(text);
        Ok(())
    }
}
