//! OpenSSL through one reused `HMAC_CTX`, with its digest fetched once. The `openssl`
//! crate's `Signer` would set up a new context for each message.

use std::ffi::CString;
use std::ptr::{null, null_mut};

use openssl_sys::*;

use crate::library::Library;
use crate::race::Sink;

pub struct OpenSsl {
    context: *mut HMAC_CTX,
    tag: [u8; 64],
}

impl OpenSsl {
    pub fn new(hash: &str, secret: &[u8]) -> Self {
        let name = CString::new(hash).expect("no NUL in a name");
        // SAFETY: the pointers are valid for their lengths, and both objects are checked.
        unsafe {
            let (context, digest) =
                (HMAC_CTX_new(), EVP_MD_fetch(null_mut(), name.as_ptr(), null()));
            assert!(!context.is_null() && !digest.is_null(), "OpenSSL has no {hash}");
            assert_eq!(
                HMAC_Init_ex(
                    context,
                    secret.as_ptr().cast(),
                    secret.len() as i32,
                    digest,
                    null_mut()
                ),
                1
            );
            Self { context, tag: [0; 64] }
        }
    }

    /// With no `secret`, the context keeps its key.
    #[inline(always)]
    fn mac(&mut self, secret: Option<&[u8]>, parts: &[&[u8]]) -> &[u8] {
        let (key, key_len) = secret.map_or((null(), 0), |key| (key.as_ptr(), key.len()));
        let mut len = 0;
        // SAFETY: the context is live, the pointers are valid, and `tag` fits any digest.
        unsafe {
            HMAC_Init_ex(self.context, key.cast(), key_len as i32, null(), null_mut());
            for part in parts {
                HMAC_Update(self.context, part.as_ptr(), part.len());
            }
            HMAC_Final(self.context, self.tag.as_mut_ptr(), &mut len);
        }
        &self.tag[..len as usize]
    }
}

impl Drop for OpenSsl {
    fn drop(&mut self) {
        // SAFETY: the context is live, and is not used again.
        unsafe { HMAC_CTX_free(self.context) };
    }
}

impl Library for OpenSsl {
    const NAME: &'static str = "OpenSSL";

    fn keyed(&mut self, data: &[u8], sink: &mut Sink) {
        sink.put(self.mac(None, &[data]));
    }
    fn new_key(&mut self, secret: &[u8], data: &[u8], sink: &mut Sink) {
        sink.put(self.mac(Some(secret), &[data]));
    }
    fn verify(&mut self, data: &[u8], tag: &[u8]) -> bool {
        let own = self.mac(None, &[data]);
        // SAFETY: both slices have `tag.len()` bytes.
        own.len() == tag.len()
            && unsafe { CRYPTO_memcmp(own.as_ptr().cast(), tag.as_ptr().cast(), tag.len()) == 0 }
    }
    fn streamed(&mut self, parts: &[&[u8]], sink: &mut Sink) {
        sink.put(self.mac(None, parts));
    }
}
