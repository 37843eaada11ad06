//! A wipe goes no further down the stack than the call did, beyond a small margin. CI runs this
//! under the sanitizers too, which move local variables off the stack.

#![cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]

#[path = "common/capture.rs"]
mod capture;

use std::hint::black_box;

use capture::depth;
use rfc2104::*;

/// These calls need up to about half of this: SHA-512 takes 64 KiB in a debug build. A wipe that
/// has lost its way goes on for 256 KiB.
const LIMIT: usize = if cfg!(debug_assertions) { 128 * 1024 } else { 16 * 1024 };

fn calls<H: BlockHash>() {
    let key = Key::<H>::new(black_box(&[7; 200]));
    let mut hmac = key.start();
    hmac.update(black_box(&[7; 300]));
    assert_eq!(hmac.tag(), key.mac(black_box(&[7; 300])));
}

const CALLS: [(&str, fn()); 3] =
    [("MD5", calls::<Md5>), ("SHA-256", calls::<Sha256>), ("SHA-512", calls::<Sha512>)];

#[test]
fn a_call_on_one_message_stays_shallow() {
    for (hash, call) in CALLS {
        let depth = depth(call);
        println!("{hash}: {depth} bytes");
        assert!(depth <= LIMIT, "{hash} wrote {depth} bytes down");
    }
}

/// An overflow aborts the whole program, and says only the name of the thread.
fn on_a_128_kib_thread(name: &str, call: fn()) {
    let thread = std::thread::Builder::new().name(format!("{name} in 128 KiB"));
    assert!(thread.stack_size(128 * 1024).spawn(call).unwrap().join().is_ok());
}

/// SafeStack keeps a second stack of the thread's size, which no paint reaches.
#[test]
fn a_call_on_one_message_fits_a_128_kib_thread() {
    for (hash, call) in CALLS {
        on_a_128_kib_thread(hash, call);
    }
}

/// Under SafeStack the arrays lie on the second stack, so only that one overflows.
#[test]
#[ignore = "a control: it must crash"]
fn control_192_kib_of_arrays_overflow_the_thread() {
    #[inline(never)]
    fn hold(kib: usize) {
        let mut array = [0u8; 1024];
        if black_box(kib) > 1 {
            hold(kib - 1);
        }
        black_box(&mut array);
    }
    on_a_128_kib_thread("the control", || hold(192));
}

#[test]
fn control_a_deep_write_is_measured() {
    #[expect(unsafe_code, reason = "a sanitizer would move an array off the stack")]
    // SAFETY: assembly without `nostack` may write below the stack pointer, and `depth` makes each
    // call through `capture`, which first maps those pages.
    let write = || unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("mov qword ptr [rsp - {}], 0", const LIMIT);
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("sub x0, sp, {}", "str xzr, [x0]", const LIMIT, out("x0") _);
    };
    assert!(depth(write) > LIMIT);
}

/// Some systems' generators run in the caller's process, and may leave the key in their frames.
#[test]
#[cfg(feature = "getrandom")]
fn generate_key_wipes_as_far_as_for_an_outside_hash() {
    let depth = depth(|| _ = black_box(&generate_key::<Md5>()));
    assert!(depth >= 8 * size_of::<Md5>() + 4 * Md5::BLOCK_SIZE + 2048, "only {depth} bytes");
}
