//! HMAC ([RFC 2104]): check that a message comes unchanged from someone who has the key.
//!
//! ```
//! use rfc2104::{Hmac, Key, Sha256};
//!
//! let secret = b"32 random bytes in real programs";
//!
//! // The sender
//! let received: [u8; 32] = Hmac::<Sha256>::mac(secret, b"pay 10").into_bytes();
//!
//! // The receiver
//! let key = Key::<Sha256>::new(secret);
//! key.verify(b"pay 10", &received)?;
//! assert!(key.verify(b"pay 99", &received).is_err());
//! # Ok::<(), rfc2104::Error>(())
//! ```
//!
//! Always check a tag with a `verify`, which takes constant time. Comparing its bytes or
//! its hex with `==` tells an attacker how much of a guess was right. To join a tag's verdict with
//! another secret verdict, compare the bytes with `subtle`'s `ct_eq`, which also takes constant time.
//!
//! | To | Use |
//! |---|---|
//! | authenticate one message, whole or in parts | [`Hmac`] |
//! | use one key many times | [`Key`] |
//! | stream many messages through one `Hmac` | [`Hmac::finalize_reset`], [`Hmac::verify_reset`] |
//! | check hex text, print or truncate a tag | [`Tag`] |
//! | make many tags faster | [`Key::mac_many`], [`mac_many`] |
//! | check many whole tags faster | [`Key::verify_many`], [`verify_many`] |
//! | check a CBC record of TLS or DTLS | [`Hmac::tag_with_secret_len`] |
//! | take the algorithm from configuration | [`dynamic`] |
//! | derive keys from a secret or a password | [`hkdf`], [`pbkdf2`] |
//! | hash without a key | [`Sha256::digest`], [`Sha256::new`] |
//! | store a prepared key | [`Key::export_state`] |
//! | be generic over the hash, or bring your own | [`BlockHash`], [`BuiltInHash`] |
//!
//! # Choosing a hash
//!
//! For new work, choose [`Sha256`]. [`Md5`], [`Sha1`], [`Ripemd128`] and [`Ripemd160`] are
//! here for protocols that need them. They are not for use where collisions matter.
//!
//! # Choosing a key
//!
//! Section 3 of the RFC advises random bytes, at least as many as the hash's output (32
//! for SHA-256), replaced from time to time. More add little strength. Any length is
//! accepted, even none, so check that a key from configuration is really there.
//!
//! # Security
//!
//! No call panics, and keyed state is wiped. In an optimized build, no branch or address depends on
//! a key. `docs/security.md`, in the source, lists each promise, and says where it stops.
//! **The crate has had no outside audit.**
//!
//! A right tag does not show that a message is new. To refuse a replay, also sign a time or a
//! counter, as `examples/webhook.rs` does.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `std` | on | `io::Write` for the hashes and both kinds of `Hmac` |
//! | `getrandom` | off | `generate_key`, the one call that allocates |
//! | `digest` | off | `FromDigest` and `AsMac`, for RustCrypto's traits (`digest` 0.11) |
//!
//! Without `std` the crate is `no_std`. Only the feature `getrandom` needs an allocator then.
//!
//! # WebAssembly
//!
//! - Build with `-Ctarget-feature=+simd128` for the vector kernels. No CPU is asked at run time.
//! - [`dynamic`] links every hash, so name the hash as a type where size matters.
//! - In a browser, the feature `getrandom` needs your program to depend on the crate `getrandom`
//!   too, with its feature `wasm_js`.
//!
//! # Back ends
//!
//! The fastest kernels that the CPU has are chosen at run time, with or without `std`.
//!
//! Whoever builds the final program can narrow the choice, as in
//! `RUSTFLAGS='--cfg rfc2104_without="avx512"'`. These are not features, since one dependency
//! must not choose for the rest.
//!
//! | `--cfg` | Effect |
//! |---|---|
//! | `rfc2104_without="sha-ni"`, `"avx2"`, `"avx512"` | x86 and x86-64 never use that set. `avx2` takes `avx512` with it. Several may be given. |
//! | `rfc2104_without="sha2"`, `"sha3"`, `"neon"` | aarch64 never uses that set. `neon` takes the others with it. |
//! | `rfc2104_without="simd128"` | WebAssembly never uses its vectors. |
//! | `rfc2104_backend="portable"` | Plain Rust, with no intrinsics and no assembly. Miri gets this by itself, and so do soft-float targets, such as `x86_64-unknown-none` and UEFI on x86 and x86-64. UEFI on aarch64 does not. |
//! | `rfc2104_backend="compact"` | Portable, with rolled loops: the least flash. |
//!
//! Some environments need more care:
//!
//! - **A Windows kernel driver** needs `rfc2104_without="avx2"`, since it may not use the wide
//!   registers without saving them.
//! - **An SGX enclave** may not run CPUID. Build it with
//!   `--cfg rfc2104_without="avx2" --cfg rfc2104_without="sha-ni"`, and it contains no CPUID from this
//!   crate. **With Teaclave, set both too,** since its default build does not use its own target. They
//!   are needless only for `x86_64-fortanix-unknown-sgx` and for a target whose vendor is `teaclave`.
//!   There the crate uses only what the build's target features enable.
//! - **On aarch64 without `std`,** the crate asks libc's `getauxval`, on Linux and Android. If libc
//!   is linked statically, pass the linker `-u getauxval`, or it may leave that function out.
//!   Without the function, the crate uses only what the build's target features enable.
//!
//! [RFC 2104]: https://www.rfc-editor.org/rfc/rfc2104

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "getrandom")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// From the top down: each module uses only those in later groups. See docs/design.md.
mod error_display;
mod interop;

pub mod dynamic;

pub mod hkdf;
pub mod pbkdf2;

mod hmac;

mod tag;

mod hash;

mod simd;

mod wipe;

mod cpu;

mod bytes;
mod config;
mod error;
mod mask;
mod trim;

pub use error::Error;
pub use hash::{
    BlockHash, BuiltInHash, Md5, Ripemd128, Ripemd160, Sha1, Sha224, Sha256, Sha384, Sha512,
    Sha512_224, Sha512_256,
};
#[cfg(feature = "getrandom")]
pub use hmac::generate_key;
pub use hmac::{Hmac, Key, mac_many, verify_many};
#[cfg(feature = "digest")]
pub use interop::{AsMac, FromDigest};
pub use tag::{Tag, TruncatedTag};

#[cfg(test)]
#[path = "../tests/back_ends/mod.rs"]
mod back_ends;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
