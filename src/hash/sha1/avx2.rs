//! SHA-1 with the message schedule in AVX2.

#![allow(unsafe_code)]

use core::arch::asm;

use super::{K, Rounds};
use crate::hash::merkle_damgard::avx2::Avx2Schedule;
use crate::simd::x86::{Avx2, Ymm};
use crate::simd::{Isa, Register, ScheduleVector, Word, unroll};

impl Avx2Schedule for Rounds {
    #[inline(always)]
    unsafe fn first_block(
        target: impl Isa,
        isa: Avx2,
        state: &mut [u32; 8],
        mut w: [Ymm<u32>; 8],
        rows: *mut Ymm<u32>,
    ) {
        let mut working = [state[0], state[1], state[2], state[3], state[4]];
        // SAFETY: the caller vouches for the room, and each row is filled before it is read.
        unsafe {
            unroll!(I in 0..4 { rows.add(I).write(w[I].add_constant(K[0])) });
            unroll!(ROUND in 0..4 {
                unroll!(I in 0..5 {
                    const AHEAD: usize = 5 * ROUND + I + 4;
                    target.outline_in_debug(#[inline(always)] || {
                        if AHEAD < 20 {
                            w[AHEAD % 8] = next_four::<AHEAD>(isa, &w);
                            // The `% 4` is only for the compiler: see `unroll!`.
                            rows.add(AHEAD).write(w[AHEAD % 8].add_constant(K[AHEAD / 5 % 4]));
                        }
                        four_steps::<ROUND>(&mut working, rows.add(5 * ROUND + I).cast());
                    });
                });
            });
        }
        unroll!(I in 0..5 { state[I] = state[I].add(working[I]).opaque() });
    }

    #[inline(always)]
    unsafe fn second_block(_: Avx2, state: &mut [u32; 8], rows: *const Ymm<u32>) {
        let mut working = [state[0], state[1], state[2], state[3], state[4]];
        unroll!(ROUND in 0..4 {
            // SAFETY: the caller vouches for the rows.
            unroll!(I in 0..5 { unsafe { four_steps::<ROUND>(&mut working, rows.add(5 * ROUND + I).cast::<u32>().add(4)) } });
        });
        unroll!(I in 0..5 { state[I] = state[I].add(working[I]).opaque() });
    }
}

/// Words `4 * I` to `4 * I + 3` of the schedule. `w` holds the last 32.
#[inline(always)]
fn next_four<const I: usize>(isa: Avx2, w: &[Ymm<u32>; 8]) -> Ymm<u32> {
    let (w4, w8) = (w[const { (I + 7) % 8 }], w[const { (I + 6) % 8 }]);
    let (w12, w16) = (w[const { (I + 5) % 8 }], w[const { (I + 4) % 8 }]);
    if const { I >= 8 } {
        // Applying the recurrence to itself doubles each distance. The nearest word that is needed
        // is then six places back, so these four do not depend on each other.
        let (w28, w32) = (w[const { (I + 1) % 8 }], w[const { I % 8 }]);
        return w32.xor(w28).xor(w16).xor(w8.shift_in::<8>(w4)).rotate_right(32 - 2);
    }
    // The fourth word depends on the first. It is computed without that term, which is then added.
    let zero = Ymm::zero(isa);
    let mixed = w16.xor(w16.shift_in::<8>(w12)).xor(w8).xor(w4.shift_in::<4>(zero));
    mixed.rotate_right(32 - 1).xor(zero.shift_in::<4>(mixed).rotate_right(32 - 2))
}

/// # Safety
/// The CPU must have [`Avx2`], and `scheduled` must point to four words.
#[inline(always)]
unsafe fn four_steps<const ROUND: usize>(working: &mut [u32; 5], scheduled: *const u32) {
    // SAFETY: the caller vouches for both. The read is volatile because the optimizer would
    // otherwise extract each word from the vector that was stored, which is slower.
    unroll!(I in 0..4 { unsafe { step::<ROUND>(working, scheduled.add(I).read_volatile()) } });
}

/// [`super::step`] again, in assembly. It rotates `b` first, and can then compute the round's
/// function in `b`'s register. The compiler would copy a register in each step instead.
///
/// # Safety
/// The CPU must have [`Avx2`], which brings `rorx` and `andn`.
#[inline(always)]
unsafe fn step<const ROUND: usize>(working: &mut [u32; 5], scheduled: u32) {
    let [a, b, c, d, e] = *working;
    let mut sum = e.add(scheduled);
    let rotated_b: u32;
    macro_rules! step_with {
        ($($function:literal),+; $($half:ident)?) => {
            asm!(
                "rorx {rotated_a:e}, {a:e}, 32 - 5",
                "rorx {rotated_b:e}, {b:e}, 32 - 30",
                $($function,)+
                "add {sum:e}, {b:e}",
                "add {sum:e}, {rotated_a:e}",
                a = in(reg) a, b = inout(reg) b => _, c = in(reg) c, d = in(reg) d,
                sum = inout(reg) sum, rotated_a = out(reg) _, rotated_b = out(reg) rotated_b,
                $($half = out(reg) _,)?
                // Without `pure` the steps keep their order, which is 5% faster.
                options(nomem, nostack),
            )
        };
    }
    // SAFETY: the caller vouches for the instructions, which use only their operands.
    unsafe {
        // The choice and the majority are each the sum of two halves that share no bit.
        match ROUND {
            0 => {
                step_with!("andn {half:e}, {b:e}, {d:e}", "and {b:e}, {c:e}", "add {sum:e}, {half:e}"; half)
            }
            2 => {
                step_with!("xor {b:e}, {c:e}", "andn {half:e}, {b:e}, {c:e}", "and {b:e}, {d:e}", "add {sum:e}, {half:e}"; half)
            }
            _ => step_with!("xor {b:e}, {c:e}", "xor {b:e}, {d:e}";),
        }
    }
    *working = [sum, a, rotated_b, c, d];
}
