//! The names that protocols fix. Each family has only what its specification defines.

use super::algorithm::Algorithm as A;

/// A protocol's prefix, its suffix, and what may stand between them, with the meaning of each.
type Family = (&'static str, &'static str, &'static [(&'static str, A)]);

#[rustfmt::skip]
pub(super) const FAMILIES: &[Family] = &[
    // JWT (RFC 7518), and TSIG's name for MD5 (RFC 8945).
    ("HS", "", &[("256", A::SHA256), ("384", A::SHA384), ("512", A::SHA512)]),
    ("hmac-", ".sig-alg.reg.int", &[("md5", A::MD5)]),
    // OpenSSH.
    ("hmac-", "-etm@openssh.com", &[
        ("md5", A::MD5), ("md5-96", cut(A::MD5, 96)), ("sha1", A::SHA1), ("sha1-96", cut(A::SHA1, 96)),
        ("sha2-256", A::SHA256), ("sha2-512", A::SHA512), ("ripemd160", A::RIPEMD160),
    ]),
    ("hmac-", "@openssh.com", &[("ripemd160", A::RIPEMD160)]),
    ("hmacWithSHA", "", PKCS_5),
    ("id-hmacWithSHA", "", PKCS_5),
    // IKEv2 (RFC 7296, 4595 and 4868).
    ("AUTH_HMAC_", "", &[
        ("MD5_96", cut(A::MD5, 96)), ("MD5_128", A::MD5), ("SHA1_96", cut(A::SHA1, 96)),
        ("SHA1_160", A::SHA1), ("SHA2_256_128", cut(A::SHA256, 128)),
        ("SHA2_384_192", cut(A::SHA384, 192)), ("SHA2_512_256", cut(A::SHA512, 256)),
    ]),
    ("PRF_HMAC_", "", &[
        ("MD5", A::MD5), ("SHA1", A::SHA1),
        ("SHA2_256", A::SHA256), ("SHA2_384", A::SHA384), ("SHA2_512", A::SHA512),
    ]),
    // SNMP (RFC 3414 and 7860).
    ("usmHMAC", "AuthProtocol", &[
        ("MD5", cut(A::MD5, 96)), ("SHA", cut(A::SHA1, 96)),
        ("128SHA224", cut(A::SHA224, 128)), ("192SHA256", cut(A::SHA256, 192)),
        ("256SHA384", cut(A::SHA384, 256)), ("384SHA512", cut(A::SHA512, 384)),
    ]),
    // XML Signature, and RFC 9231.
    ("http://www.w3.org/2000/09/xmldsig#hmac-", "", &[("sha1", A::SHA1)]),
    ("http://www.w3.org/2001/04/xmldsig-more#hmac-", "", &[
        ("md5", A::MD5), ("ripemd160", A::RIPEMD160),
        ("sha224", A::SHA224), ("sha256", A::SHA256), ("sha384", A::SHA384), ("sha512", A::SHA512),
    ]),
];

/// RFC 8018. Here `512-256` is the hash SHA-512/256, and not a truncation.
#[rustfmt::skip]
const PKCS_5: &[(&str, A)] = &[
    ("1", A::SHA1), ("224", A::SHA224), ("256", A::SHA256), ("384", A::SHA384), ("512", A::SHA512),
    ("512-224", A::SHA512_224), ("512-256", A::SHA512_256),
];

const fn cut(whole: A, bits: usize) -> A {
    A { bits, ..whole }
}
