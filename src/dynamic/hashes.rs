//! The hashes that can be chosen at run time.

/// Invokes the macro `$then` with a row for each hash: its type, its constant in `Algorithm`, and
/// its name in the RFC's notation.
macro_rules! with_hashes {
    ($then:ident) => {
        $then! {
            Md5, MD5, "MD5";
            Sha1, SHA1, "SHA1";
            Ripemd128, RIPEMD128, "RIPEMD128";
            Ripemd160, RIPEMD160, "RIPEMD160";
            Sha224, SHA224, "SHA224";
            Sha256, SHA256, "SHA256";
            Sha384, SHA384, "SHA384";
            Sha512, SHA512, "SHA512";
            Sha512_224, SHA512_224, "SHA512/224";
            Sha512_256, SHA512_256, "SHA512/256";
        }
    };
}
pub(crate) use with_hashes;
