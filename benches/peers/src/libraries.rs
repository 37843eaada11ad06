//! Each library behind one interface, used in the fastest way that it documents.

use std::hint::black_box;

use graviola::hashing;
use hmac::digest::FixedOutputReset;
use hmac::{EagerHash, KeyInit, Mac};
use rfc2104::{BlockHash, BuiltInHash};

use crate::WITHOUT_SHA_NI;
use crate::openssl::OpenSsl;
use crate::race::{Contestant, Sink};

/// What is timed.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    Keyed(&'a [u8]),
    NewKey(&'a [u8]),
    Verify(&'a [u8], &'a [u8]),
    /// One update for each part.
    Streamed(&'a [&'a [u8]]),
    /// `Keyed` for each message in turn.
    Loop(&'a [&'a [u8]]),
}

pub const SECRET: &[u8; 32] = b"a key of exactly thirty-two byte";

/// A library that holds [`SECRET`], ready for use.
pub trait Library: Sized + 'static {
    const NAME: &'static str;

    fn keyed(&mut self, data: &[u8], sink: &mut Sink);
    fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink);
    fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool;
    fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink);

    fn enter(mut self, task: Task<'_>) -> Contestant<'_> {
        let name = Self::NAME;
        match task {
            Task::Keyed(data) => {
                Contestant::new(name, move |sink| self.keyed(black_box(data), sink))
            }
            Task::NewKey(data) => Contestant::new(name, move |sink| {
                self.new_key(black_box(&SECRET[..]), black_box(data), sink)
            }),
            Task::Verify(data, tag) => Contestant::new(name, move |sink| {
                assert!(self.verify(black_box(data), black_box(tag)));
                sink.put(tag);
            }),
            Task::Streamed(parts) => {
                Contestant::new(name, move |sink| self.streamed(black_box(parts), sink))
            }
            Task::Loop(messages) => Contestant::new(name, move |sink| {
                black_box(messages).iter().for_each(|message| self.keyed(message, sink));
            }),
        }
    }
}

impl<H: BlockHash + 'static> Library for rfc2104::Key<H> {
    const NAME: &'static str = "rfc2104";

    fn keyed(&mut self, data: &[u8], sink: &mut Sink) {
        sink.put(self.mac(data).as_bytes());
    }
    fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink) {
        sink.put(rfc2104::Hmac::<H>::mac(secret, data).as_bytes());
    }
    fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool {
        Self::verify(self, data, tag).is_ok()
    }
    fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink) {
        let mut hmac = self.start();
        parts.iter().for_each(|part| hmac.update(part));
        sink.put(hmac.finalize().as_bytes());
    }
}

impl<D: EagerHash + 'static> Library for hmac::Hmac<D> {
    const NAME: &'static str = "RustCrypto";

    fn keyed(&mut self, data: &[u8], sink: &mut Sink) {
        let mut hmac = self.clone();
        hmac.update(data);
        sink.put(hmac.finalize().as_bytes());
    }
    fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink) {
        let mut hmac = Self::new_from_slice(secret).expect("any length will do");
        hmac.update(data);
        sink.put(hmac.finalize().as_bytes());
    }
    fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool {
        self.clone().chain_update(data).verify_slice(tag).is_ok()
    }
    fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink) {
        let mut hmac = self.clone();
        parts.iter().for_each(|part| hmac.update(part));
        sink.put(hmac.finalize().as_bytes());
    }
}

/// RustCrypto's other way to reuse a key.
impl<D: EagerHash + 'static> Library for hmac::HmacReset<D>
where
    Self: FixedOutputReset,
{
    const NAME: &'static str = "RustCrypto";

    fn keyed(&mut self, data: &[u8], sink: &mut Sink) {
        self.update(data);
        sink.put(self.finalize_reset().as_bytes());
    }
    fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink) {
        Self::new_from_slice(secret).expect("any length will do").keyed(data, sink);
    }
    fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool {
        self.update(data);
        self.verify_slice_reset(tag).is_ok()
    }
    fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink) {
        parts.iter().for_each(|part| self.update(part));
        sink.put(self.finalize_reset().as_bytes());
    }
}

