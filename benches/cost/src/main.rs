//! Prints the HMAC-SHA-256 of standard input, under the key that is the first argument.

use std::io::{Read, Result};

fn main() -> Result<()> {
    let key = std::env::args().nth(1).unwrap_or_default();
    #[cfg(not(feature = "rustcrypto"))]
    let mut hmac = rfc2104::Hmac::<rfc2104::Sha256>::new(key.as_bytes());
    #[cfg(feature = "rustcrypto")]
    use hmac::{KeyInit, Mac};
    #[cfg(feature = "rustcrypto")]
    let mut hmac = hmac::Hmac::<sha2::Sha256>::new_from_slice(key.as_bytes()).expect("any length");

    let mut buffer = vec![0; 1 << 16];
    loop {
        match std::io::stdin().read(&mut buffer)? {
            0 => break,
            len => hmac.update(&buffer[..len]),
        }
    }
    println!("{:02x?}", &hmac.finalize().into_bytes()[..]);
    Ok(())
}
