//! Making a call from further down the stack, below space that nothing uses.

use core::hint::black_box;
use core::mem::MaybeUninit;

use super::target::OPTIMIZED_GAP;

/// The further gap in unoptimized code, where the zeroing functions have larger frames.
type UnoptimizedGap = [usize; 32];

/// Calls `frame(work)` below a gap in the stack.
///
/// The functions that zero the stack need frames of their own, just below their caller's, and
/// those frames have slots that nothing writes. The gap keeps secrets out of that place.
///
/// `work` is passed as an argument, since capturing it in a closure would cost an extra copy.
#[inline(always)]
pub(crate) fn below_gap<W: FnOnce() -> R, R>(work: W, frame: impl FnOnce(W) -> R) -> R {
    #[inline(never)]
    fn below_lasting_gap<W, R>(work: W, frame: impl FnOnce(W) -> R) -> R {
        let gap = const { MaybeUninit::<[u8; OPTIMIZED_GAP]>::uninit() };
        // The gap escapes, so an optimizer must keep it until `frame` has returned.
        black_box(&gap);
        frame(work)
    }
    if const { OPTIMIZED_GAP == 0 } {
        below_reserve::<UnoptimizedGap, _, _>(work, frame)
    } else {
        below_reserve::<UnoptimizedGap, _, _>(work, |work| below_lasting_gap(work, frame))
    }
}

/// Runs `call(input)` below an unused `Reserve` in unoptimized code, and directly in optimized code.
///
/// No `cfg` tells the optimization level, and this crate's level would not help: generic and
/// `#[inline]` code is compiled in the crate that uses it. So the choice is left to the LLVM run
/// that compiles the calling function. If that run optimizes, it inlines the functions here and
/// deletes the reserve, and it also inlines the small calls that the reserve makes room for.
///
/// Before LLVM, rustc runs its own MIR optimizer, at the level of *this* crate. That optimizer
/// must not inline the reserve or delete it, or an unoptimized caller would go without. The MIR
/// optimizer cannot see through a function pointer and LLVM can, so both calls here use pointers.
#[inline(always)]
pub(super) fn below_reserve<Reserve, T, R>(input: T, call: impl FnOnce(T) -> R) -> R {
    #[inline]
    fn hold_reserve<Reserve, T, R, F: FnOnce(T) -> R>(input: T, call: F) -> R {
        let reserve = const { MaybeUninit::<Reserve>::uninit() };
        (ignore as fn(*const ()))(&raw const reserve as *const ());
        call(input)
    }
    #[inline]
    fn ignore(_: *const ()) {}

    (hold_reserve::<Reserve, T, R, _> as fn(T, _) -> R)(input, call)
}
