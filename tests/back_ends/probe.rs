//! The crate's own test of what the CPU has.

use super::back_end::tokens;
use crate::config::if_simd_arch;
use crate::cpu::Features;

/// CI runs this on each CPU that it emulates.
#[test]
fn the_probe_agrees_with_std() {
    // Every aarch64 build that has tokens enables NEON, so no probe looks for it.
    for token in tokens().iter().filter(|token| token.name != "neon") {
        let check = |found: Features| {
            assert_eq!(found & token.bit != 0, (token.std_detects)(), "{}", token.name);
        };
        check(crate::cpu::detected());
        // Two inlined copies of its assembly must fit in one object.
        #[cfg(target_os = "linux")]
        if_simd_arch!("aarch64", {
            check(crate::cpu::aarch64::read_auxiliary_vector());
            check(crate::cpu::aarch64::read_auxiliary_vector());
        });
    }
}

if_simd_arch! { "x86" | "x86_64",
    /// QEMU has neither SHA-NI nor AVX-512, so this makes up a CPU's answers, each without one feature.
    #[test]
    fn an_x86_kernel_needs_each_feature_that_it_implies() {
        use crate::cpu::x86::{AVX2, AVX512, SHA_NI, decode};

        assert_eq!(decode(!0, !0, !0), SHA_NI | AVX2 | AVX512);
        for (name, bit, left) in [
            ("SSE3", 0, 0),
            ("SSSE3", 9, 0),
            ("SSE4.1", 19, 0),
            ("SSE4.2", 20, SHA_NI),
            ("AVX", 28, SHA_NI),
            ("FMA", 12, SHA_NI | AVX2),
            ("F16C", 29, SHA_NI | AVX2),
        ] {
            assert_eq!(decode(!(1 << bit), !0, !0), left, "without {name}");
        }
        assert_eq!(decode(!0, !(1 << 31), !0), SHA_NI | AVX2, "without AVX-512 VL");
    }
}
