//! The seven steps of RFC 2104 section 2. Every call, with every hash, runs these.
//!
//! ```text
//! H(K XOR opad, H(K XOR ipad, text))
//! ```

use crate::bytes::xor_each;
use crate::hash::BlockHash;
use crate::hash::engine::{Engine, Finish};

const IPAD: u8 = 0x36;
const OPAD: u8 = 0x5c;

/// Starts the inner and the outer hash, for `hold`. Section 4 notes that once for each key will do.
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
    // A key that is longer than B is hashed first.
    let hashed;
    let k = if key.len() > size_of::<H::Block>() {
        hashed = H::digest(key);
        hashed.as_ref()
    } else {
        key
    };
    // (1) Append zeros to K to make B bytes.
    let k = engine.zero_extend(k);
    // (2) XOR that with ipad, and (5) with opad.
    engine.start(&[xor_each(&k, IPAD), xor_each(&k, OPAD)], build)
}

/// Gives the tag of `text`: one message, the rest of one, or several side by side.
#[inline(always)]
pub(crate) fn finish<E, H: ?Sized, T, D>(
    mut engine: E,
    [inner, outer]: [&H; 2],
    text: T,
) -> <E as Finish<H, D>>::Digest
where
    E: Finish<H, T, Digest = D> + Finish<H, D>,
{
    // (3) Append the text to K XOR ipad, and (4) apply H.
    let inner_hash = engine.finish(inner, text);
    // (6) Append that result to K XOR opad, and (7) apply H again.
    engine.finish(outer, inner_hash)
}
