//! Other crates' traits.

#[cfg(feature = "digest")]
mod as_mac;
#[cfg(feature = "digest")]
mod from_digest;
#[cfg(feature = "std")]
mod io;

#[cfg(feature = "digest")]
pub use {as_mac::AsMac, from_digest::FromDigest};
