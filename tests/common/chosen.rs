//! Which of the built-in hashes a test runs on.

use super::BlockHash;

/// CI sets this for some test programs, as in `RFC2104_FEWER_HASHES_IN_dead_stack=1`.
const FEWER_HASHES: Option<&str> =
    option_env!(concat!("RFC2104_FEWER_HASHES_IN_", env!("CARGO_CRATE_NAME")));

/// With fewer hashes, those that truncate SHA-256 or SHA-512 are left out. They have no kernel of
/// their own, but each takes as long to compile as any other hash.
pub const fn is_chosen<H: BlockHash>() -> bool {
    let is_truncated = matches!((H::BLOCK_SIZE, H::OUTPUT_SIZE), (64, 28) | (128, 28 | 32 | 48));
    !is_truncated || FEWER_HASHES.is_none()
}
