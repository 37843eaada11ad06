//! Copying secrets where no wipe follows, as in a short `update` or a `reset`.
//!
//! Zeroing every register would take longer than such a call does. So each piece passes through one
//! register that assembly names, and zeroes afterwards. `memcpy` would choose its own registers.

use super::target::copy_piece;
use crate::config::COMPACT;

/// On a small CPU the pieces would only add code, and the portable wipe leaves the registers anyway.
const IN_PIECES: bool = !COMPACT
    && cfg!(any(
        target_pointer_width = "64",
        target_arch = "aarch64",
        target_arch = "wasm32",
        target_arch = "x86_64"
    ));

/// Copies as much as both slices have, and leaves none of it on the stack or in a register.
///
/// The last piece may overlap the one before it, so that no loop goes byte by byte.
#[inline(always)]
pub(crate) fn copy_secret(target: &mut [u8], source: &[u8]) {
    let len = target.len().min(source.len());
    let (target, source) = (&mut target[..len], &source[..len]);
    if !IN_PIECES {
        target.copy_from_slice(source);
    } else if len >= 16 {
        let mut offset = 0;
        while offset < len - 16 {
            copy_at::<16>(target, source, offset);
            offset += 16;
        }
        copy_at::<16>(target, source, len - 16);
    } else if len >= 8 {
        copy_at::<8>(target, source, 0);
        copy_at::<8>(target, source, len - 8);
    } else if len >= 4 {
        copy_at::<4>(target, source, 0);
        copy_at::<4>(target, source, len - 4);
    } else if len >= 1 {
        copy_at::<1>(target, source, 0);
        copy_at::<1>(target, source, len / 2);
        copy_at::<1>(target, source, len - 1);
    }
}

/// Copies the `N` bytes at `offset`.
#[inline(always)]
fn copy_at<const N: usize>(target: &mut [u8], source: &[u8], offset: usize) {
    if let (Some(target), Some(source)) = (target.get_mut(offset..), source.get(offset..))
        && let (Some(target), Some(source)) = (target.first_chunk_mut(), source.first_chunk())
    {
        copy_piece::<N>(target, source);
    }
}
