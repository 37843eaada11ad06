//! Checks a webhook's signature header, in hex and in base64.
//!
//! Verify the body's bytes as they arrived, before parsing them.

use base64::prelude::{BASE64_STANDARD, Engine};
use rfc2104::{Key, Sha256};

type Verdict = Result<(), Box<dyn std::error::Error>>;

/// A header such as `sha256=7571…`. The receiver fixes the hash; the label only has to agree.
fn check_hex(key: &Key<Sha256>, body: &[u8], header: &str) -> Verdict {
    let digits = header.strip_prefix("sha256=").ok_or("the signature is not sha256")?;
    Ok(key.mac(body).verify_hex(digits)?)
}

fn check_base64(key: &Key<Sha256>, body: &[u8], header: &str) -> Verdict {
    Ok(key.verify(body, &BASE64_STANDARD.decode(header)?)?)
}

fn main() -> Verdict {
    // Both signatures are from `openssl dgst -sha256 -hmac`.
    let key = Key::<Sha256>::new(b"It's a Secret to Everybody");
    let header = "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";
    check_hex(&key, b"Hello, World!", header)?;
    assert!(check_hex(&key, b"Hello, World?", header).is_err());

    let key = Key::<Sha256>::new(b"shop secret");
    let header = "lX9LdweMz71goDJvz+FlAJdYtPOvuqBeWSnmylqjdlQ=";
    check_base64(&key, br#"{"order":1042}"#, header)?;
    assert!(check_base64(&key, br#"{"order":1043}"#, header).is_err());

    println!("both signatures verify, and neither fits a changed body");
    Ok(())
}
