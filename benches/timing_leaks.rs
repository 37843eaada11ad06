//! A statistical search for timing leaks in the style of dudect (Reparaz, Balasch and
//! Verbauwhede, 2017). Unlike CI's checks, it sees how long each instruction takes.
//!
//! Each call is timed on two classes of input in random order: one fixed and one random.
//! Welch's t compares the classes. Above 10 is a leak; below that, this run found none.
//! Noise makes it unfit to be a gate.

use std::hint::black_box;
use std::time::Instant;

use rfc2104::{BlockHash, Hmac, Key, Md5, Ripemd160, Sha1, Sha256, Sha512};

const SAMPLES: usize = 400_000;

/// The largest |t| over several cut-offs. Slow samples are mostly interrupts.
fn leak_score(fixed: [u8; 64], call: impl Fn(&[u8; 64])) -> f64 {
    let mut rng = fastrand::Rng::with_seed(2104);
    let classes: Vec<bool> = (0..SAMPLES).map(|_| rng.bool()).collect();
    let inputs: Vec<_> = classes
        .iter()
        .map(|&random| if random { [(); 64].map(|()| rng.u8(..)) } else { fixed })
        .collect();
    let time = |input: &[u8; 64]| -> f64 {
        let start = Instant::now();
        call(black_box(input));
        start.elapsed().as_nanos() as f64
    };
    let times: Vec<f64> = inputs.iter().map(time).collect();

    let mut sorted = times.clone();
    sorted.sort_by(f64::total_cmp);
    let t_below = |percentile: usize| -> f64 {
        let cutoff = sorted[SAMPLES * percentile / 100];
        let [(mean_a, spread_a), (mean_b, spread_b)] = [false, true].map(|class| {
            let kept =
                times.iter().zip(&classes).filter(|&(&time, &of)| of == class && time <= cutoff);
            mean_and_its_variance(&kept.map(|(&time, _)| time).collect::<Vec<f64>>())
        });
        (mean_a - mean_b).abs() / (spread_a + spread_b).sqrt()
    };
    [50, 75, 90, 99].map(t_below).into_iter().fold(0.0, f64::max)
}

fn mean_and_its_variance(samples: &[f64]) -> (f64, f64) {
    let count = samples.len() as f64;
    let mean = samples.iter().sum::<f64>() / count;
    (
        mean,
        samples.iter().map(|sample| (sample - mean).powi(2)).sum::<f64>() / (count - 1.0) / count,
    )
}

fn row<H: BlockHash>(name: &str) {
    let (key, l) = (Key::<H>::new(b"key"), H::OUTPUT_SIZE);
    let tag = key.mac(b"data");
    // Both classes are wrong, so the verdict is no difference between them.
    let mut nearly_right = [0; 64];
    nearly_right[..l].copy_from_slice(tag.as_bytes());
    nearly_right[l - 1] ^= 1;

    let scores = [
        leak_score([0; 64], |secret| _ = black_box(&Hmac::<H>::mac(secret, b"data"))),
        leak_score([0; 64], |secret| {
            _ = black_box(Key::<H>::new(secret).mac_many(["data"; 32]).count())
        }),
        leak_score(nearly_right, |received| _ = black_box(key.verify(b"data", &received[..l]))),
        leak_score(nearly_right, |received| {
            let verdicts = key.verify_many([(b"data", &received[..l]); 32]);
            verdicts.for_each(|verdict| _ = black_box(verdict));
        }),
        leak_score(nearly_right, |received| {
            black_box(
                key.mac(b"data").as_bytes().iter().zip(received).all(|(a, b)| black_box(a) == b),
            );
        }),
    ];
    println!("| {name} | {} |", scores.map(|score| format!("{score:.1}")).join(" | "));
}

fn main() {
    println!("| t | Hmac::mac | mac_many | verify | verify_many | control: early exit |");
    println!("|---|---|---|---|---|---|");
    row::<Md5>("MD5");
    row::<Sha1>("SHA-1");
    row::<Sha256>("SHA-256");
    row::<Sha512>("SHA-512");
    row::<Ripemd160>("RIPEMD-160");
}
