//! `io::Write` for both kinds of `Hmac`.

use std::io::{Result, Write};

use crate::dynamic;
use crate::hash::BlockHash;
use crate::hmac::Hmac;

/// Writing appends to the message, and never fails.
///
/// ```
/// use rfc2104::{Hmac, Sha256};
///
/// let mut file: &[u8] = b"anything that implements Read";
/// let mut hmac = Hmac::<Sha256>::new(b"key");
/// std::io::copy(&mut file, &mut hmac)?;
/// assert_eq!(hmac.finalize(), Hmac::mac(b"key", b"anything that implements Read"));
/// # Ok::<(), std::io::Error>(())
/// ```
impl<H: BlockHash> Write for Hmac<H> {
    #[inline]
    fn write(&mut self, data: &[u8]) -> Result<usize> {
        self.update(data);
        Ok(data.len())
    }

    #[inline]
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

/// Writing appends to the message, and never fails.
impl Write for dynamic::Hmac {
    #[inline]
    fn write(&mut self, data: &[u8]) -> Result<usize> {
        self.update(data);
        Ok(data.len())
    }

    #[inline]
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}
