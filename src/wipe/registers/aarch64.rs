//! The registers of aarch64.

#![allow(unsafe_code)]

use core::arch::asm;

/// Zeroes each general and vector register that a function need not preserve. Inlined, this would
/// make its caller save its own values.
///
/// Of v8 to v15, a function preserves only the lower halves. But it does so by loading them, which
/// zeroes the upper halves.
///
/// x18 is a scratch register in some builds. In others it belongs to the system or to a shadow call
/// stack, and no `cfg` tells which. So the assembly takes every other scratch register and asks for
/// one more. The compiler then gives it x18 if that is free, and otherwise one that it saves first.
#[inline(never)]
pub(crate) fn zero_registers() {
    macro_rules! zero {
        ([$($general:tt)+] [$($vector:tt)+]) => {
            asm!(
                "mov {}, 0",
                $(concat!("mov ", $general, ", 0"),)+
                $(concat!("movi ", $vector, ".16b, 0"),)+
                out(reg) _, $(out($general) _,)+ $(out($vector) _,)+
                options(nomem, nostack, preserves_flags),
            )
        };
    }
    // SAFETY: each register that changes is declared.
    unsafe {
        zero!(
            ["x0" "x1" "x2" "x3" "x4" "x5" "x6" "x7" "x8" "x9" "x10" "x11" "x12" "x13" "x14" "x15" "x16" "x17"]
            ["v0" "v1" "v2" "v3" "v4" "v5" "v6" "v7" "v16" "v17" "v18" "v19" "v20" "v21" "v22" "v23"
             "v24" "v25" "v26" "v27" "v28" "v29" "v30" "v31"]
        );
    }
}

/// Copies 1, 4, 8 or 16 bytes through one register, and zeroes that.
///
/// Each access is to bytes, or to lanes of bytes, which need no alignment. A wider one would fault on
/// a target with strict alignment, such as `aarch64-unknown-none`, and no `cfg` tells of that.
#[inline(always)]
pub(crate) fn copy_piece<const N: usize>(target: &mut [u8; N], source: &[u8; N]) {
    const { assert!(matches!(N, 1 | 4 | 8 | 16)) };
    // The addresses are widened, because a pointer fills only half of a register on arm64_32.
    let (to, from) = (&raw mut *target as u64, &raw const *source as u64);
    macro_rules! copy {
        ($load:literal, $store:literal, $piece:literal, $($offset:literal),+) => {
            asm!(
                $(
                    concat!($load, " ", $piece, ", [{from}", $offset, "]"),
                    concat!($store, " ", $piece, ", [{to}", $offset, "]"),
                )+
                "movi {0:v}.16b, 0",
                out(vreg) _, to = in(reg) to, from = in(reg) from, options(nostack, preserves_flags),
            )
        };
    }
    // SAFETY: each arm reads the `N` bytes of `source`, and writes those of `target`.
    unsafe {
        match N {
            1 => copy!("ldr", "str", "{0:b}", ""),
            4 => copy!("ldr", "str", "{0:b}", "", ", 1", ", 2", ", 3"),
            8 => copy!("ld1", "st1", "{{{0:v}.8b}}", ""),
            _ => copy!("ld1", "st1", "{{{0:v}.16b}}", ""),
        }
    }
}
