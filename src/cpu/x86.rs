//! The probe for x86 and x86-64. Bit numbers are from Intel's manual, under CPUID and XGETBV.

#[cfg(target_arch = "x86")]
pub(crate) use core::arch::x86 as arch;
#[cfg(target_arch = "x86_64")]
pub(crate) use core::arch::x86_64 as arch;

use super::Features;

pub(crate) const SHA_NI: Features = 1;
pub(crate) const AVX2: Features = 2;
pub(crate) const AVX512: Features = 4;

/// CPUID is an illegal instruction inside an SGX enclave. Teaclave's SGX target has the `target_env`
/// of ordinary Linux, so only its vendor shows that it is for an enclave.
pub(super) const CAN_PROBE: bool = !cfg!(any(target_env = "sgx", target_vendor = "teaclave"));

#[inline]
#[allow(unused_unsafe, reason = "newer compilers know that CPUID is safe")]
pub(super) fn probe() -> Features {
    // SAFETY: this is built only for CPUs with SSE2, which all have CPUID, and not called in SGX.
    let leaf = |number: u32| unsafe { arch::__cpuid_count(number, 0) };

    // A CPU answers a leaf beyond its last one with the data of another leaf.
    if leaf(0).eax < 7 {
        return 0;
    }
    let (basic, extended) = (leaf(1).ecx, leaf(7).ebx);
    // Wide registers are usable only if the operating system saves them, which XCR0 tells.
    // SAFETY: XSAVE and OSXSAVE say that XGETBV exists, and that the system has turned it on.
    let saved = if has(basic, &[26, 27]) { unsafe { arch::_xgetbv(0) as u32 } } else { 0 };
    decode(basic, extended, saved)
}

/// Takes ECX of CPUID's leaf 1, EBX of its leaf 7, and XCR0.
///
/// A kernel needs every feature that its `target_feature` implies, since the compiler may use them
/// all. A hypervisor can report a newer feature and hide an older one.
#[inline]
pub(crate) fn decode(basic: u32, extended: u32, saved: u32) -> Features {
    // SSE3, SSSE3 and SSE4.1.
    let sse41 = has(basic, &[0, 9, 19]);
    // SHA.
    let sha_ni = sse41 && has(extended, &[29]);
    // SSE4.2 and AVX; BMI1, AVX2 and BMI2; the registers xmm and ymm.
    let avx2 = sse41 && has(basic, &[20, 28]) && has(extended, &[3, 5, 8]) && has(saved, &[1, 2]);
    // FMA and F16C; AVX-512 F, BW and VL; the mask and zmm registers.
    let avx512 =
        avx2 && has(basic, &[12, 29]) && has(extended, &[16, 30, 31]) && has(saved, &[5, 6, 7]);
    (u8::from(sha_ni) * SHA_NI) | (u8::from(avx2) * AVX2) | (u8::from(avx512) * AVX512)
}

#[inline]
fn has(register: u32, bits: &[u32]) -> bool {
    bits.iter().all(|bit| register >> bit & 1 == 1)
}
