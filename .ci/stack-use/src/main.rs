//! `rfc2104-stack-use SINGLE BATCH` fails if a call writes more than so many bytes of stack.

#[path = "../../../tests/common/capture.rs"]
mod capture;
#[allow(dead_code, reason = "nothing is timed")]
#[path = "../../../benches/common/mod.rs"]
mod race;

use rfc2104::{BlockHash, Key, Md5, Ripemd160, Sha1, Sha256, Sha512};

mod calls {
    use rfc2104 as library;
    include!("../../../benches/previous/src/calls.rs");
}

/// The calls of `benches/previous` must compile with releases that lack `verify_many`.
fn batch_of_checks<H: BlockHash + 'static>() -> race::Contestant<'static> {
    let key = Key::<H>::new(b"key");
    race::Contestant::new("batch of checks", move |sink| {
        for count in [3, 8, 70] {
            let pairs = (0..count).map(|i| (&[7; 300][i..], &[0; 64][..H::OUTPUT_SIZE]));
            key.verify_many(pairs).for_each(|verdict| sink.put(&[verdict.is_ok().into()]));
        }
    })
}

fn main() {
    let limits: Vec<usize> =
        std::env::args().skip(1).map(|bytes| bytes.parse().expect("a number of bytes")).collect();
    let mut deepest = [0; 2];
    let checks = [
        batch_of_checks::<Md5>(),
        batch_of_checks::<Sha1>(),
        batch_of_checks::<Sha256>(),
        batch_of_checks::<Sha512>(),
        batch_of_checks::<Ripemd160>(),
    ];
    for mut call in calls::HASHES.iter().flat_map(|calls| calls()).chain(checks) {
        let (kind, depth) =
            (usize::from(call.name.starts_with("batch")), capture::depth(|| call.run(1)));
        assert!(depth <= limits[kind], "{} writes {depth} bytes down", call.name);
        deepest[kind] = deepest[kind].max(depth);
    }
    println!("a single call writes up to {} bytes, and a batch up to {}", deepest[0], deepest[1]);
}
