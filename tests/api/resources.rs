//! No call but `generate_key` allocates, and each fits a small stack even in a debug build.

use std::fmt::Write;
use std::hint::black_box;

use crate::common::{Discard, TestedHash, for_each_hash};
use rfc2104::dynamic::Algorithm;
use rfc2104::*;

static DATA: [u8; 2000] = [7; 2000];

fn every_call<H: TestedHash>() {
    calls_with_a_built_in_hash::<H>();
    batches_of_checks::<H>();
    // In debug this wipes over 100 KiB, so it must not run below the 17 KB of values that
    // `calls_with_a_built_in_hash` holds.
    #[cfg(feature = "digest")]
    black_box(Hmac::<FromDigest<sm3::Sm3>>::mac(&DATA, &DATA));
}

fn calls_with_a_built_in_hash<H: TestedHash>() {
    let key = Key::<H>::new(&DATA);
    let tag = Hmac::<H>::mac(&DATA, &DATA);
    let mut hmac = key.start();
    DATA.chunks(300).for_each(|part| hmac.update(part));
    assert_eq!(hmac.clone().finalize_reset(&key), tag);
    assert_eq!(hmac.verify(tag.as_bytes()), key.verify(&DATA, tag.as_bytes()));
    assert_eq!(hmac.verify_reset(&key, tag.as_bytes()), Ok(()));
    write!(Discard, "{tag:x}{tag:?}{:X}", tag.truncate_weak(50).unwrap()).unwrap();
    write!(Discard, "{}{}", tag.verify_hex("0x").unwrap_err(), tag.truncate(1).unwrap_err())
        .unwrap();

    for count in [1, 2, 3, 9, 17, 70] {
        assert_eq!(key.mac_many((0..count).map(|i| &DATA[..250 - i])).count(), count);
        assert_eq!(mac_many((0..count).map(|i| (&key, &DATA[..i]))).count(), count);
    }

    let dynamic = dynamic::Key::new(H::ALGORITHM, &DATA);
    let mut hmac = dynamic.start();
    hmac.update(&DATA);
    assert_eq!(hmac.finalize_reset(&dynamic), dynamic.mac(&DATA));
    assert_eq!(hmac.verify_reset(&dynamic, tag.as_bytes()), Err(Error::Mismatch));
    write!(
        Discard,
        "{:20}{}",
        "hmac-sha1-96".parse::<Algorithm>().unwrap().untruncated(),
        "?".parse::<Algorithm>().unwrap_err()
    )
    .unwrap();

    hkdf::derive::<H>(&DATA, &DATA, &DATA, &mut [0; 200]).unwrap();
    pbkdf2::derive::<H>(&DATA, &DATA, 3, &mut [0; 140]).unwrap();
    hkdf::expand_parts::<H>(&DATA, &[&DATA, &DATA], &mut [0; 200]).unwrap();
    assert_eq!(pbkdf2::verify::<H>(&DATA, &DATA, 3, &DATA[..140]), Err(Error::Mismatch));
    assert_eq!(key.mac_parts(&[&DATA]).as_bytes(), dynamic.mac_parts(&[&DATA]).as_bytes());
    Key::<H>::import_state(key.export_state().as_ref()).unwrap();

    let (mut hmac, mut dynamic_hmac) = (key.start(), dynamic.start());
    hmac.reset(&key);
    dynamic_hmac.reset(&dynamic);
    assert_eq!(hmac.tag().as_bytes(), dynamic_hmac.tag().as_bytes());
    assert_eq!(hmac.tag_with_secret_len(&DATA[..304], 100), Ok(key.mac(&DATA[..100])));
    key.hkdf_expand(&[&DATA], &mut [0; 200])
        .and(dynamic.hkdf_expand(&[&DATA], &mut [0; 200]))
        .unwrap();
    let mut stored = [0; 140];
    key.pbkdf2(&DATA, 3, &mut stored).and(dynamic.pbkdf2_verify(&DATA, 3, &stored)).unwrap();
    dynamic.pbkdf2(&DATA, 2, &mut stored).and(key.pbkdf2_verify(&DATA, 2, &stored)).unwrap();
    #[cfg(feature = "digest")]
    ::pbkdf2::pbkdf2::<AsMac<Sha256>>(&DATA, &DATA, 2, &mut [0; 40]).unwrap();
    #[cfg(feature = "std")]
    std::io::copy(&mut &DATA[..], &mut key.start()).unwrap();
}

fn batches_of_checks<H: TestedHash>() {
    let (key, wrong) = (Key::<H>::new(b"key"), &DATA[..H::OUTPUT_SIZE]);
    for count in [1, 2, 3, 9, 17, 70] {
        let verdicts = key.verify_many((0..count).map(|i| (&DATA[..250 - i], wrong)));
        assert_eq!(verdicts.filter(Result::is_err).count(), count);
        assert_eq!(verify_many((0..count).map(|i| (&key, &DATA[..i], wrong))).count(), count);
        let triples = (0..count).map(|i| ((i % 4 != 1).then_some(&key), &DATA[..i], wrong));
        assert_eq!(verify_many(triples).count(), count);
    }
}

