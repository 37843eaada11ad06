//! One message at a time.

use rfc2104::Hmac;

use crate::libraries::{Hash, SECRET, Task};
use crate::race::{Outcome, Row, noise, print_table, race};
use crate::{ROUNDS, rows};

const COLUMNS: [&str; 5] =
    ["keyed 32 B", "keyed 64 B", "new key 32 B", "keyed 1,212 B", "keyed 1 MiB"];

/// For each column, whether the key is new, and the message's length.
const SHAPES: [(bool, usize); 5] =
    [(false, 32), (false, 64), (true, 32), (false, 1212), (false, 1 << 20)];

fn run<H: Hash>(rounds: usize, task: Task<'_>) -> Outcome {
    race(rounds, H::ours(task), H::peers(task))
}

fn task(new_key: bool, data: &[u8]) -> Task<'_> {
    if new_key { Task::NewKey(data) } else { Task::Keyed(data) }
}

/// The compressions that must follow one another. The two pad blocks count as one.
fn chained_blocks<H: Hash>(new_key: bool, len: usize) -> f64 {
    let padded = len + 1 + H::BLOCK_SIZE / 8;
    (usize::from(new_key) + padded.div_ceil(H::BLOCK_SIZE) + 1) as f64
}

pub fn main_table() {
    /// A cell for each shape, and then the cells of the table of bounds.
    fn row<H: Hash>() -> Vec<String> {
        let outcomes =
            SHAPES.map(|(new_key, len)| run::<H>(ROUNDS, task(new_key, &noise(len))));
        let latency = outcomes[4].nanoseconds / chained_blocks::<H>(false, 1 << 20);
        let distances = outcomes.iter().zip(SHAPES).take(4).map(|(outcome, (new_key, len))| {
            format!("{:.2}", outcome.nanoseconds / (latency * chained_blocks::<H>(new_key, len)))
        });
        let ratios = outcomes.iter().map(|outcome| format!("{outcome:#}"));
        ratios.chain(distances).chain([format!("{latency:.1} ns")]).collect()
    }
    let (ratios, bounds): (Vec<Row>, Vec<Row>) = rows!(row)
        .map(|(name, mut cells)| ((name, cells.drain(..5).collect()), (name, cells)))
        .unzip();
    print_table("One message", &COLUMNS, ratios);
    print_table("Our time over the bound", &[&COLUMNS[..4], &["one block"]].concat(), bounds);
}

pub fn other_calls() {
    fn row<H: Hash>() -> Vec<String> {
        let data = noise(1212);
        let tag = Hmac::<H>::mac(SECRET, &data[..32]);
        let counter = &data[1208..];
        [
            Task::Verify(&data[..32], tag.as_bytes()),
            Task::TwoUpdates(&data[..32], counter),
            Task::TwoUpdates(&data[..172], counter),
            Task::TwoUpdates(&data, counter),
        ]
        .map(|task| format!("{:#}", run::<H>(ROUNDS, task)))
        .into()
    }
    print_table(
        "Verifying and streaming",
        &["verify 32 B", "32 B + 4 B", "172 B + 4 B", "1,212 B + 4 B"],
        rows!(row),
    );
}

pub fn sweep() {
    fn row<H: Hash>() -> Vec<String> {
        let data = noise(300);
        let worst = |new_key: bool| -> String {
            let (len, outcome) = (0..=300)
                .map(|len| (len, run::<H>(11, task(new_key, &data[..len]))))
                .min_by(|(_, a), (_, b)| a.ratio.total_cmp(&b.ratio))
                .expect("301 lengths");
            format!("{outcome:#} at {len} B")
        };
        vec![worst(false), worst(true)]
    }
    print_table("The worst length from 0 to 300 bytes", &["keyed", "new key"], rows!(row));
}