/// aws-lc-rs has ring's API.
macro_rules! ring_like {
    ($library:ident, $name:literal) => {
        impl Library for $library::hmac::Key {
            const NAME: &'static str = $name;

            fn keyed(&mut self, data: &[u8], sink: &mut Sink) {
                sink.put($library::hmac::sign(self, data).as_ref());
            }
            fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink) {
                Self::new(self.algorithm(), secret).keyed(data, sink);
            }
            fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool {
                $library::hmac::verify(self, data, tag).is_ok()
            }
            fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink) {
                let mut context = $library::hmac::Context::with_key(self);
                parts.iter().for_each(|part| context.update(part));
                sink.put(context.sign().as_ref());
            }
        }
    };
}
ring_like!(ring, "ring");
ring_like!(aws_lc_rs, "aws-lc-rs");

impl<H: hashing::Hash + Clone + 'static> Library for hashing::hmac::Hmac<H> {
    const NAME: &'static str = "graviola";

    fn keyed(&mut self, data: &[u8], sink: &mut Sink) {
        let mut hmac = self.clone();
        hmac.update(data);
        sink.put(hmac.finish().as_ref());
    }
    fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink) {
        let mut hmac = Self::new(secret);
        hmac.update(data);
        sink.put(hmac.finish().as_ref());
    }
    fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool {
        let mut hmac = self.clone();
        hmac.update(data);
        Self::verify(hmac, tag).is_ok()
    }
    fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink) {
        let mut hmac = self.clone();
        parts.iter().for_each(|part| hmac.update(part));
        sink.put(hmac.finish().as_ref());
    }
}

/// One of our hashes, and the peers that have it.
pub trait Hash: BuiltInHash + 'static {
    /// Also OpenSSL's name for it.
    const NAME: &'static str;

    fn rust_peers(task: Task<'_>) -> Vec<Contestant<'_>>;

    fn peers(task: Task<'_>) -> Vec<Contestant<'_>> {
        let mut peers = Self::rust_peers(task);
        if WITHOUT_SHA_NI {
            // Nothing can hide the instructions from these two.
            peers.retain(|peer| !["ring", "graviola"].contains(&peer.name));
        }
        peers.push(OpenSsl::new(Self::NAME, SECRET).enter(task));
        peers
    }

    fn ours(task: Task<'_>) -> Contestant<'_> {
        rfc2104::Key::<Self>::new(SECRET).enter(task)
    }
}

macro_rules! hash {
    ($Hash:ident, $name:literal, $rustcrypto:ident $(, ring: $RING:ident)? $(, graviola: $Graviola:ident)?) => {
        impl Hash for rfc2104::$Hash {
            const NAME: &'static str = $name;

            fn rust_peers(task: Task<'_>) -> Vec<Contestant<'_>> {
                vec![
                    hmac::Hmac::<$rustcrypto::$Hash>::new_from_slice(SECRET).expect("a key").enter(task),
                    hmac::HmacReset::<$rustcrypto::$Hash>::new_from_slice(SECRET).expect("a key").enter(task),
                    $(
                        ring::hmac::Key::new(ring::hmac::$RING, SECRET).enter(task),
                        aws_lc_rs::hmac::Key::new(aws_lc_rs::hmac::$RING, SECRET).enter(task),
                    )?
                    $(hashing::hmac::Hmac::<hashing::$Graviola>::new(SECRET).enter(task),)?
                ]
            }
        }
    };
}
hash!(Md5, "MD5", md5);
hash!(Sha1, "SHA-1", sha1, ring: HMAC_SHA1_FOR_LEGACY_USE_ONLY);
hash!(Sha256, "SHA-256", sha2, ring: HMAC_SHA256, graviola: Sha256);
hash!(Sha512, "SHA-512", sha2, ring: HMAC_SHA512, graviola: Sha512);
hash!(Ripemd160, "RIPEMD-160", ripemd);