fn every_call_with_every_hash() {
    for_each_hash!(every_call);
}

fn allocations(work: impl FnOnce()) -> u64 {
    allocation_counter::measure(work).count_total
}

#[test]
fn only_generate_key_allocates() {
    assert_eq!(allocations(every_call_with_every_hash), 0);
    #[cfg(feature = "getrandom")]
    assert_eq!(allocations(|| _ = black_box(generate_key::<Sha256>().unwrap())), 1);
}

#[test]
fn control_an_allocation_is_counted() {
    assert_eq!(allocations(|| _ = black_box(Hmac::<Sha1>::mac(b"", b"").as_bytes().to_vec())), 1);
}

/// Runs `work` on a thread that has `kib` KiB to use. An overflow aborts the whole program, and says
/// only the name of the thread.
fn assert_fits(kib: usize, name: String, work: impl Fn() + Sync) {
    // Wine gives a thread more stack than Windows does, so a thread alone would prove too little.
    #[cfg(all(
        any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"),
        not(miri)
    ))]
    {
        let depth = crate::capture::depth(&work);
        println!("{name}: {depth} bytes");
        assert!(depth <= kib * 1024, "{name} writes {depth} bytes down");
    }
    // Windows keeps about 24 KiB for guard pages and for reporting an overflow.
    let thread_kib = kib + if cfg!(windows) { 32 } else { 0 };
    let thread = std::thread::Builder::new().name(format!("{name}, in {thread_kib} KiB"));
    let thread = thread.stack_size(thread_kib * 1024);
    std::thread::scope(|scope| thread.spawn_scoped(scope, &work).unwrap().join().unwrap());
}

#[test]
fn every_call_fits_128_kib_of_stack() {
    fn test<H: TestedHash>() {
        assert_fits(128, format!("every call, {}", H::ALGORITHM), every_call::<H>);
        #[cfg(feature = "getrandom")]
        assert_fits(128, format!("generate_key, {}", H::ALGORITHM), || {
            generate_key::<H>().unwrap();
        });
    }
    for_each_hash!(test);
}

#[test]
#[cfg(not(debug_assertions))]
fn a_batch_takes_under_32_kib_of_stack() {
    fn test<H: TestedHash>() {
        assert_fits(32, format!("mac_many, {}", H::ALGORITHM), || {
            let key = Key::<H>::new(b"key");
            for count in [3, 9, 17, 70] {
                assert_eq!(key.mac_many((0..count).map(|i| &[7; 250][i..])).count(), count);
            }
        });
        assert_fits(32, format!("verify_many, {}", H::ALGORITHM), batches_of_checks::<H>);
    }
    for_each_hash!(test);
}

const HUGE: usize = 100_000_000;

#[test]
fn text_of_100_mb_is_refused_without_allocating() {
    let tag = Hmac::<Sha256>::mac(b"", b"");
    for (unit, error) in [
        ("a", Error::HexLength { expected: 64, received: HUGE }),
        (" ", Error::HexLength { expected: 64, received: 0 }),
        ("é", Error::HexNotAscii),
    ] {
        let text = unit.repeat(HUGE / unit.len());
        let refuse = || {
            assert_eq!(tag.verify_hex(&text), Err(error));
            assert_eq!(text.parse::<Algorithm>(), Err(Error::UnknownAlgorithm));
        };
        assert_eq!(allocations(refuse), 0);
    }
}

/// Lends `check` a text of `start`, 100 MB of `filler` and a digit, of which only the ends can be read.
#[expect(unsafe_code, reason = "page protection has no safe interface")]
fn with_unreadable_middle(start: &str, filler: &str, check: impl Fn(&str)) {
    let text = start.to_owned() + &filler.repeat(HUGE) + "1";
    let middle = &text.as_bytes()[1 << 17..HUGE - (1 << 17)];
    // SAFETY: the pages belong to `text`, and the guard restores them before it is freed.
    let _guard = unsafe {
        region::protect_with_handle(middle.as_ptr(), middle.len(), region::Protection::NONE)
    }
    .unwrap();
    check(black_box(&text));
}

/// Only white space around the text is read to its end, once, by the trimming.
#[test]
fn text_of_100_mb_is_refused_from_its_ends_alone() {
    for (start, filler) in
        [("", "1"), ("0x", "1"), ("sha256=", "1"), ("hmac-sha1-", "1"), ("W9zB", "\n")]
    {
        with_unreadable_middle(start, filler, |text| {
            assert!(Hmac::<Sha512>::mac(b"", b"").verify_hex(text).is_err());
            assert_eq!(text.parse::<Algorithm>(), Err(Error::UnknownAlgorithm));
        });
    }
}

#[test]
#[ignore = "a control: it must crash"]
fn control_reads_all_of_the_text() {
    with_unreadable_middle("", "1", |text| {
        assert!(black_box(text.bytes().all(|byte| byte.is_ascii_hexdigit())))
    });
}
