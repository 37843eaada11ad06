//! Hiding values from the optimizer, where it would choose slower code. Nothing here is for
//! security.
//!
//! # Store-forwarding stalls
//!
//! Most of this file, and several comments elsewhere, are about one effect. A CPU keeps recent
//! stores in a queue. If a load falls within *one* of them, the CPU forwards the data at once. If
//! the load needs bytes from *several*, as a 16-byte load does after two 8-byte stores, it must
//! wait until they have all reached the cache. That happens only after every earlier instruction
//! has finished, so the stall also stops one hash computation from overlapping the next.
//!
//! The remedy is to store data in the widths in which it will be loaded. The optimizer does not
//! know of the effect, and freely splits stores and merges loads unless it is kept from doing so.

#![allow(asm_sub_register, reason = "empty assembly ignores its registers")]

use crate::config::if_simd_arch;

/// Passes variables through assembly that does nothing. The optimizer must then have each in a
/// register of `$class` at this point, and can assume nothing about its value afterwards.
macro_rules! through_empty_asm {
    ($($value:ident),+) => {
        $crate::config::if_simd_arch!("x86_64", through_empty_asm!(reg: $($value),+););
        $crate::config::if_simd_arch!("aarch64", through_empty_asm!(reg: $($value),+););
    };
    ($class:ident: $($value:expr),+) => {
        // SAFETY: the template is only a comment.
        unsafe {
            core::arch::asm!(
                concat!("/*", $(stringify!($value), " {}",)+ "*/"),
                $(inout($class) $value,)+
                options(pure, nomem, nostack, preserves_flags),
            )
        }
    };
}
pub(super) use through_empty_asm;

/// Makes the optimizer compute `value` at this point, at the price of a store. This stands in for
/// [`through_empty_asm`] on WebAssembly, which has no stable inline assembly.
#[inline(always)]
pub(super) fn force_store<T: Copy>(value: T) {
    let mut place = value;
    // SAFETY: the pointer is to a live local.
    unsafe { (&raw mut place).write_volatile(value) };
}

/// The little-endian bytes of `value`, which will be stored in one piece. The optimizer would
/// otherwise split it into halves, or on aarch64 into single bytes.
#[inline(always)]
pub(crate) fn whole_chunk(value: u128) -> [u8; 16] {
    let mut chunk = [0; 16];
    or_chunk(&mut chunk, value.to_le_bytes());
    chunk
}

/// ORs `other` into `chunk`, which is loaded and stored in one piece.
#[inline(always)]
#[allow(unreachable_code, reason = "the last line serves other targets")]
pub(crate) fn or_chunk(chunk: &mut [u8; 16], other: [u8; 16]) {
    if_simd_arch!("x86" | "x86_64", {
        use super::cast;
        // SAFETY: this code is built only for targets that have SSE2.
        let mut vector = unsafe { crate::cpu::x86::arch::_mm_or_si128(cast(*chunk), cast(other)) };
        through_empty_asm!(xmm_reg: vector);
        return *chunk = cast(vector);
    });
    if_simd_arch!("aarch64", {
        use super::cast;
        // SAFETY: this code is built only for targets that have NEON.
        let mut vector = unsafe { core::arch::aarch64::vorrq_u32(cast(*chunk), cast(other)) };
        through_empty_asm!(vreg: vector);
        return *chunk = cast(vector);
    });
    *chunk = (u128::from_ne_bytes(*chunk) | u128::from_ne_bytes(other)).to_ne_bytes();
}

/// Returns `bytes` unchanged, but with the length hidden from the optimizer.
///
/// To put a slice into a task, the optimizer would copy its pointer and length with one load. That
/// stalls if the caller has just stored them. With SHA-NI, avoiding it makes `Key::mac` on 64 bytes
/// about 4% faster, and `Hmac::mac` on 32 bytes up to 12%. Other calls gain nothing.
#[inline(always)]
#[allow(unused_mut, reason = "some targets hide nothing")]
pub(crate) fn hide_len(bytes: &[u8]) -> &[u8] {
    let mut len = bytes.len() as u64; // On x32, a `usize` would not fill the register.
    through_empty_asm!(len);
    // SAFETY: the length is unchanged.
    unsafe { bytes.get_unchecked(..len as usize) }
}

/// Returns `table` unchanged, but with its contents hidden from the optimizer. On aarch64 it then
/// loads two vectors with one instruction, where it would take two for each constant.
#[inline(always)]
#[allow(unused_mut, reason = "some targets hide nothing")]
pub(crate) fn hide_table<T>(table: &T) -> &T {
    let mut address = core::ptr::from_ref(table).expose_provenance() as u64;
    through_empty_asm!(address);
    // SAFETY: the address is unchanged.
    unsafe { &*core::ptr::with_exposed_provenance(address as usize) }
}
