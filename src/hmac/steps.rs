//! The seven steps of RFC 2104 section 2.
//!
//! ```text
//! H(K XOR opad, H(K XOR ipad, text))
//! ```
//!
//! Every call, with every hash, runs these functions. The one exception is a batch in SIMD lanes:
//! its keys come from [`start`], but the hash's scheduler does steps 3, 4, 6 and 7.

use super::text::Text;
use crate::bytes::xor_each;
use crate::hash::BlockHash;
use crate::hash::engine::Engine;

const IPAD: u8 = 0x36;
const OPAD: u8 = 0x5c;

/// Starts the inner and the outer hash, and passes them to `build`. Section 4 notes that this
/// need be done only once for each key.
#[inline(always)]
pub(super) fn start<H: BlockHash, R>(
    engine: impl Engine<H>,
    key: &[u8],
    build: impl FnOnce(H, H) -> R,
) -> R {
    const {
        let (b, l) = (size_of::<H::Block>(), size_of::<H::Output>());
        assert!(0 < l && l <= b, "HMAC needs a hash with 0 < output size <= block size");
    }
    // The scope ends the life of `hashed`, so that firmware can use its stack again.
    let k = {
        // A key that is longer than B is hashed first.
        let hashed;
        let k = if key.len() > size_of::<H::Block>() {
            hashed = H::digest(key);
            hashed.as_ref()
        } else {
            key
        };
        // (1) Append zeros to K to make B bytes.
        engine.zero_extend(k)
    };
    // (2) XOR that with ipad, and (5) with opad.
    engine.start(&[xor_each(&k, IPAD), xor_each(&k, OPAD)], build)
}

/// Returns the tag of `text`. `N` is 1, except where PBKDF2 computes two tags side by side.
#[inline(always)]
pub(crate) fn finish<H: BlockHash, const N: usize>(
    engine: impl Engine<H>,
    [inner, outer]: [&H; 2],
    text: impl Text<H, N>,
) -> [H::Output; N] {
    // (3) Append the text to K XOR ipad, and (4) apply H.
    let inner_digests = text.digest_after(inner, engine);
    // (6) Append that result to K XOR opad, and (7) apply H again.
    engine.finish_digests(outer, inner_digests)
}
