//! Values that are hidden from the optimizer, where it would choose slower code.

use crate::config::if_simd_arch;

/// Passes variables through assembly that does nothing, in registers of `$class`.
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

/// Makes a value exist at this point, for the price of a store. WebAssembly has no stable assembly.
#[inline(always)]
pub(super) fn force_store<T: Copy>(value: T) {
    let mut place = value;
    // SAFETY: the pointer is to a live local.
    unsafe { (&raw mut place).write_volatile(value) };
}

/// Sixteen little-endian bytes that will be stored in one piece. A wide load that spans two
/// recent stores stalls until they retire.
#[inline(always)]
#[allow(unreachable_code, reason = "the last line serves other targets")]
pub(crate) fn whole_chunk(value: u128) -> [u8; 16] {
    if_simd_arch!("x86_64", {
        let mut vector: core::arch::x86_64::__m128i = super::cast(value);
        through_empty_asm!(xmm_reg: vector);
        return super::cast(vector);
    });
    value.to_le_bytes()
}

/// ORs `other` into `chunk`, with one load and one store. The optimizer might use two of each.
#[inline(always)]
#[allow(unreachable_code, reason = "the last line serves other targets")]
pub(crate) fn or_chunk(chunk: &mut [u8; 16], other: [u8; 16]) {
    if_simd_arch!("x86_64", {
        // SAFETY: this code is built only for targets that have SSE2.
        let mut vector =
            unsafe { core::arch::x86_64::_mm_or_si128(super::cast(*chunk), super::cast(other)) };
        through_empty_asm!(xmm_reg: vector);
        return *chunk = super::cast(vector);
    });
    *chunk = (u128::from_ne_bytes(*chunk) | u128::from_ne_bytes(other)).to_ne_bytes();
}

/// `items`, with its length hidden. The optimizer would otherwise store a slice by copying
/// both halves at once, a load that stalls if they were just written.
#[inline(always)]
#[allow(unused_mut, reason = "some targets hide nothing")]
pub(crate) fn hide_len<T>(items: &[T]) -> &[T] {
    let mut len = items.len() as u64; // On x32, a `usize` would not fill the register.
    through_empty_asm!(len);
    // SAFETY: the length is unchanged.
    unsafe { items.get_unchecked(..len as usize) }
}
