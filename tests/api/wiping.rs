//! What a value's storage holds after it is dropped.
//!
//! The search for secrets runs before the drop too, where it must find them.

#![expect(unsafe_code, reason = "dropped storage can only be read through a raw pointer")]

use std::hint::black_box;
use std::mem::{ManuallyDrop, MaybeUninit};

use crate::common::{Outside, TestedHash, for_each_hash, seeded_bytes};
use rfc2104::*;

/// The storage of `value` after `use_it`, and after it is then dropped.
fn before_and_after_drop<T>(value: T, use_it: impl FnOnce(&mut T)) -> [Vec<u8>; 2] {
    let mut slot = Box::new(MaybeUninit::<T>::zeroed());
    use_it(slot.write(value));
    let place = slot.as_mut_ptr();
    let read_byte = |i: usize| {
        // SAFETY: the byte lies within the slot. A volatile read through a pointer that the
        // optimizer has lost track of gives whatever memory holds, padding too.
        unsafe { black_box(place.cast::<u8>()).add(i).read_volatile() }
    };
    let read = || (0..size_of::<T>()).map(read_byte).collect();
    let before = read();
    // SAFETY: the slot holds a value, which is not used again.
    unsafe { place.drop_in_place() };
    [before, read()]
}

/// Every 4-byte piece of `secrets`, as bytes and as swapped words.
fn count_pieces(storage: &[u8], secrets: &[u8]) -> usize {
    let is_piece = |window: &[u8]| {
        secrets.chunks(4).any(|piece| piece == window || piece.iter().rev().eq(window))
    };
    storage.windows(4).filter(|window| is_piece(window)).count()
}

/// The chaining value after `data`, which is the first field of each built-in hash.
fn state_after<H: BlockHash>(data: &[u8]) -> Vec<u8> {
    let [storage, _] = before_and_after_drop(H::init(), |hash| hash.update(data));
    storage[..H::OUTPUT_SIZE].to_vec()
}

/// A key, some input, and all that must not outlive a value made from them.
fn material<H: TestedHash>() -> (Vec<u8>, Vec<u8>, Vec<u8>) {
    let (key, input) = (seeded_bytes(1, H::BLOCK_SIZE), seeded_bytes(2, 40));
    let secrets = secrets_of::<H>(&key, &input);
    (key, input, secrets)
}

/// Both keyed states, the input and its tag.
fn secrets_of<H: TestedHash>(key: &[u8], input: &[u8]) -> Vec<u8> {
    let keyed = |pad: u8| state_after::<H>(&key.iter().map(|byte| byte ^ pad).collect::<Vec<_>>());
    let tag = Hmac::<H>::mac(key, input);
    [&keyed(0x36), &keyed(0x5c), input, tag.as_bytes()].concat()
}

/// Returns how many pieces of `secrets` survive the drop, once it has found them before it.
#[track_caller]
fn survivors<T>(value: T, use_it: impl FnOnce(&mut T), secrets: &[u8]) -> usize {
    let [before, after] = before_and_after_drop(value, use_it);
    assert!(count_pieces(&before, secrets) >= 2, "the search cannot see the live secrets");
    count_pieces(&after, secrets)
}

#[test]
fn dropped_values_hold_no_keyed_state_input_or_tag() {
    fn test<H: TestedHash>() {
        let (secret, input, secrets) = material::<H>();
        let (key, dynamic) = (Key::<H>::new(&secret), dynamic::Key::new(H::ALGORITHM, &secret));
        let inner_pad: Vec<u8> = secret.iter().map(|byte| byte ^ 0x36).collect();

        assert_eq!(
            survivors(H::init(), |hash| hash.update(&[&inner_pad[..], &input].concat()), &secrets),
            0
        );
        assert_eq!(survivors(key.clone(), |_| (), &secrets), 0);
        assert_eq!(survivors(key.start(), |hmac| hmac.update(&input), &secrets), 0);
        let [after_reset, _] = before_and_after_drop(key.start(), |hmac| {
            hmac.update(&input);
            hmac.reset(&Key::new(b"another key"));
        });
        assert_eq!(count_pieces(&after_reset, &secrets), 0);
        let [after_reset, _] = before_and_after_drop(dynamic.start(), |hmac| {
            hmac.update(&input);
            hmac.reset(&dynamic::Key::new(dynamic::Algorithm::MD5, b"another key"));
        });
        assert_eq!(count_pieces(&after_reset, &secrets), 0);
        assert_eq!(survivors(dynamic.clone(), |_| (), &secrets), 0);
        assert_eq!(survivors(dynamic.start(), |hmac| hmac.update(&input), &secrets), 0);
        assert_eq!(survivors(key.mac(&input), |_| (), &secrets), 0);
        assert_eq!(survivors(key.mac(&input).truncate_weak(96).unwrap(), |_| (), &secrets), 0);
        assert_eq!(survivors(dynamic.mac(&input), |_| (), &secrets), 0);
    }
    for_each_hash!(test);
}

