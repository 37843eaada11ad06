//! The registers of x86-64, under the conventions of System V and of Windows.

#![allow(unsafe_code)]

use core::arch::asm;

use crate::cpu::{self, x86};

/// Zeroes each register by XORing it with itself, and declares that it changes. `vzeroall` would be
/// shorter, but it is slower, and it changes registers that Windows preserves.
macro_rules! zero {
    ($xor:literal, 2 operands: $($register:tt)+) => {
        asm!($(concat!($xor, " ", $register, ", ", $register),)+ $(out($register) _,)+ options(nomem, nostack))
    };
    ($xor:literal, 3 operands: $($register:tt)+) => {
        asm!($(concat!($xor, " ", $register, ", ", $register, ", ", $register),)+ $(out($register) _,)+ options(nomem, nostack))
    };
}

/// [`zero`] for those of the first 16 vector registers that a function need not preserve.
macro_rules! zero_first_vectors {
    ($($form:tt)+) => {{
        zero!($($form)+: "xmm0" "xmm1" "xmm2" "xmm3" "xmm4" "xmm5");
        #[cfg(not(any(windows, target_os = "cygwin")))]
        zero!($($form)+: "xmm6" "xmm7" "xmm8" "xmm9" "xmm10" "xmm11" "xmm12" "xmm13" "xmm14" "xmm15");
    }};
}

/// Zeroes each general and vector register that a function need not preserve.
///
/// This goes by what the CPU has, and not by the kernel that ran, since libc's `memcpy` uses the
/// registers of AVX-512 wherever they exist. Inlined, it would make its caller save its own values.
#[inline(never)]
pub(crate) fn zero_registers() {
    let found = if cfg!(rfc2104_without = "avx2") { 0 } else { cpu::detected() };
    let has_avx = cfg!(target_feature = "avx") || found & x86::AVX2 != 0;
    let has_avx512 = cfg!(target_feature = "avx512vl")
        || !cfg!(rfc2104_without = "avx512") && found & x86::AVX512 != 0;
    // SAFETY: the CPU has each instruction that runs, and each register that changes is declared.
    unsafe {
        // An instruction of AVX or AVX-512 zeroes all of a register, however little of it is named.
        if has_avx512 {
            zero_first_vectors!("vxorps", 3 operands);
            zero!("vpxord", 3 operands:
                "xmm16" "xmm17" "xmm18" "xmm19" "xmm20" "xmm21" "xmm22" "xmm23"
                "xmm24" "xmm25" "xmm26" "xmm27" "xmm28" "xmm29" "xmm30" "xmm31");
        } else if has_avx {
            zero_first_vectors!("vxorps", 3 operands);
        } else {
            zero_first_vectors!("xorps", 2 operands);
        }
        zero!("xor", 2 operands: "eax" "ecx" "edx" "r8d" "r9d" "r10d" "r11d");
        #[cfg(not(any(windows, target_os = "cygwin")))]
        zero!("xor", 2 operands: "esi" "edi");
    }
}

/// Copies 1, 4, 8 or 16 bytes through one register, and zeroes that.
#[inline(always)]
pub(crate) fn copy_piece<const N: usize>(target: &mut [u8; N], source: &[u8; N]) {
    const { assert!(matches!(N, 1 | 4 | 8 | 16)) };
    // The addresses are widened, because a pointer fills only half of a register on x32.
    let (to, from) = (&raw mut *target as u64, &raw const *source as u64);
    macro_rules! copy {
        ($class:ident: $($line:literal),+) => {
            asm!($($line,)+ out($class) _, to = in(reg) to, from = in(reg) from, options(nostack))
        };
    }
    // SAFETY: each arm reads the `N` bytes of `source`, and writes those of `target`.
    unsafe {
        match N {
            1 => {
                copy!(reg: "movzx {0:e}, byte ptr [{from}]", "mov [{to}], {0:l}", "xor {0:e}, {0:e}")
            }
            4 => copy!(reg: "mov {0:e}, [{from}]", "mov [{to}], {0:e}", "xor {0:e}, {0:e}"),
            8 => copy!(reg: "mov {0}, [{from}]", "mov [{to}], {0}", "xor {0:e}, {0:e}"),
            // On Intel CPUs, an SSE instruction among those of AVX is slow.
            _ if cfg!(target_feature = "avx") => {
                copy!(xmm_reg: "vmovups {0}, [{from}]", "vmovups [{to}], {0}", "vxorps {0}, {0}, {0}")
            }
            _ => copy!(xmm_reg: "movups {0}, [{from}]", "movups [{to}], {0}", "xorps {0}, {0}"),
        }
    }
}
