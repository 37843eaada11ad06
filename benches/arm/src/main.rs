//! Makes each call with this crate and then with RustCrypto, between two calls of a marker that
//! `tables.py` finds in the emulator's trace. Prints the hash and the name of each.

use std::hint::black_box;

use hmac::{EagerHash, KeyInit, Mac};
use rfc2104::{BlockHash, Hmac, Key, hkdf};

static DATA: [u8; 4096] = [0x5a; 4096];

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn trace_marker() {
    black_box(());
}

/// A call, which passes its result to the function that it is given.
type Call<'a> = &'a dyn Fn(&mut dyn FnMut(&[u8]));

fn count(hash: &str, name: &str, calls: [Call<'_>; 2]) {
    // This run also settles CPU detection.
    let [ours, theirs] = calls.map(|call| {
        let mut result = Vec::new();
        call(&mut |bytes| result.extend_from_slice(bytes));
        result
    });
    assert_eq!(ours, theirs, "{hash}, {name}");
    for call in calls {
        trace_marker();
        black_box(call)(&mut |_| ());
        trace_marker();
    }
    println!("{hash}\t{name}");
}

fn calls<H: BlockHash, D: EagerHash>(hash: &str) {
    let data = |len: usize| black_box(&DATA[..len]);
    let new_peer = || hmac::Hmac::<D>::new_from_slice(data(32)).expect("any length will do");
    let (key, peer) = (Key::<H>::new(data(32)), new_peer());
    let peer_mac = |parts: &[&[u8]], take: &mut dyn FnMut(&[u8])| {
        let mut hmac = peer.clone();
        parts.iter().for_each(|part| hmac.update(part));
        take(hmac.finalize().as_bytes());
    };

    count(
        hash,
        "`Hmac::mac`, 32 B",
        [&|take| take(Hmac::<H>::mac(data(32), data(32)).as_bytes()), &|take| {
            take(new_peer().chain_update(data(32)).finalize().as_bytes())
        }],
    );
    for (name, len) in [
        ("`Key::mac`, 32 B", 32),
        ("`Key::mac`, 1 KiB", 1024),
        ("16 blocks", 16 * H::BLOCK_SIZE),
        ("32 blocks", 32 * H::BLOCK_SIZE),
    ] {
        let ours: Call<'_> = &|take| take(key.mac(data(len)).as_bytes());
        let theirs: Call<'_> =
            &|take| take(peer.clone().chain_update(data(len)).finalize().as_bytes());
        count(hash, name, [ours, theirs]);
    }
    for (first, second) in [(13, 32), (172, 4)] {
        let parts = [data(first), data(second)];
        let streamed: Call<'_> = &|take| {
            let mut hmac = key.start();
            black_box(&parts[..]).iter().for_each(|part| hmac.update(part));
            take(hmac.finalize().as_bytes());
        };
        let in_parts: Call<'_> = &|take| take(key.mac_parts(black_box(&parts)).as_bytes());
        let theirs: Call<'_> = &|take| peer_mac(black_box(&parts), take);
        count(hash, &format!("streamed, {first} + {second} B"), [streamed, theirs]);
        count(hash, &format!("`mac_parts`, {first} + {second} B"), [in_parts, theirs]);
    }
    let ours: Call<'_> = &|take| {
        let out = &mut [0; 64][..H::OUTPUT_SIZE];
        hkdf::derive::<H>(data(16), data(32), data(16), out).expect("short enough");
        take(out);
    };
    let theirs: Call<'_> = &|take| {
        let out = &mut [0; 64][..H::OUTPUT_SIZE];
        ::hkdf::Hkdf::<D>::new(Some(data(16)), data(32)).expand(data(16), out).expect("as above");
        take(out);
    };
    count(hash, "HKDF, L bytes", [ours, theirs]);
}

fn main() {
    calls::<rfc2104::Md5, md5::Md5>("MD5");
    calls::<rfc2104::Sha1, sha1::Sha1>("SHA-1");
    calls::<rfc2104::Sha256, sha2::Sha256>("SHA-256");
    calls::<rfc2104::Sha512, sha2::Sha512>("SHA-512");
}
