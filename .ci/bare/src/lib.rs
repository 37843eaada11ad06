//! A program that needs neither `std` nor libc.

#![no_std]

use core::hint::black_box;

use rfc2104::{BlockHash, Hmac, Sha1, Sha256, Sha512};

/// Checks the first 64 bits of a tag from RFC 2202 or RFC 4231.
fn is_right<H: BlockHash>(start: u64) -> bool {
    let tag = Hmac::<H>::mac(black_box(b"Jefe"), black_box(b"what do ya want for nothing?"));
    tag.as_bytes().starts_with(&start.to_be_bytes())
}

/// Returns the number of wrong tags.
#[cfg_attr(not(feature = "second"), unsafe(no_mangle))]
#[cfg_attr(feature = "second", unsafe(export_name = "second"))]
extern "C" fn main() -> i32 {
    let mut wrong = i32::from(!is_right::<Sha256>(0x5bdcc146bf60754e));
    if cfg!(not(feature = "only-sha256")) {
        wrong += i32::from(!is_right::<Sha1>(0xeffcdf6ae5eb2fa2));
        wrong += i32::from(!is_right::<Sha512>(0x164b7a7bfcf819e2));
    }
    wrong
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
