//! [`Hmac`] behind RustCrypto's `Mac`.

use core::fmt;

use digest::array::AssocArraySize;
use digest::common::KeySizeUser;
use digest::{FixedOutput, InvalidLength, KeyInit, MacMarker, Output, OutputSizeUser, Update};

use crate::bytes::copy_prefix;
use crate::hash::BlockHash;
use crate::hmac::Hmac;
use crate::wipe::wipe_stack_after;

/// An [`Hmac`] for code that is generic over RustCrypto's `Mac` (`digest` 0.11).
///
/// ```
/// use rfc2104::{AsMac, Sha256};
///
/// let (mut theirs, mut ours) = ([0; 32], [0; 32]);
/// ::pbkdf2::pbkdf2::<AsMac<Sha256>>(b"password", b"salt", 100, &mut theirs).unwrap();
/// rfc2104::pbkdf2::derive::<Sha256>(b"password", b"salt", 100, &mut ours).unwrap();
/// assert_eq!(theirs, ours);
/// ```
///
/// It is a separate type because `Mac::verify_truncated_left` accepts a tag of one byte. It is
/// wiped on drop, but `Mac`'s methods move it and the tag, and no code can wipe what a move leaves.
pub struct AsMac<H: BlockHash>(Hmac<H>);

impl<H: BlockHash<Block: AssocArraySize>> KeySizeUser for AsMac<H> {
    type KeySize = <H::Block as AssocArraySize>::Size;
}

impl<H: BlockHash<Block: AssocArraySize>> KeyInit for AsMac<H> {
    fn new(key: &digest::Key<Self>) -> Self {
        wipe_stack_after!(Self(Hmac::new(key)))
    }

    /// Takes a key of any length.
    fn new_from_slice(key: &[u8]) -> Result<Self, InvalidLength> {
        wipe_stack_after!(Ok(Self(Hmac::new(key))))
    }
}

impl<H: BlockHash> Update for AsMac<H> {
    fn update(&mut self, data: &[u8]) {
        self.0.update(data);
    }
}

impl<H: BlockHash<Output: AssocArraySize>> OutputSizeUser for AsMac<H> {
    type OutputSize = <H::Output as AssocArraySize>::Size;
}

impl<H: BlockHash<Output: AssocArraySize>> FixedOutput for AsMac<H> {
    #[inline(always)] // Passing `self` to a real call could copy it once more.
    fn finalize_into(self, out: &mut Output<Self>) {
        wipe_stack_after!(copy_prefix(out, self.0.finalize().as_bytes()));
    }
}

impl<H: BlockHash> MacMarker for AsMac<H> {}

impl<H: BlockHash> Clone for AsMac<H> {
    fn clone(&self) -> Self {
        wipe_stack_after!(Self(self.0.clone()))
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

impl<H: BlockHash> fmt::Debug for AsMac<H> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AsMac").finish_non_exhaustive()
    }
}
