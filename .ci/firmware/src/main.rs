//! HMAC-SHA-256 on thumbv6m, as a Linux program so that `qemu-arm` can run it.
//!
//! Standard input has a 32-byte key and a 32-byte tag, then the tag in hex. Standard output
//! gets the number of checks that passed, the stack they used, and the sizes of the types.

#![no_std]
#![no_main]

use core::arch::asm;
use core::hint::black_box;

const MESSAGE: &[u8] = b"message";

#[cfg(feature = "rustcrypto")]
mod library {
    use hmac::{KeyInit, Mac};

    type Hmac = hmac::Hmac<sha2::Sha256>;
    pub const SIZES: [usize; 3] = [size_of::<Hmac>(), size_of::<Hmac>(), 32];

    pub fn checks_passed(key: &[u8], message: &[u8], tag: &[u8], _: &str) -> usize {
        let Ok(mut hmac) = Hmac::new_from_slice(key) else { return 0 };
        hmac.update(message);
        hmac.verify_slice(tag).is_ok().into()
    }
}

#[cfg(feature = "hmac-sha256")]
mod library {
    use hmac_sha256::HMAC;

    pub const SIZES: [usize; 3] = [size_of::<HMAC>(), size_of::<HMAC>(), 32];

    pub fn checks_passed(key: &[u8], message: &[u8], tag: &[u8], _: &str) -> usize {
        tag.try_into().is_ok_and(|tag| HMAC::verify(message, key, tag)).into()
    }
}

#[cfg(not(any(feature = "rustcrypto", feature = "hmac-sha256")))]
mod library {
    use core::hint::black_box;

    use rfc2104::{Hmac, Key, Sha256, Tag, pbkdf2};

    pub const SIZES: [usize; 3] =
        [size_of::<Key<Sha256>>(), size_of::<Hmac<Sha256>>(), size_of::<Tag<Sha256>>()];

    pub fn checks_passed(key: &[u8], message: &[u8], tag: &[u8], hex: &str) -> usize {
        if cfg!(feature = "streamed") {
            let mut hmac = Hmac::<Sha256>::new(key);
            hmac.update(message);
            return hmac.verify(tag).is_ok().into();
        } else if cfg!(feature = "keyed") {
            return Key::<Sha256>::new(key).verify(message, tag).is_ok().into();
        }
        let own = Hmac::<Sha256>::mac(key, message);
        if cfg!(feature = "early-exit") {
            own.as_bytes().iter().eq(black_box(tag)).into()
        } else if cfg!(feature = "all-comparisons") {
            let verdicts = [
                own.verify(tag).is_ok(),
                Key::<Sha256>::new(key).verify(message, tag).is_ok(),
                pbkdf2::verify::<Sha256>(key, message, 2, tag).is_err(),
                own.verify_hex(hex).is_ok(),
                own.truncate(248).is_ok_and(|cut| cut.verify(&tag[..31]).is_ok()),
                own == Hmac::mac(b"the right key, 32 bytes of it...", message),
            ];
            // The length comes from the key, so that the runs under other keys differ in it.
            let (hmac, len) = (Hmac::<Sha256>::new(key), usize::from(key[0] & 63));
            if cfg!(feature = "lucky-13") {
                black_box(&Hmac::<Sha256>::mac(key, &hex.as_bytes()[..len]));
            }
            black_box(&hmac.tag_with_secret_len(hex.as_bytes(), black_box(len)));
            black_box(verdicts).into_iter().map(usize::from).sum()
        } else {
            own.verify(tag).is_ok().into()
        }
    }
}

fn system_call(number: u32, first: usize, second: usize, third: usize) {
    // SAFETY: the callers pass what the call needs. r7, which holds its number, is restored.
    unsafe {
        asm!(
            "push {{r7}}", "mov r7, r3", "svc 0", "pop {{r7}}",
            inout("r0") first => _, in("r1") second, in("r2") third, in("r3") number,
        );
    }
}

/// Runs `work`, and gives its result and how far down it wrote to the stack.
fn with_stack_use(work: &dyn Fn() -> usize) -> (usize, usize) {
    const PAINT: u32 = 0xa5a5_a5a5;
    const WORDS: usize = 2048;
    let top: *mut u32;
    // SAFETY: Linux maps far more stack than this, and no signal handler shares it.
    unsafe {
        asm!("mov {}, sp", out(reg) top);
        for depth in 1..WORDS {
            top.sub(depth).write_volatile(PAINT);
        }
        let result = black_box(work)();
        let mut depth = WORDS - 1;
        while top.sub(depth).read_volatile() == PAINT {
            depth -= 1;
        }
        (result, 4 * depth)
    }
}

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    let (exit, read, write) = (1, 3, 4);
    let mut input = [0; 128];
    system_call(read, 0, input.as_mut_ptr().expose_provenance(), input.len());
    // SAFETY: the script that runs this program sends hex digits there.
    let hex = unsafe { str::from_utf8_unchecked(&input[64..]) };

    let (passed, stack) = with_stack_use(&|| {
        library::checks_passed(
            black_box(&input[..32]),
            black_box(MESSAGE),
            black_box(&input[32..64]),
            hex,
        )
    });
    let [key, hmac, tag] = library::SIZES;
    let report = [passed, stack, key, hmac, tag];
    system_call(write, 1, report.as_ptr().expose_provenance(), size_of_val(&report));
    loop {
        system_call(exit, 0, 0, 0);
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        system_call(1, 101, 0, 0);
    }
}
