//! Every back end that the CPU has, against the portable one, through the public calls.
//! These are unit tests because only the crate can hide an instruction set.

mod back_end;
#[path = "../common/chosen.rs"]
mod chosen;
mod probe;

use std::vec::Vec;

use crate::hash::WINDOW;
use crate::*;
use back_end::BackEnd;

/// A test that is generic over the hash, and returns the back ends that it ran. A generic function
/// cannot be passed as a value, so it is wrapped in a type.
trait Test {
    fn run<H: BuiltInHash>() -> BackEnd;
}

macro_rules! define_on_every_hash {
    ($($Hash:ident, $ALGORITHM:ident, $name:literal;)+) => {
        /// Checks that between them the hashes ran every back end.
        fn on_every_hash<T: Test>() {
            let mut exercised = BackEnd::PORTABLE;
            $(if const { chosen::is_chosen::<$Hash>() } {
                exercised = exercised.union(T::run::<$Hash>());
            })+
            exercised.assert_complete();
        }
    };
}
dynamic::with_hashes!(define_on_every_hash);

macro_rules! on_every_hash {
    ($test:ident) => {
        struct This;
        impl Test for This {
            fn run<H: BuiltInHash>() -> BackEnd {
                $test::<H>()
            }
        }
        on_every_hash::<This>();
    };
}

