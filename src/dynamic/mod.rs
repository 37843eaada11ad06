//! HMAC with the algorithm chosen at run time, as in SNMP, TSIG, JWT and SSH.
//!
//! ```
//! use rfc2104::dynamic::{self, Algorithm};
//!
//! let algorithm: Algorithm = "hmac-sha1-96".parse()?;
//! let key = dynamic::Key::new(algorithm, &[0x0c; 20]);
//!
//! let tag = key.mac(b"Test With Truncation");
//! assert_eq!(format!("{tag:x}"), "4c1a03424b55e07fe7f27be1");
//! key.verify(b"Test With Truncation", tag.as_bytes())?;
//! # Ok::<(), rfc2104::Error>(())
//! ```
//!
//! **Never take the algorithm from the message that you are verifying.** Its sender
//! would choose the weakest hash and the shortest tag. Store the algorithm with the key,
//! and refuse a message that names another.
//!
//! Keys, states and tags are wiped on drop, as the generic ones are.
//! A program that uses this module links all ten hashes.

mod algorithm;
mod any_pair;
mod derive;
mod hashes;
mod keyed;
mod name;
mod protocols;
mod tag;

pub use algorithm::Algorithm;
pub(crate) use algorithm::HashId;
#[cfg(any(feature = "std", test))]
pub(crate) use hashes::with_hashes;
pub use keyed::{Hmac, Key};
pub use tag::Tag;
