// The calls that are timed. `main.rs` includes this once for each `library`, and so does
// `.ci/stack-use`.

use std::hint::black_box;

use library::{BlockHash, Hmac, Key, hkdf, pbkdf2};

use crate::race::{Contestant, seeded_bytes};

pub const HASHES: [fn() -> Vec<Contestant<'static>>; 5] = [
    calls::<library::Md5>,
    calls::<library::Sha1>,
    calls::<library::Sha256>,
    calls::<library::Sha512>,
    calls::<library::Ripemd160>,
];

fn slices(lengths: impl IntoIterator<Item = usize>) -> &'static [&'static [u8]] {
    lengths.into_iter().map(|len| &*seeded_bytes(len).leak()).collect::<Vec<_>>().leak()
}

fn calls<H: BlockHash + 'static>() -> Vec<Contestant<'static>> {
    let secret: &[u8] = seeded_bytes(32).leak();
    let key: &Key<H> = Box::leak(Box::new(Key::new(secret)));
    let mut calls = Vec::new();

    for (name, len) in [("32 B", 32), ("64 B", 64), ("1,212 B", 1212), ("64 KiB", 1 << 16)] {
        let data: &[u8] = seeded_bytes(len).leak();
        calls
            .push(Contestant::new(name, move |sink| sink.put(key.mac(black_box(data)).as_bytes())));
    }
    calls.push(Contestant::new("32 B, new key", move |sink| {
        sink.put(Hmac::<H>::mac(black_box(secret), black_box(secret)).as_bytes());
    }));
    let tag = key.mac(secret);
    calls.push(Contestant::new("verify 32 B", move |sink| {
        sink.put(&[key.verify(black_box(secret), black_box(tag.as_bytes())).is_ok().into()]);
    }));
    let (mut hmac, tag) = (key.start(), key.mac(secret));
    calls.push(Contestant::new("verify_reset 32 B", move |sink| {
        hmac.update(black_box(secret));
        sink.put(&[hmac.verify_reset(key, black_box(tag.as_bytes())).is_ok().into()]);
    }));

    for (streamed, in_parts, parts) in [
        ("streamed, 13 + 32 B", "parts, 13 + 32 B", slices([13, 32])),
        ("streamed, 172 + 4 B", "parts, 172 + 4 B", slices([172, 4])),
        ("streamed, 11 + 1 + 300 B", "parts, 11 + 1 + 300 B", slices([11, 1, 300])),
        ("streamed, 64 x 16 B", "parts, 64 x 16 B", slices([16; 64])),
    ] {
        calls.push(Contestant::new(streamed, move |sink| {
            let mut hmac = key.start();
            black_box(parts).iter().for_each(|part| hmac.update(part));
            sink.put(hmac.finalize().as_bytes());
        }));
        calls.push(Contestant::new(in_parts, move |sink| {
            sink.put(key.mac_parts(black_box(parts)).as_bytes());
        }));
    }

    let mixed = slices((0..256).map(|i| 40 + i * 613 % 1461));
    for (name, messages) in [
        ("batch, 256 x 64 B", slices([64; 256])),
        ("batch, 256 x 1 KiB", slices([1024; 256])),
        ("batch, 256 mixed", mixed),
        ("batch, 8 x 64 B", slices([64; 8])),
        ("batch, 3 x 64 B", slices([64; 3])),
        ("batch, 3 mixed", &mixed[..3]),
    ] {
        calls.push(Contestant::new(name, move |sink| {
            key.mac_many(black_box(messages)).for_each(|tag| sink.put(tag.as_bytes()));
        }));
    }
    for (name, messages) in [
        ("batch of checks, 256 mixed", mixed),
        ("batch of checks, 8 x 64 B", slices([64; 8])),
        ("batch of checks, 3 x 64 B", slices([64; 3])),
    ] {
        let records: Vec<_> = messages.iter().map(|&data| (data, key.mac(data))).collect();
        calls.push(Contestant::new(name, move |sink| {
            let pairs = black_box(&records).iter().map(|(data, tag)| (data, tag));
            key.verify_many(pairs).for_each(|verdict| sink.put(&[verdict.is_ok().into()]));
        }));
    }

    for (name, blocks) in [("HKDF, L bytes", 1), ("HKDF, 4 L", 4)] {
        let mut out = vec![0; blocks * H::OUTPUT_SIZE];
        calls.push(Contestant::new(name, move |sink| {
            let [salt, info] = black_box([&secret[..16]; 2]);
            hkdf::derive::<H>(salt, black_box(secret), info, &mut out).expect("short enough");
            sink.put(&out);
        }));
    }
    for (name, blocks) in [("PBKDF2, L bytes", 1), ("PBKDF2, 2 L", 2)] {
        let mut out = vec![0; blocks * H::OUTPUT_SIZE];
        calls.push(Contestant::new(name, move |sink| {
            pbkdf2::derive::<H>(black_box(secret), b"salt", 1000, &mut out).expect("some rounds");
            sink.put(&out);
        }));
    }
    calls
}
