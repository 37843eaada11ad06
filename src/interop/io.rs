//! `io::Write` for the hashes and both kinds of `Hmac`.

use std::io::{Result, Write};

use crate::dynamic::{Hmac as DynamicHmac, with_hashes};
use crate::hash::*;
use crate::hmac::Hmac;

/// A blanket impl is not allowed for another crate's trait.
macro_rules! write_appends {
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

write_appends! { Hmac<H> }
write_appends! { DynamicHmac }

macro_rules! for_hashes {
    ($($Hash:ident, $ALGORITHM:ident, $name:literal;)+) => { $(write_appends! { $Hash })+ };
}
with_hashes!(for_hashes);
