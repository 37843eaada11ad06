//! Each compression function, written once for any [`Word`](super::Word).

mod md5;
mod ripemd;
pub(super) mod sha1;
pub(super) mod sha2;
mod sha2_constants;

pub(crate) use md5::Md5;
pub(crate) use ripemd::{Ripemd128, Ripemd160};
pub(crate) use sha1::Sha1;
pub(crate) use sha2::{Sha256, Sha512};
