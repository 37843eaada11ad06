//! Which libraries race with each hash.

use graviola::hashing;
use hmac::KeyInit;
use rfc2104::BuiltInHash;
use verified_garbage::hashes;
use verified_garbage::hmac::Hmac as VerifiedGarbage;

use crate::WITHOUT_SHA_NI;
use crate::crates::{FastMd5, Rscrypto};
use crate::library::{Library, SECRET, Task};
use crate::openssl::OpenSsl;
use crate::race::Contestant;

/// One of our hashes, and the peers that have it.
pub trait Hash: BuiltInHash + 'static {
    /// Also OpenSSL's name for it.
    const NAME: &'static str;

    fn rust_peers(task: Task<'_>) -> Vec<Contestant<'_>>;

    fn peers(task: Task<'_>) -> Vec<Contestant<'_>> {
        let mut peers = Self::rust_peers(task);
        if WITHOUT_SHA_NI {
            // The script `run` hides the instructions only from these two, and from OpenSSL.
            peers.retain(|peer| ["RustCrypto", "aws-lc-rs"].contains(&peer.name));
        }
        peers.push(OpenSsl::new(Self::NAME, SECRET).enter(task));
        peers
    }

    fn ours(task: Task<'_>) -> Contestant<'_> {
        rfc2104::Key::<Self>::new(SECRET).enter(task)
    }
}

/// Takes our hash, its name, RustCrypto's crate for it, and each further peer with its key ready.
macro_rules! hash {
    ($Hash:ident, $name:literal, $rustcrypto:ident, [$($peer:expr),* $(,)?]) => {
        impl Hash for rfc2104::$Hash {
            const NAME: &'static str = $name;

            fn rust_peers(task: Task<'_>) -> Vec<Contestant<'_>> {
                vec![
                    hmac::Hmac::<$rustcrypto::$Hash>::new_from_slice(SECRET).expect("a key").enter(task),
                    hmac::HmacReset::<$rustcrypto::$Hash>::new_from_slice(SECRET).expect("a key").enter(task),
                    $($peer.enter(task),)*
                ]
            }
        }
    };
}
hash! { Md5, "MD5", md5, [VerifiedGarbage::<hashes::md5::Md5>::new(SECRET), FastMd5] }
hash! { Sha1, "SHA-1", sha1, [
    ring::hmac::Key::new(ring::hmac::HMAC_SHA1_FOR_LEGACY_USE_ONLY, SECRET),
    aws_lc_rs::hmac::Key::new(aws_lc_rs::hmac::HMAC_SHA1_FOR_LEGACY_USE_ONLY, SECRET),
    glomar::hmac::Key::new(glomar::hmac::HMAC_SHA1_FOR_LEGACY_USE_ONLY, SECRET),
    VerifiedGarbage::<hashes::sha1::Sha1>::new(SECRET),
] }
hash! { Sha256, "SHA-256", sha2, [
    ring::hmac::Key::new(ring::hmac::HMAC_SHA256, SECRET),
    aws_lc_rs::hmac::Key::new(aws_lc_rs::hmac::HMAC_SHA256, SECRET),
    glomar::hmac::Key::new(glomar::hmac::HMAC_SHA256, SECRET),
    hashing::hmac::Hmac::<hashing::Sha256>::new(SECRET),
    VerifiedGarbage::<hashes::sha256::Sha256>::new(SECRET),
    Rscrypto::<rscrypto::HmacSha256>::new(SECRET),
] }
hash! { Sha512, "SHA-512", sha2, [
    ring::hmac::Key::new(ring::hmac::HMAC_SHA512, SECRET),
    aws_lc_rs::hmac::Key::new(aws_lc_rs::hmac::HMAC_SHA512, SECRET),
    glomar::hmac::Key::new(glomar::hmac::HMAC_SHA512, SECRET),
    hashing::hmac::Hmac::<hashing::Sha512>::new(SECRET),
    VerifiedGarbage::<hashes::sha512::Sha512>::new(SECRET),
    Rscrypto::<rscrypto::HmacSha512>::new(SECRET),
] }
hash! { Ripemd160, "RIPEMD-160", ripemd, [] }
