//! Prints Markdown tables of the fastest peer's time over ours.
//!
//! Arguments name the tables and the hashes to run; with none of a kind, all run.

mod batch;
mod crates;
mod derivation;
#[cfg(feature = "ipsec-mb")]
mod ipsec_mb;
mod library;
mod openssl;
mod peers;
#[path = "../../common/mod.rs"]
mod race;
mod single;
#[cfg(test)]
mod stored_keys;

use std::ops::RangeInclusive;
use std::process::ExitCode;

use race::Outcome;

/// A debug build serves only to check that the contestants agree.
const ROUNDS: usize = if cfg!(debug_assertions) { 1 } else { 101 };
const HASHES: [&str; 5] = ["MD5", "SHA-1", "SHA-256", "SHA-512", "RIPEMD-160"];
const TABLES: [(&str, fn()); 11] = [
    ("whole", single::whole),
    ("streamed", single::streamed),
    ("secret-len", single::secret_len),
    ("sweep", single::sweep),
    ("ipsec-mb", batch::against_ipsec_mb),
    ("batch", batch::against_loops),
    ("batch-lines", batch::of_unknown_length),
    ("batch-checks", batch::checks),
    ("batch-sweep", batch::sweep),
    ("threads", batch::threads),
    ("derivation", derivation::table),
];

/// In such a build, the script `run` hides SHA-NI from the peers too.
const WITHOUT_SHA_NI: bool = cfg!(rfc2104_without = "sha-ni");

fn is_chosen(name: &str, kind: &[&str]) -> bool {
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|word| kind.contains(&word.as_str())).collect();
    chosen.is_empty() || chosen.iter().any(|word| word == name)
}

/// The size with the lowest ratio, from `outcome(rounds, size)`. The lowest of many short races
/// is mostly noise, so the worst ten are run again in full.
fn worst(
    sizes: RangeInclusive<usize>,
    outcome: impl Fn(usize, usize) -> Outcome,
) -> (usize, Outcome) {
    let by_ratio = |a: &(usize, Outcome), b: &(usize, Outcome)| a.1.ratio.total_cmp(&b.1.ratio);
    let mut rough: Vec<_> = sizes.map(|size| (size, outcome(11, size))).collect();
    rough.sort_by(by_ratio);
    let again = rough.iter().take(10).map(|&(size, _)| (size, outcome(ROUNDS, size)));
    again.min_by(by_ratio).expect("a size")
}

/// Computes `$row::<H>()` for each chosen hash, as it is asked for.
macro_rules! rows {
    ($row:ident) => {{
        let rows = [
            $row::<rfc2104::Md5>,
            $row::<rfc2104::Sha1>,
            $row::<rfc2104::Sha256>,
            $row::<rfc2104::Sha512>,
            $row::<rfc2104::Ripemd160>,
        ];
        ($crate::HASHES.into_iter().zip(rows))
            .filter(|(name, _)| $crate::is_chosen(name, &$crate::HASHES))
            .map(|(name, row)| (name, row()))
    }};
}
pub(crate) use rows;

fn main() -> ExitCode {
    let tables = TABLES.map(|(name, _)| name);
    let is_known = |word: &str| -> bool { tables.contains(&word) || HASHES.contains(&word) };
    if let Some(word) = std::env::args().skip(1).find(|word| !is_known(word)) {
        eprintln!("{word} is none of the tables {tables:?} or the hashes {HASHES:?}");
        return ExitCode::FAILURE;
    }
    for (name, print) in TABLES {
        if is_chosen(name, &tables) {
            print();
        }
    }
    ExitCode::SUCCESS
}
