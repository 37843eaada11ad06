//! `rfc2104-core-dump ALGORITHM CALL FILE` reads a secret from the file, makes the call, lets everything
//! go out of scope, prints the result and aborts. `search.py` then looks through the core dump.

use std::fs::File;
use std::hint::black_box;
use std::io::Read;

use rfc2104::*;
use zeroize::Zeroizing;

const DATA: &[u8] = &[7; 45];
const WRONG: &[u8] = &[0; 64];

/// Returns whether a wrong tag was accepted, so that each call has a result to print.
fn call<H: BuiltInHash>(algorithm: &str, name: &str, secret: &[u8]) -> bool {
    let wrong = &WRONG[..H::OUTPUT_SIZE];
    match name {
        "mac" => Hmac::<H>::mac(secret, DATA).verify(wrong).is_ok(),
        "finalize" => {
            let mut hmac = Hmac::<H>::new(secret);
            hmac.update(DATA);
            hmac.finalize().verify(wrong).is_ok()
        }
        "verify" => {
            let mut hmac = Key::<H>::new(secret).start();
            hmac.update(DATA);
            hmac.verify(wrong).is_ok()
        }
        "key" => {
            black_box(&Key::<H>::new(secret));
            false
        }
        "reset" => {
            let mut hmac = Hmac::<H>::new(b"");
            hmac.reset(&Key::new(secret));
            black_box(&hmac);
            false
        }
        "finalize_reset" => {
            let key = Key::<H>::new(secret);
            key.start().finalize_reset(&key).verify(wrong).is_ok()
        }
        "verify_reset" => {
            let key = Key::<H>::new(secret);
            key.start().verify_reset(&key, wrong).is_ok()
        }
        "verify_many" => {
            Key::<H>::new(secret).verify_many([(DATA, wrong); 70]).any(|verdict| verdict.is_ok())
        }
        "clone_from" => {
            let mut kept = Box::new(Key::<H>::new(b""));
            Key::clone_from(&mut kept, &Key::new(secret));
            black_box(&kept);
            false
        }
        "dynamic" => {
            let mut hmac = dynamic::Key::new(algorithm.parse().expect("a name"), secret).start();
            hmac.update(DATA);
            hmac.verify(wrong).is_ok()
        }
        "control-leaked-key" => {
            black_box(Box::leak(Box::new(Key::<H>::new(secret))));
            false
        }
        // This is no subject of the search. It tells `search.py` what to look for.
        "print-states" => {
            println!("{:?}", Key::<H>::new(secret).export_state().as_ref());
            std::process::exit(0)
        }
        _ => panic!("no call {name}"),
    }
}

fn with_secret(algorithm: &str, name: &str, path: &str) -> bool {
    let mut secret = Zeroizing::new([0; 32]);
    File::open(path).and_then(|mut file| file.read_exact(&mut *secret)).expect("32 bytes");
    let call = match algorithm {
        "md5" => call::<Md5>,
        "sha1" => call::<Sha1>,
        "sha256" => call::<Sha256>,
        "sha384" => call::<Sha384>,
        "sha512" => call::<Sha512>,
        "ripemd160" => call::<Ripemd160>,
        _ => panic!("no algorithm {algorithm}"),
    };
    call(algorithm, name, &*secret)
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    println!("accepted: {}", with_secret(&arguments[1], &arguments[2], &arguments[3]));
    std::process::abort();
}
