//! Prints a Markdown table of an earlier commit's time over the working tree's.

#[path = "../../common/mod.rs"]
mod race;

mod before {
    use before as library;
    include!("calls.rs");
}

mod now {
    use now as library;
    include!("calls.rs");
}

const ROUNDS: usize = 101;

fn main() {
    let mut rows: Vec<race::Row> = Vec::new();
    for (now, before) in now::HASHES.iter().zip(before::HASHES) {
        for (i, (now, before)) in now().into_iter().zip(before()).enumerate() {
            if i == rows.len() {
                rows.push((now.name, Vec::new()));
            }
            rows[i].1.push(format!("{:.2}", race::race(ROUNDS, now, vec![before]).ratio));
        }
    }
    let hashes = ["MD5", "SHA-1", "SHA-256", "SHA-512", "RIPEMD-160"];
    race::print_table("The earlier commit's time over ours", &hashes, rows);
}