fn seeded_bytes(seed: u64, len: usize) -> Vec<u8> {
    let mut bytes = std::vec![0; len];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// Checks that `compute` gives on each back end what it gives on the portable one.
fn agree<T: PartialEq>(compute: impl Fn() -> Vec<T>) -> BackEnd {
    let mut expected = Vec::new();
    BackEnd::each(|back_end| {
        let got = compute();
        if back_end == BackEnd::PORTABLE {
            expected = got;
            return;
        }
        assert_eq!(got.len(), expected.len());
        let wrong = got.iter().zip(&expected).position(|(got, expected)| got != expected);
        assert_eq!(wrong, None, "first wrong result on {back_end:?}");
    })
}

/// Every call that takes a message, for each of `messages`.
fn all_calls<H: BuiltInHash>(messages: &[&[u8]]) -> Vec<H::Output> {
    let key = Key::<H>::new(b"key");
    let mut results: Vec<H::Output> = key.mac_many(messages).map(Tag::into_bytes).collect();
    for message in messages {
        let mut hmac = key.start();
        message.chunks(message.len() * 2 / 3 + 1).for_each(|part| hmac.update(part));
        results.extend([
            H::digest(message),
            key.mac(message).into_bytes(),
            hmac.finalize().into_bytes(),
            key.mac_parts(&<[_; 2]>::from(message.split_at(message.len() / 3))).into_bytes(),
            key.start().tag_with_secret_len(message, message.len() * 3 / 4).unwrap().into_bytes(),
            Hmac::<H>::mac(message, b"the message as a key").into_bytes(),
        ]);
    }
    results
}

#[test]
fn back_ends_agree_at_every_length() {
    fn test<H: BuiltInHash>() -> BackEnd {
        let data = seeded_bytes(1, 8 * H::BLOCK_SIZE + 2);
        let messages: Vec<&[u8]> =
            (0..=4 * H::BLOCK_SIZE + 1).map(|len| &data[len..][..len]).collect();
        agree(|| all_calls::<H>(&messages))
    }
    on_every_hash!(test);
}

/// Each message is at the end of its own allocation, so AddressSanitizer sees any read past it.
#[test]
fn back_ends_agree_at_every_alignment() {
    fn test<H: BuiltInHash>() -> BackEnd {
        let buffers: Vec<(usize, Vec<u8>)> = (0..64)
            .flat_map(|offset| {
                [2 * H::BLOCK_SIZE, offset].map(|len| (offset, seeded_bytes(2, offset + len)))
            })
            .collect();
        let messages: Vec<&[u8]> =
            buffers.iter().map(|(offset, buffer)| &buffer[*offset..]).collect();
        agree(|| all_calls::<H>(&messages))
    }
    on_every_hash!(test);
}

/// A page of seeded bytes between two unreadable ones.
struct Guarded(region::Allocation);

#[expect(unsafe_code, reason = "page protection has no safe interface")]
impl Guarded {
    fn new() -> Self {
        let size = region::page::size();
        // Windows only reserves pages that are allocated as unreadable, and cannot protect them
        // later.
        let mut pages = region::alloc(3 * size, region::Protection::READ_WRITE).unwrap();
        // SAFETY: the three pages lie within the allocation, and nothing else refers to them.
        unsafe {
            let first = pages.as_mut_ptr::<u8>();
            first.add(size).copy_from(seeded_bytes(3, size).as_ptr(), size);
            for guard in [first, first.add(2 * size)] {
                region::protect(guard, size, region::Protection::NONE).unwrap();
            }
        }
        Self(pages)
    }

    fn page(&self) -> &[u8] {
        let size = region::page::size();
        // SAFETY: `new` made the middle page readable, and filled it.
        unsafe { core::slice::from_raw_parts(self.0.as_ptr::<u8>().add(size), size) }
    }

    fn tail(&self, len: usize) -> &[u8] {
        &self.page()[self.page().len() - len..]
    }
}

#[test]
fn no_kernel_reads_outside_a_message() {
    fn test<H: BuiltInHash>() -> BackEnd {
        let guarded = Guarded::new();
        let messages: Vec<&[u8]> = (0..=2 * H::BLOCK_SIZE + 1)
            .flat_map(|len| [guarded.tail(len), &guarded.page()[..len]])
            .collect();
        agree(|| all_calls::<H>(&messages))
    }
    on_every_hash!(test);
}

#[test]
fn every_batch_size_gives_the_results_of_single_calls() {
    fn test<H: BuiltInHash>() -> BackEnd {
        let mut rng = fastrand::Rng::with_seed(4);
        let data = seeded_bytes(5, 4096);
        let keys: Vec<Key<H>> = (0..7).map(|seed| Key::new(&seeded_bytes(seed, 32))).collect();
        let pool: Vec<_> = (0..4 * WINDOW)
            .map(|i| {
                let blocks = if i % 37 == 0 { 20 } else { 3 };
                let len = rng.usize(..blocks * H::BLOCK_SIZE);
                (&keys[rng.usize(..keys.len())], &data[rng.usize(..1024)..][..len])
            })
            .collect();
        let singles: Vec<_> =
            BackEnd::PORTABLE.run(|| pool.iter().map(|(key, m)| key.mac(m)).collect());

        BackEnd::each(|back_end| {
            for size in 0..=2 * WINDOW + 5 {
                let start = rng.usize(..=pool.len() - size);
                let mut pairs = pool[start..][..size].iter().copied();
                // A source that hides its length goes through the batch code even when it is short.
                let tags: Vec<Tag<H>> = match rng.bool() {
                    true => mac_many(pairs).collect(),
                    false => mac_many(core::iter::from_fn(|| pairs.next())).collect(),
                };
                assert!(tags == singles[start..][..size], "{size} messages on {back_end:?}");

                // Every third message is given the tag of the next.
                let is_right = |i: usize| !i.is_multiple_of(3);
                let tag =
                    |i: usize| singles[(i + usize::from(!is_right(i))) % pool.len()].as_bytes();
                let chosen = start..start + size;
                let verdicts = verify_many(chosen.clone().map(|i| (pool[i].0, pool[i].1, tag(i))));
                let accepted = verdicts.map(|verdict| verdict.is_ok());
                assert!(accepted.eq(chosen.map(is_right)), "{size} checks on {back_end:?}");
            }
        })
    }
    on_every_hash!(test);
}

#[test]
fn back_ends_agree_on_pbkdf2() {
    fn test<H: BuiltInHash>() -> BackEnd {
        agree(|| {
            let mut out = std::vec![0; 3 * H::OUTPUT_SIZE];
            pbkdf2::derive::<H>(b"password", b"salt", 5, &mut out).unwrap();
            // `on_every_hash` demands that every back end ran, and the vectors run only in a batch.
            out.extend(Key::<H>::new(&out).mac_many([&out; WINDOW]).last().unwrap().as_bytes());
            out
        })
    }
    on_every_hash!(test);
}

/// Gives the lanes a block whose last byte lies outside `short`.
#[expect(unsafe_code, reason = "the controls need a fault")]
fn read_one_byte_past(short: &[u8]) {
    assert_eq!(short.len(), 63);
    // SAFETY: none. This is the fault that the controls below must be stopped for.
    let block = unsafe { core::slice::from_raw_parts(short.as_ptr(), 64) };
    core::hint::black_box(Key::<Md5>::new(b"key").mac_many([block; 8]).last());
}

#[test]
#[ignore = "a control: it must crash"]
fn control_reads_into_the_guard_page() {
    read_one_byte_past(Guarded::new().tail(63));
}

#[test]
#[ignore = "a control: AddressSanitizer must stop it"]
fn control_reads_past_an_allocation() {
    read_one_byte_past(core::hint::black_box(&std::vec![0; 63]));
}
