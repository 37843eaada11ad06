//! Many messages at once.

use std::hint::black_box;
use std::ops::RangeInclusive;

use rfc2104::{Key, Sha256, Tag};

use crate::library::{SECRET, Task};
use crate::peers::Hash;
use crate::race::{Contestant, print_table, race, seeded_bytes};
use crate::{ROUNDS, rows, worst};

const MIXED: RangeInclusive<usize> = 40..=1500;

/// So many messages, none overlapping, with seeded lengths.
fn messages(count: usize, lengths: RangeInclusive<usize>) -> Vec<&'static [u8]> {
    let mut rng = fastrand::Rng::with_seed(4);
    let slot_len = lengths.end().max(&1);
    let data = seeded_bytes(count * slot_len).leak();
    data.chunks(*slot_len).map(|slot| &slot[..rng.usize(lengths.clone())]).collect()
}

fn mac_many<'a, H: Hash>(messages: &'a [&'a [u8]]) -> Contestant<'a> {
    let key = Key::<H>::new(SECRET);
    Contestant::new("mac_many", move |sink| {
        for tag in key.mac_many(black_box(messages)) {
            sink.put(tag.as_bytes());
        }
    })
}

#[cfg(not(feature = "ipsec-mb"))]
pub fn against_ipsec_mb() {
    eprintln!("\nNo table for intel-ipsec-mb: it needs --features ipsec-mb.");
}

#[cfg(feature = "ipsec-mb")]
pub fn against_ipsec_mb() {
    use crate::ipsec_mb::contestants;

    const MANAGERS: &[&str] = match cfg!(rfc2104_without = "avx512") {
        true => &["SSE", "AVX2"],
        false => &["SSE", "AVX2", "AVX-512"],
    };

    fn row<H: Hash>() -> Vec<String> {
        let cell = |ours: Contestant<'_>, secrets: &[[u8; 32]], messages: &[&[u8]]| -> String {
            match contestants::<H>(secrets, messages, MANAGERS) {
                peers if peers.is_empty() => "not in ipsec-mb".to_owned(),
                peers => format!("{:#}", race(ROUNDS, ours, peers)),
            }
        };
        let batches = [64..=64, 1024..=1024, MIXED].map(|lengths| messages(256, lengths));
        let mut cells: Vec<String> =
            batches.iter().map(|batch| cell(mac_many::<H>(batch), &[*SECRET], batch)).collect();

        let secrets = seeded_bytes(256 * 32).as_chunks().0.to_vec();
        let keys: Vec<Key<H>> = secrets.iter().map(|secret| Key::new(secret)).collect();
        let ours = Contestant::new("mac_many", |sink| {
            for tag in rfc2104::mac_many(keys.iter().zip(black_box(&batches[0]))) {
                sink.put(tag.as_bytes());
            }
        });
        cells.push(cell(ours, &secrets, &batches[0]));
        cells
    }
    print_table(
        &format!("Batches, against intel-ipsec-mb's managers {}", MANAGERS.join(", ")),
        &["256 x 64 B", "256 x 1 KiB", "256 of 40 to 1,500 B", "256 x 64 B, a key each"],
        rows!(row),
    );
}

pub fn against_loops() {
    fn row<H: Hash>() -> Vec<String> {
        let mut lopsided = messages(63, 64..=64);
        lopsided.insert(20, seeded_bytes(1 << 16).leak());
        let mixed = messages(256, MIXED);
        let batches = [
            &mixed,
            &messages(8, 64..=64),
            &mixed[..3],
            &messages(3, 64..=64),
            &messages(1, 64..=64),
            &messages(1, 32..=32),
            &lopsided,
        ];
        let own_loop = |batch: &[&[u8]]| -> String {
            race(ROUNDS, mac_many::<H>(batch), vec![H::ours(Task::Loop(batch))]).to_string()
        };
        let peer_loop =
            format!("{:#}", race(ROUNDS, mac_many::<H>(&mixed), H::rust_peers(Task::Loop(&mixed))));
        batches.into_iter().map(own_loop).chain([peer_loop]).collect()
    }
    print_table(
        "Batches, against our own loop",
        &[
            "256 of 40 to 1,500 B",
            "8 x 64 B",
            "3 of 40 to 1,500 B",
            "3 x 64 B",
            "1 x 64 B",
            "1 x 32 B",
            "63 x 64 B and 64 KiB",
            "the first, against a Rust peer's loop",
        ],
        rows!(row),
    );
}

