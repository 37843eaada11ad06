//! Published test vectors. They are a program of their own so that emulated targets can run them
//! alone.

#[path = "../common/mod.rs"]
mod common;
mod rfc;
mod wycheproof;
