//! Noting how far down the stack a call goes.

use core::cell::Cell;

use zeroize::optimization_barrier;

use super::reserve::below_reserve;
use super::target::{stack_pointer, zero_down_to};
use crate::config::if_simd_arch;

/// The lowest address that some calls have used on the stack. Dropping the wiper zeroes the stack
/// from its owner's frame down to there. That reaches what no destructor can: spilled registers,
/// and values that were moved from.
///
/// The depth is measured as the calls run, since each compiler and setting has its own frames.
#[expect(missing_debug_implementations, reason = "no path outside the crate names it")]
pub struct StackWiper {
    pub(crate) lowest: Cell<usize>,
}

/// The bytes below a frame that count as used by helpers: the small functions, such as `memcpy`,
/// that an optimizer chose not to inline. x32 and arm64_32 have narrow pointers, but the registers
/// of their 64-bit CPUs, and a red zone of 128 bytes.
pub(crate) const HELPERS_ROOM: usize = match size_of::<usize>() {
    8 => 384,
    _ if cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) => 384,
    _ => 96,
};

/// The further room for helpers in unoptimized code, where each iterator adapter and each
/// intrinsic is a call.
type UnoptimizedHelpers = [usize; 384];

impl StackWiper {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { lowest: Cell::new(usize::MAX) }
    }

    /// Runs `work` in a frame of its own, and marks that frame. Only this module's macros call it.
    #[inline(never)]
    pub(crate) fn frame<R>(&self, work: impl FnOnce() -> R) -> R {
        keep_reads_in_frame(&work);
        self.mark::<()>(HELPERS_ROOM);
        work()
    }

    /// Extends the wipe to `room` bytes below the calling function's frame. If that function was
    /// compiled without optimization, the wipe goes further, by the size of `UnoptimizedRoom`.
    #[inline(always)]
    pub(crate) fn mark<UnoptimizedRoom>(&self, room: usize) {
        below_reserve::<(UnoptimizedRoom, UnoptimizedHelpers), _, _>((), |()| self.mark_here(room));
    }

    #[cfg_attr(not(rfc2104_backend = "compact"), inline(always))]
    #[cfg_attr(rfc2104_backend = "compact", inline(never))]
    fn mark_here(&self, room: usize) {
        let address = stack_pointer().saturating_sub(room);
        if address < self.lowest.get() {
            self.lowest.set(address);
        }
    }
}

/// Makes the calling frame read the secrets that `work` refers to, and not leave that to its caller.
///
/// If a function only reads a value or two through a pointer, LLVM may have the caller read them and
/// pass them in place of the pointer, even where the function is never inlined. This is called argument
/// promotion. The values can then lie in the caller's frame, which nothing wipes: Windows passes each
/// vector that way. A pointer that escapes to the barrier cannot be replaced.
#[inline(always)]
pub(crate) fn keep_reads_in_frame<W>(work: &W) {
    optimization_barrier(work);
}

/// For `in_marked_frame!(wiper, OnlyCopies => work)`, where `work` calls nothing but `memcpy`.
/// That keeps no data on the stack, so the frame needs no room for helpers.
pub(crate) struct OnlyCopies;

impl OnlyCopies {
    #[inline(never)]
    pub(crate) fn frame<R>(self, wiper: &StackWiper, work: impl FnOnce() -> R) -> R {
        keep_reads_in_frame(&work);
        wiper.mark::<()>(0);
        work()
    }
}

if_simd_arch! { not("x86_64"),
    /// Marks a kernel's frame, with room for helpers. Keep the result until the kernel has run: on
    /// x86-64, the function of this name in `canary.rs` returns a guard.
    #[inline(always)]
    pub(crate) fn mark_kernel(wiper: &StackWiper) -> impl Sized {
        wiper.mark::<()>(HELPERS_ROOM);
    }
}

/// Wiping in a destructor lets a call write its result straight to the caller. A local variable
/// that held the result during the wipe would be one more copy of it.
impl Drop for StackWiper {
    #[inline(always)]
    fn drop(&mut self) {
        zero_down_to(self.lowest.get());
    }
}
