//! New random keys.

use alloc::vec;
use alloc::vec::Vec;

use zeroize::Zeroizing;

use crate::error::Error;
use crate::hash::{BlockHash, mark_outside_code};
use crate::wipe::wipe_stack_after;

/// Makes a key of L random bytes, as RFC 2104 section 3 advises. It is wiped on drop.
///
/// ```
/// use rfc2104::{Key, Sha256};
///
/// let secret = rfc2104::generate_key::<Sha256>()?;
/// assert_eq!(secret.len(), 32);
/// let key = Key::<Sha256>::new(&secret);
/// # Ok::<(), rfc2104::Error>(())
/// ```
///
/// This is the one call that allocates, so that moving its result copies only a pointer. If memory
/// runs out, the call fails as `vec!` does.
///
/// The stack below the system's generator is wiped too. The call needs as much stack for that as
/// [an outside hash](BlockHash#wiping) would, but without the floor of 99 KiB.
///
/// # Errors
/// [`Error::Random`] if the operating system gives no random bytes.
pub fn generate_key<H: BlockHash>() -> Result<Zeroizing<Vec<u8>>, Error> {
    let mut secret = Zeroizing::new(vec![0; size_of::<H::Output>()]);
    wipe_stack_after!(|wiper| {
        // Some systems' generators, such as Windows', run in this process and on this stack.
        mark_outside_code::<H>(wiper);
        getrandom::fill(&mut secret)
    })
    .map_err(describe)?;
    Ok(secret)
}

#[inline]
fn describe(error: getrandom::Error) -> Error {
    #[allow(clippy::useless_conversion, reason = "the code is a `usize` on UEFI")]
    Error::Random { os_error: error.raw_os_error().and_then(|code| code.try_into().ok()) }
}
