//! Published test vectors. They stand apart so that emulated targets can run them alone.

#[path = "../common/mod.rs"]
mod common;
mod rfc;
mod wycheproof;
