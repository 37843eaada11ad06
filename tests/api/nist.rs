//! NIST's CAVP response files, read from the folder that `RFC2104_NIST_DIR` names.

use std::path::PathBuf;

use rfc2104::*;

/// The `name = value` lines of a file, in order. A section header is one of them.
fn fields(file: &str) -> Vec<(String, String)> {
    let folder = PathBuf::from(std::env::var_os("RFC2104_NIST_DIR").expect("set RFC2104_NIST_DIR"));
    let text = std::fs::read_to_string(folder.join(file)).expect(file);
    text.lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.trim_matches(['[', ']']).split_once('='))
        .map(|(name, value)| (name.trim().to_owned(), value.trim().to_owned()))
        .collect()
}

#[test]
#[ignore = "needs NIST's files in RFC2104_NIST_DIR"]
fn hmac() {
    fn check<H: BlockHash>(key: &[u8], message: &[u8], tag_len: usize, tag: &str) {
        assert_eq!(
            Hmac::<H>::mac(key, message).truncate(8 * tag_len).unwrap().verify_hex(tag),
            Ok(())
        );
    }
    let (mut size, mut tag_len, mut key, mut message, mut cases) = (0, 0, vec![], vec![], 0);
    for (name, value) in fields("HMAC.rsp") {
        match name.as_str() {
            "L" => size = value.parse().unwrap(),
            "Tlen" => tag_len = value.parse().unwrap(),
            "Key" => key = hex::decode(value).unwrap(),
            "Msg" => message = hex::decode(value).unwrap(),
            "Mac" => {
                let check = match size {
                    20 => check::<Sha1>,
                    28 => check::<Sha224>,
                    32 => check::<Sha256>,
                    48 => check::<Sha384>,
                    64 => check::<Sha512>,
                    other => panic!("no hash has L = {other}"),
                };
                check(&key, &message, tag_len, &value);
                cases += 1;
            }
            _ => {}
        }
    }
    assert_eq!(cases, 1575);
}

fn short_messages<H: BlockHash>(hash: &str) {
    let (mut bits, mut message, mut cases) = (0, vec![], 0);
    for (name, value) in fields(&format!("{hash}ShortMsg.rsp")) {
        match name.as_str() {
            "Len" => bits = value.parse().unwrap(),
            "Msg" => message = hex::decode(value).unwrap(),
            "MD" => {
                assert_eq!(
                    hex::encode(H::digest(&message[..bits / 8])),
                    value,
                    "{hash}, {bits} bits"
                );
                cases += 1;
            }
            _ => {}
        }
    }
    assert_eq!(cases, H::BLOCK_SIZE + 1);
}

/// Each checkpoint is 1,000 hashes on, each of the three digests before it.
fn monte_carlo<H: BlockHash>(hash: &str) {
    let (mut seed, mut cases) = (vec![], 0);
    for (name, value) in fields(&format!("{hash}Monte.rsp")) {
        match name.as_str() {
            "Seed" => seed = hex::decode(value).unwrap(),
            "MD" => {
                let mut recent = [seed.clone(), seed.clone(), seed];
                for _ in 0..1000 {
                    let mut state = H::init();
                    recent.iter().for_each(|digest| state.update(digest));
                    recent.rotate_left(1);
                    recent[2] = state.finalize().as_ref().to_vec();
                }
                [_, _, seed] = recent;
                assert_eq!(hex::encode(&seed), value, "{hash}, checkpoint {cases}");
                cases += 1;
            }
            _ => {}
        }
    }
    assert_eq!(cases, 100);
}

#[test]
#[ignore = "needs NIST's files in RFC2104_NIST_DIR"]
fn hashes() {
    fn check<H: BlockHash>(hash: &str) {
        short_messages::<H>(hash);
        monte_carlo::<H>(hash);
    }
    check::<Sha1>("SHA1");
    check::<Sha224>("SHA224");
    check::<Sha256>("SHA256");
    check::<Sha384>("SHA384");
    check::<Sha512>("SHA512");
}
