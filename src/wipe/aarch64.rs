//! The loop that zeroes the stack on aarch64. `x86_64.rs` says why the loop is assembly, and why
//! `zero_from_top` must call no generic function.
//!
//! The stores are to lanes of 8 bytes, so they need only the alignment of the arrays' words. A store
//! of a whole register would need 16 on a target with strict alignment.

#![allow(unsafe_code)]

use core::arch::asm;
use core::mem::MaybeUninit;

/// Zeroes `area` from the top down to `lowest`, or to its bottom. Returns the address of its top.
#[inline]
pub(super) fn zero_from_top<const N: usize>(
    area: &mut MaybeUninit<[u64; N]>,
    lowest: usize,
) -> usize {
    const { assert!(N >= 16 && N.is_multiple_of(16)) };
    let bottom = area.as_mut_ptr() as usize;
    let (top, end) = (bottom + 8 * N, if lowest > bottom { lowest } else { bottom } as u64);
    // SAFETY: the area is a whole number of turns, so the loop stops at its bottom, if not before.
    unsafe {
        asm!(
            "movi v0.16b, 0", "movi v1.16b, 0", "movi v2.16b, 0", "movi v3.16b, 0",
            "2:",
            "sub {half}, {at}, 64",
            "sub {at}, {at}, 128",
            "st1 {{v0.2d, v1.2d, v2.2d, v3.2d}}, [{half}]",
            "st1 {{v0.2d, v1.2d, v2.2d, v3.2d}}, [{at}]",
            "cmp {at}, {end}",
            "b.hi 2b",
            at = inout(reg) top as u64 => _, half = out(reg) _, end = in(reg) end,
            out("v0") _, out("v1") _, out("v2") _, out("v3") _, options(nostack),
        );
    }
    top
}

/// Zeroes the bytes just below its caller's frame. A frame as large as an area starts there with a
/// saved register and a word of padding. This frame is small enough to have neither.
#[inline(never)]
pub(super) fn zero_top() {
    let mut top = const { MaybeUninit::<[u64; 8]>::uninit() };
    // SAFETY: the stores fill the array.
    unsafe {
        asm!(
            "movi v0.16b, 0", "movi v1.16b, 0", "movi v2.16b, 0", "movi v3.16b, 0",
            "st1 {{v0.2d, v1.2d, v2.2d, v3.2d}}, [{}]",
            in(reg) &raw mut top as u64,
            out("v0") _, out("v1") _, out("v2") _, out("v3") _, options(nostack, preserves_flags),
        );
    }
}
