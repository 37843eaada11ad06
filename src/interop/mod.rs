//! Other crates' traits.

#[cfg(feature = "digest")]
mod from_digest;
#[cfg(feature = "std")]
mod io;

#[cfg(feature = "digest")]
pub use from_digest::FromDigest;
