//! `export_state` against aws-lc's precomputed keys, both ways.

use std::ptr::null_mut;

use aws_lc_sys::*;
use rfc2104::*;

use crate::race::seeded_bytes;

fn export(hash: *const EVP_MD, secret: &[u8]) -> Vec<u8> {
    let (mut state, mut len) = (vec![0; 128], 128);
    // SAFETY: the context is live until it is freed, and the buffers have the lengths given.
    unsafe {
        let context = HMAC_CTX_new();
        assert_eq!(
            HMAC_Init_ex(context, secret.as_ptr().cast(), secret.len(), hash, null_mut()),
            1
        );
        assert_eq!(HMAC_set_precomputed_key_export(context), 1);
        assert_eq!(HMAC_get_precomputed_key(context, state.as_mut_ptr(), &mut len), 1);
        HMAC_CTX_free(context);
    }
    state[..len].to_vec()
}

fn import_and_mac(hash: *const EVP_MD, state: &[u8], data: &[u8]) -> Vec<u8> {
    let (mut tag, mut len) = (vec![0; 64], 0);
    // SAFETY: as above, and `tag` fits any digest.
    unsafe {
        let context = HMAC_CTX_new();
        assert_eq!(HMAC_Init_from_precomputed_key(context, state.as_ptr(), state.len(), hash), 1);
        assert_eq!(HMAC_Update(context, data.as_ptr(), data.len()), 1);
        assert_eq!(HMAC_Final(context, tag.as_mut_ptr(), &mut len), 1);
        HMAC_CTX_free(context);
    }
    tag[..len as usize].to_vec()
}

/// `$convert` turns either library's state into the other's.
macro_rules! both_ways {
    ($Hash:ident, $theirs:ident, $convert:expr) => {
        for secret in [0, 4, 64, 129].map(seeded_bytes) {
            // SAFETY: it only gives a constant's address.
            let (hash, key) = (unsafe { $theirs() }, Key::<$Hash>::new(&secret));
            let imported = Key::<$Hash>::import_state(&$convert(&export(hash, &secret))).unwrap();
            assert_eq!(imported.mac(b"data"), key.mac(b"data"));
            let tag = import_and_mac(hash, &$convert(&key.export_state()[..]), b"data");
            assert_eq!(key.verify(b"data", &tag), Ok(()));
        }
    };
}

#[test]
fn sha_states_are_the_same_bytes() {
    both_ways!(Sha1, EVP_sha1, <[u8]>::to_vec);
    both_ways!(Sha224, EVP_sha224, <[u8]>::to_vec);
    both_ways!(Sha256, EVP_sha256, <[u8]>::to_vec);
    both_ways!(Sha384, EVP_sha384, <[u8]>::to_vec);
    both_ways!(Sha512, EVP_sha512, <[u8]>::to_vec);
    both_ways!(Sha512_224, EVP_sha512_224, <[u8]>::to_vec);
    both_ways!(Sha512_256, EVP_sha512_256, <[u8]>::to_vec);
}

#[test]
fn md5_states_have_each_word_swapped() {
    fn swap(state: &[u8]) -> Vec<u8> {
        state.chunks(4).flat_map(|word| word.iter().rev().copied()).collect()
    }
    both_ways!(Md5, EVP_md5, swap);
}
