//! This crate against RustCrypto's `hmac`, with no C to build. `benches/peers` has the
//! other peers, and runs this for other builds too.

#[path = "common/mod.rs"]
mod race;

use std::hint::black_box;

use hmac::{EagerHash, KeyInit, Mac};
use race::{Contestant, print_table, race, seeded_bytes};
use rfc2104::{BlockHash, Hmac, Key};

const ROUNDS: usize = if cfg!(debug_assertions) { 11 } else { 101 };

fn row<H: BlockHash, D: EagerHash>() -> Vec<String> {
    let (secret, data) = (&seeded_bytes(32), &seeded_bytes(1 << 20));
    let new_peer =
        || hmac::Hmac::<D>::new_from_slice(black_box(secret)).expect("any length will do");
    let (key, peer) = (Key::<H>::new(secret), new_peer());

    let cases = [(false, 32), (true, 32), (false, 1212), (false, 1 << 14), (false, 1 << 20)];
    let cells = cases.map(|(new_key, len)| {
        let ours = Contestant::new("rfc2104", |sink| {
            let data = black_box(&data[..len]);
            match new_key {
                true => sink.put(Hmac::<H>::mac(black_box(secret), data).as_bytes()),
                false => sink.put(key.mac(data).as_bytes()),
            }
        });
        let theirs = Contestant::new("RustCrypto", |sink| {
            let mut hmac = if new_key { new_peer() } else { peer.clone() };
            hmac.update(black_box(&data[..len]));
            sink.put(hmac.finalize().as_bytes());
        });
        race(ROUNDS, ours, vec![theirs]).to_string()
    });
    cells.into()
}

fn main() {
    let title = match (cfg!(debug_assertions), cfg!(rfc2104_backend = "portable")) {
        (true, _) => "Debug builds, against RustCrypto",
        (false, true) => "Portable kernels, against RustCrypto",
        (false, false) => "Against RustCrypto",
    };
    let rows = [
        ("MD5", row::<rfc2104::Md5, md5::Md5>()),
        ("SHA-1", row::<rfc2104::Sha1, sha1::Sha1>()),
        ("SHA-256", row::<rfc2104::Sha256, sha2::Sha256>()),
        ("SHA-512", row::<rfc2104::Sha512, sha2::Sha512>()),
        ("RIPEMD-128", row::<rfc2104::Ripemd128, ripemd::Ripemd128>()),
        ("RIPEMD-160", row::<rfc2104::Ripemd160, ripemd::Ripemd160>()),
    ];
    print_table(
        title,
        &["keyed 32 B", "new key 32 B", "keyed 1,212 B", "keyed 16 KiB", "keyed 1 MiB"],
        rows,
    );
}
