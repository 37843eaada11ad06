//! One message at a time.

use std::hint::black_box;

use rfc2104::{Hmac, Key};

use crate::library::{SECRET, Task};
use crate::peers::Hash;
use crate::race::{Contestant, Outcome, print_table, race, seeded_bytes};
use crate::{ROUNDS, WITHOUT_SHA_NI, rows, worst};

fn run<H: Hash>(rounds: usize, task: Task<'_>) -> Outcome {
    race(rounds, H::ours(task), H::peers(task))
}

pub fn whole() {
    fn row<H: Hash>() -> Vec<String> {
        let data = seeded_bytes(1 << 20);
        let tag = Hmac::<H>::mac(SECRET, &data[..32]);
        let tasks = [
            Task::Keyed(&data[..32]),
            Task::Keyed(&data[..64]),
            Task::NewKey(&data[..32]),
            Task::Verify(&data[..32], tag.as_bytes()),
            Task::Keyed(&data[..1212]),
            Task::Keyed(&data),
        ];
        tasks.map(|task| format!("{:#}", run::<H>(ROUNDS, task))).into()
    }
    print_table(
        if WITHOUT_SHA_NI { "One message, without SHA-NI" } else { "One message" },
        &["32 B", "64 B", "32 B, new key", "verify 32 B", "1,212 B", "1 MiB"],
        rows!(row),
    );
}

const SPLITS: [(&str, &[usize]); 5] = [
    ("13 + 32 B", &[13, 32]),
    ("172 + 4 B", &[172, 4]),
    ("11 + 1 + 300 B", &[11, 1, 300]),
    ("64 x 16 B", &[16; 64]),
    ("1,212 + 4 B", &[1212, 4]),
];

fn split(lengths: &[usize]) -> Vec<&'static [u8]> {
    let mut rest: &[u8] = seeded_bytes(lengths.iter().sum()).leak();
    lengths.iter().filter_map(|&len| rest.split_off(..len)).collect()
}

pub fn streamed() {
    fn updates<H: Hash>() -> Vec<String> {
        let cell = |lengths| format!("{:#}", run::<H>(ROUNDS, Task::Streamed(&split(lengths))));
        SPLITS.map(|(_, lengths)| cell(lengths)).into()
    }
    fn mac_parts<H: Hash>() -> Vec<String> {
        let key = Key::<H>::new(SECRET);
        let cells = SPLITS.map(|(_, lengths)| {
            let parts = &split(lengths);
            let ours = || {
                Contestant::new("mac_parts", |sink| {
                    sink.put(key.mac_parts(black_box(parts)).as_bytes())
                })
            };
            let peers = race(ROUNDS, ours(), H::peers(Task::Streamed(parts)));
            let joined = race(ROUNDS, ours(), vec![H::ours(Task::Keyed(&parts.concat()))]);
            format!("{peers}; {:.2}", joined.ratio)
        });
        cells.into()
    }
    let columns = SPLITS.map(|(name, _)| name);
    print_table("Streamed: start, update and finalize", &columns, rows!(updates));
    print_table(
        "mac_parts, against the peers' updates; and against mac",
        &columns,
        rows!(mac_parts),
    );
}

/// No Rust peer has such a call, so this races our own tag of the whole tail.
pub fn secret_len() {
    fn row<H: Hash>() -> Vec<String> {
        let (tail, mut header) = (&seeded_bytes(304)[..], Key::<H>::new(SECRET).start());
        header.update(&seeded_bytes(13));
        let secret = Contestant::new("secret length", |sink| {
            let tag = header.tag_with_secret_len(black_box(tail), black_box(tail.len()));
            sink.put(tag.as_ref().expect("in range").as_bytes());
        });
        let plain = Contestant::new("plain", |sink| {
            let mut hmac = header.clone();
            hmac.update(black_box(tail));
            sink.put(hmac.tag().as_bytes());
        });
        vec![race(ROUNDS, secret, vec![plain]).to_string()]
    }
    print_table(
        "tag_with_secret_len, against a plain tag",
        &["13 B, and a tail of 304 B"],
        rows!(row),
    );
}

pub fn sweep() {
    fn row<H: Hash>() -> Vec<String> {
        let data = seeded_bytes(300);
        let cell = |outcome: &dyn Fn(usize, &[u8]) -> Outcome| {
            let (len, outcome) = worst(0..=300, |rounds, len| outcome(rounds, &data[..len]));
            format!("{outcome:#} at {len} B")
        };
        vec![
            cell(&|rounds, data| run::<H>(rounds, Task::Keyed(data))),
            cell(&|rounds, data| run::<H>(rounds, Task::NewKey(data))),
            cell(&|rounds, data| {
                run::<H>(rounds, Task::Streamed(&<[_; 2]>::from(data.split_at(data.len() / 3))))
            }),
        ]
    }
    let columns = ["key ready", "new key", "streamed, a third and the rest"];
    print_table("The worst length from 0 to 300 bytes", &columns, rows!(row));
}
