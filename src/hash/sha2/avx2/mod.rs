//! SHA-256 and SHA-512 with the message schedule in AVX2, beside rounds on integers.

pub(super) mod one_block;
mod rounds;
mod two_blocks;
