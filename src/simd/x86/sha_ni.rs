//! What the SHA-1 and SHA-256 kernels for SHA-NI share.

use core::arch::asm;

use super::{ShaNi, byte_swap_order};
use crate::bytes::{array, load_up_to_15};
use crate::cpu::x86::arch::*;
use crate::simd::opaque::through_empty_asm;
use crate::simd::vector::Chunk;
use crate::simd::{cast, whole_chunk};

impl ShaNi {
    /// ORs `bytes` into `block` at `offset`, as far as they fit.
    ///
    /// The bytes are moved into place by shuffles, so the block can stay in registers. That
    /// makes `mac_parts` of 13 + 32 bytes about 10% faster than copying them.
    #[inline(always)]
    pub(crate) fn insert(self, block: &mut [u8; 64], offset: usize, bytes: &[u8]) {
        let (chunks, offset) = (block.as_chunks_mut().0, offset % 64);
        if let Some(last) = bytes.len().checked_sub(16) {
            // Each chunk takes the 16 bytes that are nearest to its place and lie within `bytes`.
            unroll!(I in 0..4 {
                let from = (16 * I).saturating_sub(offset).min(last);
                let source = *bytes[from..].first_chunk().unwrap_or(&[0; 16]);
                self.merge(&mut chunks[I], source, 64 + 16 * I - offset - from);
            });
        } else {
            let source = whole_chunk(load_up_to_15(bytes, 0));
            unroll!(I in 0..4 { self.merge(&mut chunks[I], source, 64 + 16 * I - offset) });
        }
    }

    /// ORs `source[i + shift - 64]` into each `chunk[i]`, wherever `source` has that index.
    #[inline(always)]
    fn merge(self, chunk: &mut Chunk, source: Chunk, shift: usize) {
        /// Any 16 bytes in a row are an operand for `pshufb`, to which 0x80 means zero.
        const ORDERS: [u8; 144] = {
            let (mut orders, mut i) = ([0x80; 144], 0);
            while i < 16 {
                (orders[64 + i], i) = (i as u8, i + 1);
            }
            orders
        };
        let order = cast::<Chunk, _>(array(&ORDERS[shift % 128..]));
        // SAFETY: `self` proves the features.
        *chunk = cast(unsafe { _mm_or_si128(cast(*chunk), _mm_shuffle_epi8(cast(source), order)) });
    }

    /// Reverses the bytes of each word, by a shuffle that the optimizer can merge with others.
    #[inline(always)]
    pub(crate) fn swap_bytes(self, words: [u32; 8]) -> [u32; 8] {
        let ([low, high], order) = (cast(words), byte_swap_order::<u32>());
        // SAFETY: `self` proves the features.
        cast(unsafe { [_mm_shuffle_epi8(low, order), _mm_shuffle_epi8(high, order)] })
    }
}

/// Makes the rounds of two messages alternate, as
/// [`Word::opaque_with`](crate::simd::Word::opaque_with) does.
#[inline(always)]
pub(crate) fn keep_interleaved<const N: usize>(states: &mut [[__m128i; 2]; N]) {
    if const { N == 2 } {
        through_empty_asm!(xmm_reg: states[0][0], states[N - 1][0]);
    }
}

/// Call this before a block's first SHA instruction, and again after its last.
///
/// The SHA instructions have only legacy SSE encodings. On Intel CPUs they are reported to be ten
/// times slower while the upper half of any vector register is in use. When a build enables AVX,
/// LLVM uses those halves in the code around an inlined kernel, and does not clear them for it.
///
/// So this runs `vzeroupper`, in assembly that the optimizer treats as a fence. The states and the
/// blocks pass through it, so no SHA instruction can move out from between the two calls. All other
/// registers are clobbered, so no wide value can be loaded between them for later use.
#[inline(always)]
pub(crate) fn clear_upper_halves<const N: usize>(
    states: &mut [[__m128i; 2]; N],
    blocks: &mut [[__m128i; 4]; N],
) {
    // The registers are listed, because `clobber_abi` would spill the general registers too.
    macro_rules! vzeroupper {
        ($i:expr; $($operands:tt)+) => {
            asm!(
                "vzeroupper",
                inout("xmm1") states[$i][0], inout("xmm2") states[$i][1],
                inout("xmm3") blocks[$i][0], inout("xmm4") blocks[$i][1],
                inout("xmm5") blocks[$i][2], inout("xmm6") blocks[$i][3],
                out("xmm0") _, $($operands)+
                options(nomem, nostack, preserves_flags),
            )
        };
    }
    if const { cfg!(target_feature = "avx") } {
        // SAFETY: the build requires AVX, and every register that changes is an operand.
        unsafe {
            // There are only eight registers, so each message passes through its own fence.
            #[cfg(target_arch = "x86")]
            for i in 0..N {
                vzeroupper!(i; out("xmm7") _,);
            }
            #[cfg(target_arch = "x86_64")]
            if const { N == 1 } {
                vzeroupper!(0;
                    out("xmm7") _, out("xmm8") _, out("xmm9") _,
                    out("xmm10") _, out("xmm11") _, out("xmm12") _,
                    out("xmm13") _, out("xmm14") _, out("xmm15") _,
                );
            } else {
                vzeroupper!(0;
                    inout("xmm7") states[N - 1][0], inout("xmm8") states[N - 1][1],
                    inout("xmm9") blocks[N - 1][0], inout("xmm10") blocks[N - 1][1],
                    inout("xmm11") blocks[N - 1][2], inout("xmm12") blocks[N - 1][3],
                    out("xmm13") _, out("xmm14") _, out("xmm15") _,
                );
            }
        }
    }
}
