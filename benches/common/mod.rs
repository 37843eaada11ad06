//! Times several contestants against each other on a noisy machine.
//!
//! Criterion and its kin time one function after another, so a change in the machine's
//! speed shows as a difference between them. Here the contestants take turns in short
//! slices, and each ratio comes from slices of the same round. No round is left out.

use std::hint::black_box;
use std::time::{Duration, Instant};

const SLICE: Duration = Duration::from_micros(250);

/// Receives what a contestant computed.
pub struct Sink(Option<Vec<u8>>);

impl Sink {
    #[inline(always)]
    pub fn put(&mut self, bytes: &[u8]) {
        black_box(bytes.as_ptr());
        if let Some(kept) = &mut self.0 {
            kept.extend_from_slice(bytes);
        }
    }
}

pub struct Contestant<'a> {
    pub name: &'static str,
    result: Vec<u8>,
    repeat: Box<dyn FnMut(u32) + 'a>,
}

impl<'a> Contestant<'a> {
    pub fn new(name: &'static str, mut work: impl FnMut(&mut Sink) + 'a) -> Self {
        let mut sink = Sink(Some(Vec::new()));
        work(&mut sink);
        let repeat = move |times: u32| (0..times).for_each(|_| work(&mut Sink(None)));
        Self { name, result: sink.0.unwrap_or_default(), repeat: Box::new(repeat) }
    }

    pub fn run(&mut self, times: u32) {
        (self.repeat)(times);
    }

    fn nanoseconds(&mut self, times: u32) -> f64 {
        let start = Instant::now();
        self.run(times);
        start.elapsed().as_secs_f64() * 1e9 / f64::from(times)
    }

    fn calls_in_a_slice(&mut self) -> u32 {
        self.nanoseconds(1);
        let rough = SLICE.as_nanos() as f64 / self.nanoseconds(1);
        (SLICE.as_nanos() as f64 / self.nanoseconds(rough as u32 + 1)) as u32 + 1
    }
}

pub struct Outcome {
    /// Our median time for one call.
    pub nanoseconds: f64,
    pub fastest_peer: &'static str,
    /// The median of that peer's time over ours.
    pub ratio: f64,
}

/// Panics unless every peer computes what `ours` does.
pub fn race<'a>(rounds: usize, ours: Contestant<'a>, peers: Vec<Contestant<'a>>) -> Outcome {
    assert!(!ours.result.is_empty());
    for peer in &peers {
        assert!(peer.result == ours.result, "{} disagrees with {}", peer.name, ours.name);
    }
    let mut all: Vec<Contestant<'a>> = [ours].into_iter().chain(peers).collect();
    let calls: Vec<u32> = all.iter_mut().map(Contestant::calls_in_a_slice).collect();
    let mut times = vec![Vec::new(); all.len()];
    for round in 0..rounds {
        for turn in 0..all.len() {
            let who = (round + turn) % all.len();
            times[who].push(deeper(round * 37 % 128, &mut || all[who].nanoseconds(calls[who])));
        }
    }
    let ratio_of = |who: usize| -> f64 {
        median(times[who].iter().zip(&times[0]).map(|(peer, ours)| peer / ours))
    };
    let fastest =
        (1..all.len()).min_by(|&a, &b| ratio_of(a).total_cmp(&ratio_of(b))).expect("a peer");
    Outcome {
        nanoseconds: median(times[0].iter().copied()),
        fastest_peer: all[fastest].name,
        ratio: ratio_of(fastest),
    }
}

/// Runs `work` so many frames further down the stack. Where a frame falls within a page
/// can change a short call's time, and no one depth is the fair one.
#[inline(never)]
fn deeper(frames: usize, work: &mut dyn FnMut() -> f64) -> f64 {
    let padding = [0u8; 32];
    let result = if frames == 0 { work() } else { deeper(frames - 1, work) };
    black_box(&padding);
    result
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Seeded bytes that do not repeat.
pub fn seeded_bytes(len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(2104).fill(&mut bytes);
    bytes
}

/// A row's name, and its cells.
pub type Row = (&'static str, Vec<String>);

pub fn print_table(title: &str, columns: &[&str], rows: impl IntoIterator<Item = Row>) {
    println!(
        "\n### {title}\n\n| | {} |\n|---|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
    for (name, cells) in rows {
        println!("| {name} | {} |", cells.join(" | "));
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (time, unit) = match self.nanoseconds {
            ..1e4 => (self.nanoseconds, "ns"),
            ..1e7 => (self.nanoseconds / 1e3, "µs"),
            _ => (self.nanoseconds / 1e6, "ms"),
        };
        write!(f, "**{:.2}** ({time:.0} {unit}", self.ratio)?;
        if f.alternate() {
            write!(f, ", {}", self.fastest_peer)?;
        }
        f.write_str(")")
    }
}