/// A key and some input that no other hash or `case` has.
///
/// A batch's unused room holds whatever lay on the stack, which can be a secret that a test has moved.
/// So a test of a batch takes these, and calls [`secrets_of`] only after the batch is dropped.
fn unique_key_and_input<H: TestedHash>(case: &str) -> (Vec<u8>, Vec<u8>) {
    let name = Md5::digest(format!("{} {case}", H::ALGORITHM).as_bytes());
    let seed = u128::from_le_bytes(name) as u64;
    (seeded_bytes(seed, H::BLOCK_SIZE), seeded_bytes(!seed, 40))
}

#[test]
fn a_half_used_batch_holds_no_tag() {
    fn test<H: TestedHash>() {
        for count in [3, 8, 9, 66, 200] {
            let (secret, input) = unique_key_and_input::<H>(&format!("{count} tags"));
            let key = Key::<H>::new(&secret);
            let batch = key.mac_many(std::iter::repeat_n(&input, count));
            let [before, after] = before_and_after_drop(batch, |tags| _ = tags.nth(count / 2));
            let secrets = secrets_of::<H>(&secret, &input);
            assert_eq!(count_pieces(&after, &secrets), 0);
            // Where no batch helps, no tag waits.
            let tags_wait = H::rfc2104_batch_helps(count.min(64), input.len());
            assert!(!tags_wait || count_pieces(&before, &secrets) >= 2, "the search sees no tag");
        }
    }
    for_each_hash!(test);
}

#[test]
fn a_batch_of_checks_never_holds_a_tag() {
    fn test<H: TestedHash>() {
        for count in [3, 8, 9, 66, 200] {
            let (secret, input) = unique_key_and_input::<H>(&format!("{count} checks"));
            let (key, wrong) = (Key::<H>::new(&secret), vec![0; H::OUTPUT_SIZE]);
            let batch = key.verify_many(std::iter::repeat_n((&input, &wrong), count));
            let storage = before_and_after_drop(batch, |verdicts| {
                assert_eq!(verdicts.nth(count / 2), Some(Err(Error::Mismatch)));
            });
            assert_eq!(count_pieces(&storage.concat(), &secrets_of::<H>(&secret, &input)), 0);
        }
    }
    for_each_hash!(test);
}

/// An outside hash that does nothing to wipe itself.
#[derive(Clone)]
struct Careless(ManuallyDrop<Sha256>);

impl BlockHash for Careless {
    type Block = [u8; 64];
    type Output = [u8; 32];

    fn init() -> Self {
        Self(ManuallyDrop::new(Sha256::init()))
    }
    fn update(&mut self, data: &[u8]) {
        self.0.update(data);
    }
    fn finalize(self) -> [u8; 32] {
        ManuallyDrop::into_inner(self.0).finalize()
    }
}

#[test]
fn an_outside_hashs_states_are_reset() {
    let (secret, input, secrets) = material::<Sha256>();
    assert_eq!(survivors(Key::<Careless>::new(&secret), |_| (), &secrets), 0);
    assert_eq!(survivors(Hmac::<Careless>::new(&secret), |hmac| hmac.update(&input), &secrets), 0);
}

/// RustCrypto's buffers start uninitialized, so assigning a new hash need not overwrite them.
#[test]
fn an_outside_hashs_uninitialized_buffer_is_zeroed() {
    let input = seeded_bytes(2, 40);
    let hmac = Hmac::<Outside<sm3::Sm3, 64, 32>>::new(b"key");
    assert_eq!(survivors(hmac, |hmac| hmac.update(&input), &input), 0);
}

#[test]
#[cfg(feature = "digest")]
fn as_mac_is_wiped() {
    use hmac::{KeyInit, Mac};
    let (secret, input, secrets) = material::<Sha256>();
    let mac = AsMac::<Sha256>::new_from_slice(&secret).unwrap();
    assert_eq!(survivors(mac, |mac| mac.update(&input), &secrets), 0);
}

#[test]
fn control_a_key_whose_drop_is_skipped_is_caught() {
    let (secret, _, secrets) = material::<Sha256>();
    assert_ne!(survivors(ManuallyDrop::new(Key::<Sha256>::new(&secret)), |_| (), &secrets), 0);
}
