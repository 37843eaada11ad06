//! Random input for tests of properties. The seed is fixed, so a failure repeats.

use fastrand::Rng;

pub fn for_each_case(property: impl Fn(&mut Rng)) {
    let mut rng = Rng::with_seed(2104);
    (0..10_000).for_each(|_| property(&mut rng));
}

/// Up to `max_chars` characters of `alphabet`.
pub fn text_of(rng: &mut Rng, alphabet: &str, max_chars: usize) -> String {
    let alphabet: Vec<char> = alphabet.chars().collect();
    (0..rng.usize(..=max_chars)).map(|_| *rng.choice(&alphabet).unwrap()).collect()
}

/// Up to `max_chars` characters, with each length in UTF-8 about equally likely.
pub fn any_text(rng: &mut Rng, max_chars: usize) -> String {
    let character = |rng: &mut Rng| {
        let last = rng.choice(['\x7f', '\u{7ff}', '\u{ffff}', char::MAX]).unwrap();
        rng.char(..=last)
    };
    (0..rng.usize(..=max_chars)).map(|_| character(rng)).collect()
}
