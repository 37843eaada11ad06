//! Checks a webhook's signature header: in hex, in base64, and during a key rotation.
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

/// A header such as `v1,3e2d… v1,e15d…`. While a key is being replaced, the sender signs with
/// the old key and the new, and the receiver accepts both. One match is enough.
fn check_any(keys: &[Key<Sha256>], body: &[u8], header: &str) -> Verdict {
    for key in keys {
        // The body is hashed once for each key, however many signatures the header lists.
        let tag = key.mac(body);
        let mut signatures = header.split_whitespace().filter_map(|item| item.strip_prefix("v1,"));
        if signatures.any(|digits| tag.verify_hex(digits).is_ok()) {
            return Ok(());
        }
    }
    Err("no signature matches an accepted key".into())
}

fn main() -> Verdict {
    // All signatures are from `openssl dgst -sha256 -hmac`.
    let key = Key::<Sha256>::new(b"It's a Secret to Everybody");
    let header = "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";
    check_hex(&key, b"Hello, World!", header)?;
    assert!(check_hex(&key, b"Hello, World?", header).is_err());

    let key = Key::<Sha256>::new(b"shop secret");
    let header = "lX9LdweMz71goDJvz+FlAJdYtPOvuqBeWSnmylqjdlQ=";
    check_base64(&key, br#"{"order":1042}"#, header)?;
    assert!(check_base64(&key, br#"{"order":1043}"#, header).is_err());

    let keys = [Key::new(b"old secret"), Key::new(b"new secret")];
    let header = "v1,3e2d7297624beb6d00dfeb0bbf3a49ffdfa504e6accea95346a29d0cbf507b96 \
                  v1,e15d974fe23cbf2b22a9c855aa817a8ce53bb5bd1b6ac9304c2104c0fe637aad";
    check_any(&keys, b"paid", header)?;
    // A receiver that has retired the old key matches the second signature.
    check_any(&keys[1..], b"paid", header)?;
    assert!(check_any(&keys, b"void", header).is_err());
    assert!(check_any(&[key], b"paid", header).is_err());

    println!("each header verifies, and none fits a changed body");
    Ok(())
}
