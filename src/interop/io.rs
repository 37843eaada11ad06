//! `io::Write` for the hashes and both kinds of `Hmac`.

use std::io::{Result, Write};

use crate::dynamic::{Hmac as DynamicHmac, with_hashes};
use crate::hash::*;
use crate::hmac::Hmac;

/// This is a macro because a blanket impl is not allowed for another crate's trait.
macro_rules! impl_write {
    ($Type:ident $(<$H:ident>)?) => {
        /// Writing appends to the input, and never fails.
        impl $(<$H: BlockHash>)? Write for $Type $(<$H>)? {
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
    };
}

impl_write! { Hmac<H> }
impl_write! { DynamicHmac }

macro_rules! impl_write_for_hashes {
    ($($Hash:ident, $ALGORITHM:ident, $name:literal;)+) => { $(impl_write! { $Hash })+ };
}
with_hashes!(impl_write_for_hashes);
