//! `rfc2104-stack-use SINGLE BATCH` fails if a call writes more than so many bytes of stack.

#[path = "../../../tests/common/capture.rs"]
mod capture;
#[allow(dead_code, reason = "nothing is timed")]
#[path = "../../../benches/common/mod.rs"]
mod race;

mod calls {
    use rfc2104 as library;
    include!("../../../benches/previous/src/calls.rs");
}

fn main() {
    let limits: Vec<usize> =
        std::env::args().skip(1).map(|bytes| bytes.parse().expect("a number of bytes")).collect();
    let mut deepest = [0; 2];
    for mut call in calls::HASHES.iter().flat_map(|calls| calls()) {
        let (kind, depth) =
            (usize::from(call.name.starts_with("batch")), capture::depth(|| call.run(1)));
        assert!(depth <= limits[kind], "{} writes {depth} bytes down", call.name);
        deepest[kind] = deepest[kind].max(depth);
    }
    println!("a single call writes up to {} bytes, and a batch up to {}", deepest[0], deepest[1]);
}
