//! Measuring and zeroing the stack in plain Rust.
//!
//! Rust can write only to variables. So a function declares a large array, the *area*, which then
//! lies over the dead frames, and zeroes that. Deeper stack takes several areas, by recursion.

use core::hint::black_box;
use core::mem::MaybeUninit;

use super::overwrite;

const WORD: usize = size_of::<usize>();

/// The bytes of gap that even optimized code needs. On a 64-bit target and on x86, a function pads
/// its frame to 16 bytes. Smaller targets cannot spare the stack for a gap. On 32-bit x86, the frame
/// around the gap adds 16 bytes to it, and a compact build has one more frame to make room for.
pub(crate) const OPTIMIZED_GAP: usize = match WORD {
    8 => 256,
    _ if cfg!(all(target_arch = "x86", rfc2104_backend = "compact")) => 80,
    _ if cfg!(target_arch = "x86") => 32,
    _ => 0,
};

/// The bytes in an area. From 2 KiB up, glibc's `memset` would use `rep stosb`, which is slow to
/// start. A small CPU has no stack to spare for a large area.
const AREA: usize = if WORD == 8 || cfg!(target_arch = "wasm32") { 1984 } else { 128 };

/// Areas overlap by this many bytes, to cover what lies between two frames.
const OVERLAP: usize = if WORD == 8 { 32 * WORD } else { 12 * WORD };

/// A mark that seems to be further down than this is not on the stack at all: AddressSanitizer keeps
/// local variables elsewhere. The wipe then ends after one area. It also zeroes no more areas than
/// fit this depth, which is what ends it under Miri, where each new variable has a higher address.
const DEEPEST: usize = if HAS_SANITIZERS { (256 * 1024_u32) as usize } else { usize::MAX / 2 };
const HAS_SANITIZERS: bool = WORD > 2 && (cfg!(miri) || !cfg!(target_os = "none"));

/// The unit of zeroing. It is aligned only as a word, since a wider alignment could put padding
/// between an area and the return address above it.
type Piece = [usize; PIECE_WORDS];
const PIECE_WORDS: usize = match AREA {
    1024.. => 64 / WORD,
    // One SSE store zeroes four words.
    _ if cfg!(all(target_arch = "x86", target_feature = "sse2")) => 4,
    _ => 1,
};
const PIECES: usize = AREA / size_of::<Piece>();

/// An address below the frame that is being marked. In a compact build, the caller is already a
/// function of its own.
#[cfg_attr(not(rfc2104_backend = "compact"), inline(never))]
#[cfg_attr(rfc2104_backend = "compact", inline(always))]
pub(crate) fn stack_pointer() -> usize {
    let local = MaybeUninit::<u8>::uninit();
    (&raw const local).addr()
}

/// Zeroes the stack from the caller's frame down to the address `lowest`.
#[inline(always)]
pub(crate) fn zero_down_to(lowest: usize) {
    avoid_pushing_a_register();
    zero_areas::<PIECES>(lowest);
    if HAS_SANITIZERS {
        // This prevents a tail call, after which the caller's own frame would count towards `DEEPEST`.
        black_box(());
    }
}

/// On x86, a function that needs just one word to align its frame pushes a scratch register, which
/// may hold a secret. With this variable, it either overwrites that word or needs more than one.
#[inline(always)]
fn avoid_pushing_a_register() {
    if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
        overwrite(&mut 0_usize, 0);
    }
}

/// This function and the next two are generic for the reason, and with the limit, that `assembly.rs`
/// gives at its `zero_areas`.
#[cfg_attr(not(rfc2104_backend = "compact"), inline(always))]
#[cfg_attr(rfc2104_backend = "compact", inline(never))]
fn zero_areas<const PIECES: usize>(lowest: usize) {
    avoid_pushing_a_register();
    if !zero_area::<PIECES>(lowest) {
        zero_further::<PIECES>(lowest, DEEPEST / (AREA - OVERLAP));
    }
}

/// Zeroes one area, or its part above `lowest`. Returns whether the wipe is complete.
#[inline(never)]
fn zero_area<const PIECES: usize>(lowest: usize) -> bool {
    let mut area = const { [MaybeUninit::uninit(); PIECES] };
    zero_pieces_above(lowest, &mut area)
}

/// Moves the stack pointer into the area that was zeroed last, and zeroes the next from there.
#[inline(never)]
fn zero_further<const PIECES: usize>(lowest: usize, areas_left: usize) {
    let step = const { MaybeUninit::<[u8; AREA - OVERLAP]>::uninit() };
    if !zero_area::<PIECES>(lowest) && (areas_left > 1 || !HAS_SANITIZERS) {
        zero_further::<PIECES>(lowest, areas_left - 1);
    }
    black_box(&step);
}

/// A separate function, so that in an unoptimized build its local variables are not in
/// [`zero_area`]'s frame, where nothing would zero them.
#[inline]
fn zero_pieces_above(lowest: usize, area: &mut [MaybeUninit<Piece>]) -> bool {
    let bottom = area.as_ptr().addr();
    let unused_bytes = lowest.saturating_sub(bottom);
    let used = area.get_mut(unused_bytes / size_of::<Piece>()..).unwrap_or_default();
    // `fill` calls `memset`, which is slow to start. It also leaves a WebAssembly engine's compiled
    // code, and needs stack that a small CPU may not have.
    if used.len() <= 4 || WORD < 8 {
        for piece in used {
            overwrite(piece, MaybeUninit::new([0; PIECE_WORDS]));
        }
    } else {
        used.fill(MaybeUninit::new([0; PIECE_WORDS]));
        zeroize::optimization_barrier(used);
    }
    unused_bytes > 0 || HAS_SANITIZERS && bottom - lowest > DEEPEST
}

/// Copies directly, where an assignment in unoptimized code would leave a temporary on the stack.
#[inline(always)]
pub(crate) fn copy_piece<const N: usize>(target: &mut [u8; N], source: &[u8; N]) {
    // As slices of bytes, the optimizer would merge pieces of several sizes into one `memcpy`.
    core::slice::from_mut(target).copy_from_slice(core::slice::from_ref(source));
}
