//! Makes every call on one message. The panic handler calls a function that nothing defines, so
//! this library links only if no call can panic.

#![no_std]

use core::fmt::Write;
use core::hint::black_box;

use digest::{KeyInit, Mac};
use rfc2104::dynamic::{self, Algorithm};
use rfc2104::*;

#[link(name = "c")]
unsafe extern "C" {
    safe fn a_call_could_panic() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    a_call_could_panic()
}

/// The prebuilt `core` names it, although nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}

/// Input that the optimizer knows nothing about.
fn any<T: Default>() -> T {
    black_box(T::default())
}

fn keep<T>(result: T) {
    black_box(&result);
}

struct Discard;

impl Write for Discard {
    fn write_str(&mut self, text: &str) -> core::fmt::Result {
        keep(text);
        Ok(())
    }
}

macro_rules! with_tag {
    ($tag:expr) => {{
        let tag = $tag;
        keep((tag.verify(any()), tag.verify_hex(any()), tag == black_box(tag.clone())));
        keep(write!(Discard, "{tag:x}{tag:X}"));
    }};
}

macro_rules! with_key {
    ($key:expr) => {{
        let key = black_box($key).clone();
        with_tag!(key.mac(any()));
        keep((key.mac_parts(any()), key.verify(any(), any())));
        let mut hmac = black_box(key.start());
        hmac.update(any());
        keep(hmac.tag());
        black_box(&mut hmac).reset(&key);
        keep((key.hkdf_expand(any(), any()), key.pbkdf2(any(), any(), any())));
        keep(key.pbkdf2_verify(any(), any(), any()));
        keep((hmac.clone().finalize(), hmac.verify(any()), hmac.finalize_reset(&key)));
        keep(black_box(&mut hmac).verify_reset(&key, any()));
    }};
}

/// The crate's own list of hashes, so that none can be left out here.
#[path = "../../../src/dynamic/hashes.rs"]
mod hashes;

macro_rules! with_each_hash {
    ($($H:ident, $ALGORITHM:ident, $name:literal;)+) => {$(
        with_key!(Key::<$H>::new(any()));
        let tag = Hmac::<$H>::mac(any(), any());
        keep((Hmac::<$H>::new(any()), tag.truncate_weak(any())));
        if let Ok(cut) = black_box(tag.truncate(any())) {
            with_tag!(cut);
        }
        keep(black_box(Hmac::<$H>::new(any())).tag_with_secret_len(any(), any()));
        keep(Key::<$H>::import_state(any()).map(|key| black_box(key).export_state()));

        keep(hkdf::derive::<$H>(any(), any(), any(), any()));
        keep(hkdf::expand::<$H>(any(), any(), any()));
        keep(hkdf::expand_parts::<$H>(any(), any(), any()));
        keep(pbkdf2::derive::<$H>(any(), any(), any(), any()));
        keep(pbkdf2::verify::<$H>(any(), any(), any(), any()));

        let mut hash = black_box($H::new());
        hash.update(any());
        keep((hash.finalize(), $H::digest(any())));
        keep(AsMac::<$H>::new_from_slice(any()).map(|mac| mac.chain_update(any::<&[u8]>()).finalize()));
    )+};
}

#[unsafe(no_mangle)]
extern "C" fn every_call() {
    hashes::with_hashes!(with_each_hash);
    if let Ok(algorithm) = black_box(any::<&str>().parse::<Algorithm>()) {
        keep((algorithm.truncate(any()), algorithm.truncate_weak(any()), algorithm.tag_len()));
        keep(algorithm.untruncated());
        keep(write!(Discard, "{algorithm}{}", black_box(Error::Mismatch)));
        with_key!(dynamic::Key::new(algorithm, any()));
    }
    if cfg!(feature = "control") {
        keep(Sha1::digest(any())[any::<usize>()]);
    }
}
