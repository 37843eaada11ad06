//! Tells whether this core's other hardware thread is busy.
//!
//! On a virtual machine that thread may be someone else's. While it works, the core's
//! instruction window and ALUs are shared, and ratios move by up to a third. A median over
//! both states would depend on their mix, so a run takes one: `SIBLING=idle` (the default),
//! `busy` or `any`.

use std::hint::black_box;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{LazyLock, Once};
use std::time::{Duration, Instant};

static FASTEST_PROBE: AtomicU64 = AtomicU64::new(u64::MAX);

static WANTS_BUSY: LazyLock<Option<bool>> =
    LazyLock::new(|| match std::env::var("SIBLING").as_deref() {
        Ok("idle") | Err(_) => Some(false),
        Ok("busy") => Some(true),
        Ok("any") => None,
        Ok(other) => panic!("SIBLING is {other}, not idle, busy or any"),
    });

/// Times work that keeps every ALU full, against the best time so far.
fn is_busy() -> bool {
    let start: Instant = Instant::now();
    let mut chains: [u64; 6] = black_box([1, 2, 3, 4, 5, 6]);
    for _ in 0..black_box(if cfg!(debug_assertions) { 200 } else { 4000 }) {
        let [a, b, c, d, e, f]: [u64; 6] = chains;
        chains = [
            a.rotate_left(1) ^ f,
            b.wrapping_add(a) ^ e,
            c.rotate_left(2).wrapping_sub(b),
            (d ^ c).wrapping_add(a),
            e.wrapping_sub(d) ^ b,
            (f ^ e).wrapping_add(c),
        ];
    }
    black_box(chains);
    let time: u64 = start.elapsed().as_nanos() as u64;
    time as f64 > 1.15 * FASTEST_PROBE.fetch_min(time, Relaxed) as f64
}

/// Repeats `measure` until the sibling is as wanted before and after it, or until
/// `deadline`. Also gives which of the two it was.
pub fn when_as_wanted(deadline: Instant, mut measure: impl FnMut() -> f64) -> (f64, bool) {
    loop {
        let (before, late): (bool, bool) = (is_as_wanted(), Instant::now() > deadline);
        if before || late {
            let (time, after): (f64, bool) = (measure(), is_as_wanted());
            if after || late {
                return (time, before && after);
            }
        }
    }
}

fn is_as_wanted() -> bool {
    let Some(wants_busy) = *WANTS_BUSY else { return true };
    static CALIBRATE: Once = Once::new();
    CALIBRATE.call_once(|| {
        let start: Instant = Instant::now();
        while start.elapsed() < Duration::from_secs(2) {
            is_busy();
        }
    });
    is_busy() == wants_busy
}
