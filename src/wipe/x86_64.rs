//! The loops that zero the stack on x86-64.

#![allow(unsafe_code)]

use core::arch::asm;
use core::mem::MaybeUninit;

use crate::cpu;

/// Zeroes `area` from the top down to `lowest`, or to within 64 bytes of its bottom. Returns the
/// address of its top.
///
/// The loops are assembly to hide them from the optimizer. It would align the array for the stores,
/// and leave padding above it. Or it would call `memset`, which takes stack of its own, and which a
/// program without libc lacks.
///
/// Call no generic function here, not even `max` or an atomic's `load`. At `opt-level` 1, `"s"` and
/// `"z"`, rustc may link to another crate's copy of it, and that call would write below the area.
#[inline]
pub(super) fn zero_from_top<const N: usize>(
    area: &mut MaybeUninit<[u64; N]>,
    lowest: usize,
) -> usize {
    // The first turn always runs. It writes 64 bytes, from up to 31 below the top.
    const { assert!(8 * N >= 64 + 31) };
    let bottom = area.as_mut_ptr() as usize;
    let top = bottom + 8 * N;
    let end = if lowest > bottom + 64 { lowest } else { bottom + 64 } as u64;
    // AVX takes half as many stores, which makes up for its start from about 256 bytes.
    if lowest < top - 256 && may_use_avx() {
        // SAFETY: the CPU has AVX. A turn writes 64 bytes, and starts further than that above the
        // bottom. `vzeroupper` changes the upper halves of 16 registers, which are declared, except
        // on Windows. There the lower halves of xmm6 to xmm15 must survive a call, so declaring them
        // would make this frame save them above the area. Their upper halves need not survive, and
        // the only caller is never inlined, and holds nothing in them.
        unsafe {
            asm!(
                "vxorps xmm0, xmm0, xmm0",
                // In both loops, the first store covers what aligning the others skips.
                "vmovups [{at} - 32], ymm0",
                "and {at}, -32",
                "2:",
                "sub {at}, 64",
                "vmovaps [{at} + 32], ymm0",
                "vmovaps [{at}], ymm0",
                "cmp {at}, {end}",
                "ja 2b",
                at = inout(reg) top as u64 => _, end = in(reg) end, out("xmm0") _, options(nostack),
            );
            #[cfg(not(any(windows, target_os = "cygwin")))]
            asm!(
                "vzeroupper",
                out("xmm0") _, out("xmm1") _, out("xmm2") _, out("xmm3") _, out("xmm4") _, out("xmm5") _,
                out("xmm6") _, out("xmm7") _, out("xmm8") _, out("xmm9") _, out("xmm10") _,
                out("xmm11") _, out("xmm12") _, out("xmm13") _, out("xmm14") _, out("xmm15") _,
                options(nostack),
            );
            #[cfg(any(windows, target_os = "cygwin"))]
            asm!(
                "vzeroupper",
                out("xmm0") _, out("xmm1") _, out("xmm2") _, out("xmm3") _, out("xmm4") _, out("xmm5") _,
                options(nostack),
            );
        }
    } else {
        // SAFETY: a turn writes 32 bytes, and starts further than that above the bottom.
        unsafe {
            asm!(
                "mov qword ptr [{at} - 8], 0",
                "and {at}, -16",
                "xorps xmm0, xmm0",
                "2:",
                "sub {at}, 32",
                "movaps [{at} + 16], xmm0",
                "movaps [{at}], xmm0",
                "cmp {at}, {end}",
                "ja 2b",
                at = inout(reg) top as u64 => _, end = in(reg) end, out("xmm0") _, options(nostack),
            );
        }
    }
    top
}

/// Zeroes the bytes just below its caller's frame, or that frame itself after a tail call. This
/// compiles to the same instructions at every optimization level, so it need not be generic.
#[inline(never)]
pub(super) fn zero_top() {
    let mut top = const { MaybeUninit::<[u64; 8]>::uninit() };
    // SAFETY: the stores fill the array.
    unsafe {
        asm!(
            "xorps xmm0, xmm0",
            "movups [{0}], xmm0",
            "movups [{0} + 16], xmm0",
            "movups [{0} + 32], xmm0",
            "movups [{0} + 48], xmm0",
            in(reg) &raw mut top as u64, out("xmm0") _, options(nostack, preserves_flags),
        );
    }
}

/// Asking the CPU would be a call, so this goes by what an earlier kernel or wipe has found.
#[inline(always)]
fn may_use_avx() -> bool {
    let (cache, mut avx2) = (&raw const cpu::CACHE as u64, cpu::x86::AVX2);
    // SAFETY: this reads the cache's one byte, as a relaxed atomic load would.
    unsafe {
        asm!("and {}, [{}]", inout(reg_byte) avx2, in(reg) cache, options(readonly, nostack))
    };
    !cfg!(rfc2104_without = "avx2") && (cfg!(target_feature = "avx") || avx2 != 0)
}
