//! The examples free no memory that still holds a secret. This is a program of its own, since a
//! program has only one allocator.

#![expect(unsafe_code, reason = "an allocator has no safe interface")]
#![allow(dead_code, reason = "only the examples' functions that read secrets are called")]

#[cfg(feature = "std")]
#[path = "../examples/hmac_file.rs"]
mod hmac_file;
#[path = "../examples/totp.rs"]
mod totp;
#[path = "../examples/webhook.rs"]
mod webhook;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use rfc2104::Sha1;

thread_local! {
    static SECRETS: Cell<&[&[u8]]> = const { Cell::new(&[]) };
    static FOUND: Cell<usize> = const { Cell::new(0) };
}

/// Searches each block as it is freed. It leaves `realloc` to the trait, which always moves the block,
/// so a buffer that grows is searched too.
struct Searching;

#[global_allocator]
static ALLOCATOR: Searching = Searching;

// SAFETY: the system's allocator does the work.
unsafe impl GlobalAlloc for Searching {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller vouches for the layout.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the block is still allocated, and `alloc` has initialized it.
        let block = unsafe { std::slice::from_raw_parts(pointer, layout.size()) };
        let mut pieces = SECRETS.get().iter().flat_map(|secret| secret.windows(6));
        if pieces.any(|piece| block.windows(6).any(|six| six.eq_ignore_ascii_case(piece))) {
            FOUND.set(FOUND.get() + 1);
        }
        // SAFETY: the caller vouches for the block.
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// How many of the blocks that `work` frees hold six bytes in a row of one of the `secrets`.
fn freed_with<R>(secrets: &'static [&[u8]], work: impl FnOnce() -> R) -> usize {
    FOUND.set(0);
    SECRETS.set(secrets);
    black_box(&work());
    SECRETS.set(&[]);
    FOUND.get()
}

#[test]
fn totp_frees_no_secret() {
    const SECRETS: &[&[u8]] =
        &[b"OR3WK3TUPEQGE6LUMVZSA33GEBZWKZLE", b"twenty bytes of seed", b"894347"];
    for (text, is_key) in [
        ("OR3W K3TU PEQG E6LU MVZS A33G EBZW KZLE", true),
        ("OR3WK3TUPEQGE6LUMVZSA33GEBZWKZLE=", false),
        ("OR3WK3TUPEQGE6LUMVZSA33GEBZWKZLé", false),
        ("OR3WK3TUPEQG", false),
    ] {
        let read = || assert_eq!(totp::base32_key::<Sha1>(text).is_ok(), is_key);
        assert_eq!(freed_with(SECRETS, read), 0, "{text}");
    }
    let key = rfc2104::Key::<Sha1>::new(SECRETS[1]);
    assert_eq!(
        freed_with(SECRETS, || totp::check::<_, 6>(&key, "894 347", 1767225600, 0).unwrap()),
        0
    );
}

#[test]
fn webhook_frees_no_secret() {
    const SECRETS: &[&[u8]] =
        &[b"YW4gZXhhbXBsZSBzZWNyZXQgb2YgMzIgYnl0ZXMuLi4", b"an example secret of 32 bytes..."];
    for (text, is_key) in [
        ("whsec_YW4gZXhhbXBsZSBzZWNyZXQgb2YgMzIgYnl0ZXMuLi4=", true),
        ("whsec_YW4gZXhhbXBsZSBzZWNyZXQgb2YgMzIgYnl0ZXMuLi!=", false),
        ("whsec_YW4gZXhhbXBsZSBz", false),
    ] {
        let read = || assert_eq!(webhook::standard_key(text).is_ok(), is_key);
        assert_eq!(freed_with(SECRETS, read), 0, "{text}");
        assert_eq!(freed_with(SECRETS, || webhook::github_key(text).unwrap()), 0, "{text}");
    }
}

#[test]
#[cfg(feature = "std")]
fn hmac_file_frees_no_secret() {
    let read =
        |value| freed_with(&[b"a secret"], || hmac_file::read_secret(value).map(drop).unwrap());
    assert_eq!(read("a secret".into()), 0);
    #[cfg(unix)]
    assert_eq!(read(std::os::unix::ffi::OsStringExt::from_vec(b"a secret \xff".into())), 0);
}

#[test]
fn control_a_plain_buffer_is_caught_when_it_grows_and_when_it_is_dropped() {
    let grow_and_drop = || black_box(b"a secret".to_vec()).extend(black_box([0; 100]));
    assert_eq!(freed_with(&[b"a secret"], grow_and_drop), 2);
}
