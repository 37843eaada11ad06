//! Wiping the stack after an outside hash, which is any [`BlockHash`] that is not built in.

use super::BlockHash;
use crate::wipe::StackWiper;

/// Extends the wipe over the frames of `H`'s methods, unless they wipe their own.
#[inline(always)]
pub(crate) fn mark_outside_hash<H: BlockHash>(wiper: &StackWiper) {
    /// Unoptimized, RustCrypto's BLAKE2b takes 83 KB on a 64-bit target, so there the depth has a floor.
    /// Adding as much to each guess would take a state of 8 KiB beyond the portable wipe's reach.
    const HAS_FLOOR: bool = cfg!(all(target_pointer_width = "64", not(target_os = "none")));
    type UnoptimizedFloor = [u8; if HAS_FLOOR { 96 * 1024 } else { 0 }];

    if const { !H::RFC2104_WIPES_ITSELF } {
        mark_outside_code::<H>(wiper);
        if HAS_FLOOR {
            wiper.mark::<UnoptimizedFloor>(0);
        }
    }
}

/// Extends the wipe over code that cannot mark its own frames. Their depth is a guess from the sizes
/// of `H`, which the docs of [`BlockHash`] state.
#[inline(always)]
pub(crate) fn mark_outside_code<H: BlockHash>(wiper: &StackWiper) {
    /// Unoptimized, RustCrypto's SM3 takes 34 KB, with either width of x86. Firmware has no such
    /// stack to spare, and other 32-bit targets may have little.
    const WORDS: usize = if cfg!(target_arch = "x86") { 12 * 1024 } else { 6 * 1024 };
    type Unoptimized = [usize; if cfg!(target_os = "none") { 0 } else { WORDS }];

    let (state, block) = (size_of::<H>(), size_of::<H::Block>());
    wiper.mark::<Unoptimized>(8 * state + 4 * block + 256 * size_of::<usize>());
}

/// Evaluates `$work`, which calls methods of the hash `$H`. If `$H` is an outside hash, this macro
/// also wipes the stack that `$work` used.
macro_rules! wipe_stack_if_outside {
    ($H:ty, $work:expr) => {
        if const { <$H>::RFC2104_WIPES_ITSELF } {
            $work
        } else {
            $crate::wipe::wipe_stack_after!(|wiper| {
                $crate::hash::mark_outside_hash::<$H>(wiper);
                $work
            })
        }
    };
}
pub(crate) use wipe_stack_if_outside;