/// `lines` does not know how many items it has, so a batch cannot tell whether to make single calls.
pub fn of_unknown_length() {
    fn row<H: Hash>() -> Vec<String> {
        let (key, received) = (Key::<H>::new(SECRET), vec![0; H::OUTPUT_SIZE]);
        // A line break at the end would slow both sides, and so hide some of the difference.
        let texts = [1, 9, 32].map(|count| vec!["x".repeat(32); count].join("\n"));
        let tags = |text: &String| -> String {
            let ours = Contestant::new("mac_many", |sink| {
                key.mac_many(black_box(text).lines()).for_each(|tag| sink.put(tag.as_bytes()));
            });
            let own_loop = Contestant::new("mac", |sink| {
                for line in black_box(text).lines() {
                    sink.put(key.mac(line.as_bytes()).as_bytes());
                }
            });
            race(ROUNDS, ours, vec![own_loop]).to_string()
        };
        let checks = |text: &String| -> String {
            let ours = Contestant::new("verify_many", |sink| {
                let pairs = black_box(text).lines().map(|line| (line, &received));
                key.verify_many(pairs).for_each(|verdict| sink.put(&[verdict.is_ok().into()]));
            });
            let own_loop = Contestant::new("verify", |sink| {
                for line in black_box(text).lines() {
                    sink.put(&[key.verify(line.as_bytes(), &received).is_ok().into()]);
                }
            });
            race(ROUNDS, ours, vec![own_loop]).to_string()
        };
        texts.iter().map(tags).chain(texts.iter().map(checks)).collect()
    }
    print_table(
        "Batches of 32-byte lines from `str::lines`, against our own loop",
        &["1 tag", "9 tags", "32 tags", "1 check", "9 checks", "32 checks"],
        rows!(row),
    );
}

pub fn checks() {
    fn row<H: Hash>() -> Vec<String> {
        let key = Key::<H>::new(SECRET);
        let cell = |(count, lengths): (usize, RangeInclusive<usize>)| -> String {
            let batch = messages(count, lengths);
            let tags: Vec<_> = key.mac_many(&batch).map(Tag::into_bytes).collect();
            let ours = Contestant::new("verify_many", |sink| {
                let verdicts = key.verify_many(black_box(&batch).iter().zip(&tags));
                verdicts.for_each(|verdict| sink.put(&[verdict.is_ok().into()]));
            });
            let tag_by_tag = Contestant::new("mac_many", |sink| {
                for (tag, received) in key.mac_many(black_box(&batch)).zip(&tags) {
                    sink.put(&[tag.verify(received.as_ref()).is_ok().into()]);
                }
            });
            race(ROUNDS, ours, vec![tag_by_tag]).to_string()
        };
        [(64, 32..=32), (256, 64..=64), (256, MIXED), (8, 64..=64), (1, 64..=64)].map(cell).into()
    }
    print_table(
        "verify_many, against mac_many with verify",
        &["64 x 32 B", "256 x 64 B", "256 of 40 to 1,500 B", "8 x 64 B", "1 x 64 B"],
        rows!(row),
    );
}

pub fn sweep() {
    fn row<H: Hash>() -> Vec<String> {
        let cell = |lengths: RangeInclusive<usize>| {
            let all = messages(70, lengths);
            let (count, outcome) = worst(2..=70, |rounds, count| {
                race(rounds, mac_many::<H>(&all[..count]), vec![H::ours(Task::Loop(&all[..count]))])
            });
            format!("**{:.2}** at {count}", outcome.ratio)
        };
        LENGTHS.map(cell).into()
    }
    // The lengths of 55, 56, 119 and 120 lie on both sides of a change in the number of blocks.
    const LENGTHS: [RangeInclusive<usize>; 10] = [
        0..=0,
        32..=32,
        55..=55,
        56..=56,
        64..=64,
        119..=119,
        120..=120,
        256..=256,
        1024..=1024,
        MIXED,
    ];
    let columns = LENGTHS.map(|lengths| match lengths.into_inner() {
        (least, most) if least == most => format!("{least} B"),
        (least, most) => format!("{least} to {most} B"),
    });
    let columns = columns.each_ref().map(String::as_str);
    print_table("The worst batch of 2 to 70, against our own loop", &columns, rows!(row));
}

pub fn threads() {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let (key, batch) = (&Key::<Sha256>::new(SECRET), &messages(1 << 15, MIXED));
    let on = |threads: usize| -> Contestant<'_> {
        Contestant::new("threads", move |sink| {
            let mut tags = vec![[0; 32]; batch.len()];
            let share = batch.len().div_ceil(threads);
            std::thread::scope(|scope| {
                for (chunk, slots) in batch.chunks(share).zip(tags.chunks_mut(share)) {
                    scope.spawn(move || {
                        key.mac_many(chunk)
                            .zip(slots)
                            .for_each(|(tag, slot)| *slot = tag.into_bytes())
                    });
                }
            });
            sink.put(tags.as_flattened());
        })
    };
    print_table(
        &format!("{cores} threads and one key, against one thread"),
        &["32,768 of 40 to 1,500 B"],
        [("SHA-256", vec![race(21, on(cores), vec![on(1)]).to_string()])],
    );
}
