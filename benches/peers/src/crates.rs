//! Each Rust crate as a [`Library`], used in the fastest way that it documents.

use graviola::hashing;
use hmac::digest::FixedOutputReset;
use hmac::{EagerHash, KeyInit, Mac};
use rfc2104::BlockHash;
use verified_garbage::hmac::HmacHash;

use crate::library::{Library, SECRET};
use crate::race::Sink;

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

/// aws-lc-rs and glomar have ring's API.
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
ring_like!(glomar, "glomar");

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

impl<H: HmacHash + 'static> Library for verified_garbage::hmac::Hmac<H>
where
    Self: Clone,
{
    const NAME: &'static str = "verified-garbage";

    fn keyed(&mut self, data: &[u8], sink: &mut Sink) {
        let mut hmac = self.clone();
        hmac.update(data);
        sink.put(hmac.finalize().as_ref());
    }
    fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink) {
        sink.put(Self::mac(secret, data).as_ref());
    }
    fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool {
        let mut hmac = self.clone();
        hmac.update(data);
        Self::verify(hmac, tag).is_ok()
    }
    fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink) {
        let mut hmac = self.clone();
        parts.iter().for_each(|part| hmac.update(part));
        sink.put(hmac.finalize().as_ref());
    }
}

/// rscrypto has a type for each hash. The wrapper lets one `impl` serve them all.
pub struct Rscrypto<M>(M);

impl<M: rscrypto::Mac> Rscrypto<M> {
    pub fn new(secret: &[u8]) -> Self {
        Self(M::new(secret))
    }
}

impl<M: rscrypto::Mac<Tag: for<'a> TryFrom<&'a [u8]>> + 'static> Library for Rscrypto<M> {
    const NAME: &'static str = "rscrypto";

    fn keyed(&mut self, data: &[u8], sink: &mut Sink) {
        self.0.update(data);
        sink.put(self.0.finalize().as_ref());
        self.0.reset();
    }
    fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink) {
        sink.put(M::mac(secret, data).as_ref());
    }
    fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool {
        self.0.update(data);
        let is_right = tag.try_into().is_ok_and(|tag| self.0.verify(&tag).is_ok());
        self.0.reset();
        is_right
    }
    fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink) {
        parts.iter().for_each(|part| self.0.update(part));
        sink.put(self.0.finalize().as_ref());
        self.0.reset();
    }
}

/// fast-md5 cannot reuse a key, and has no call that verifies.
pub struct FastMd5;

impl FastMd5 {
    #[inline(always)]
    fn mac(secret: &[u8], parts: &[&[u8]]) -> [u8; 16] {
        let mut hmac = fast_md5::HmacMd5::new(secret);
        parts.iter().for_each(|part| hmac.update(part));
        hmac.finalize()
    }
}

impl Library for FastMd5 {
    const NAME: &'static str = "fast-md5";

    fn keyed(&mut self, data: &[u8], sink: &mut Sink) {
        self.new_key(SECRET, data, sink);
    }
    fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink) {
        sink.put(&Self::mac(secret, &[data]));
    }
    fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool {
        aws_lc_rs::constant_time::verify_slices_are_equal(&Self::mac(SECRET, &[data]), tag).is_ok()
    }
    fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink) {
        sink.put(&Self::mac(SECRET, parts));
    }
}
