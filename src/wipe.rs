//! Clearing secrets from variables and from dead stack frames.

use core::mem::MaybeUninit;

use zeroize::optimization_barrier;

/// Overwrites `place` with stores that the optimizer must keep.
///
/// `Zeroize::zeroize` would write an array byte by byte, several times slower.
#[inline(always)]
pub(crate) fn overwrite<T>(place: &mut T, blank: T) {
    *place = blank;
    optimization_barrier(place);
}

/// Runs `work` in a stack frame of its own, then zeroes `size_of::<Frame>()`
/// bytes where that frame was.
///
/// This reaches what no destructor can: spilled registers and moved-from values.
/// `tests/dead_stack.rs` checks that each caller's `Frame` is large enough.
#[inline(always)]
pub(crate) fn scrubbed<Frame, R>(work: impl FnOnce() -> R) -> R {
    let _afterwards = ScrubOnDrop(zero_stack::<Frame>);
    in_own_frame(work)
}

/// Scrubbing in a destructor lets the result go straight to the caller. A local
/// that held it meanwhile would be one more copy.
struct ScrubOnDrop<F: Fn()>(F);

impl<F: Fn()> Drop for ScrubOnDrop<F> {
    #[inline(always)]
    fn drop(&mut self) {
        self.0();
    }
}

#[inline(never)]
fn in_own_frame<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// `zeroize::zeroize_stack`, sized by a type so that the size can depend on the hash.
#[inline(never)]
pub(crate) fn zero_stack<Frame>() {
    /// Aligning the stack for `Frame` would leave a gap above it.
    #[repr(C, packed)]
    struct Unaligned<T>(T);

    optimization_barrier(&MaybeUninit::<Unaligned<Frame>>::zeroed());
}
