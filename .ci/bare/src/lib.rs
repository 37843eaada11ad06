//! A program that needs neither `std` nor libc.

#![no_std]

use rfc2104::{BlockHash, Hmac, Sha1, Sha256, Sha512};

/// Checks the first 64 bits of a tag from RFC 2202 or RFC 4231.
fn is_right<H: BlockHash>(start: u64) -> bool {
    let tag = Hmac::<H>::mac(b"Jefe", b"what do ya want for nothing?");
    tag.as_bytes().starts_with(&start.to_be_bytes())
}

/// Returns the number of wrong tags.
#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    #[cfg(feature = "control")]
    // SAFETY: assembly without `nostack` may use the stack, and the pointer is restored.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        core::arch::asm!("mov rax, rsp", "push 0", "mov rsp, rax", out("rax") _);
        #[cfg(target_arch = "aarch64")]
        core::arch::asm!("mov x9, sp", "str xzr, [sp, -16]!", "mov sp, x9", out("x9") _);
    }
    i32::from(!is_right::<Sha1>(0xeffcdf6ae5eb2fa2))
        + i32::from(!is_right::<Sha256>(0x5bdcc146bf60754e))
        + i32::from(!is_right::<Sha512>(0x164b7a7bfcf819e2))
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
