//! Clearing secrets from variables and from dead stack frames.

use core::cell::Cell;
use core::hint::black_box;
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

/// Evaluates `$work` in a frame of its own that `$stack` measures, compiled for the instruction
/// set `$isa` if there is one. It is a macro so that the work is always inlined into that frame.
macro_rules! in_marked_frame {
    ($wiper:expr, $isa:ident => $work:expr) => {
        $crate::wipe::lower(move || {
            $isa.frame(
                $wiper,
                #[inline(always)]
                move || $work,
            )
        })
    };
    ($wiper:expr, $work:expr) => {
        $crate::wipe::lower(|| {
            $wiper.frame(
                #[inline(always)]
                || $work,
            )
        })
    };
}
pub(crate) use in_marked_frame;

/// Makes `call` below some unused room, which an optimizer removes. Without one, the functions
/// that zero the stack have unwritten slots of their own just there.
#[inline]
pub(crate) fn lower<R>(call: impl FnOnce() -> R) -> R {
    let room = const { MaybeUninit::<[usize; 32]>::uninit() };
    let _unused = &room;
    call()
}

/// Evaluates `$work`, then zeroes the stack that it used.
macro_rules! wipe_stack_after {
    ($work:expr) => {{
        let wiper = &$crate::wipe::StackWiper::new();
        $crate::wipe::in_marked_frame!(wiper, $work)
    }};
}
pub(crate) use wipe_stack_after;

/// How far down the stack some calls have gone. Dropping it zeroes all of that, which
/// reaches what no destructor can: spilled registers and moved-from values.
///
/// The depth is measured as the calls run, since each compiler and setting has its own frames.
#[expect(missing_debug_implementations, reason = "no path outside the crate names it")]
pub struct StackWiper {
    lowest: Cell<usize>,
}

const WORD: usize = size_of::<usize>();

/// Room below a marked frame for the small functions that an optimizer chose not to inline.
pub(crate) const HELPERS: usize = if WORD == 8 { 384 } else { 96 };

/// The same without an optimizer, where each iterator adapter and intrinsic is a call.
type UnoptimizedHelpers = [usize; 384];

/// The most that one call zeroes. From 2 KiB up, glibc would use `rep stosb`, which is slow
/// to start. A small CPU has no stack to spare.
const AREA: usize = if WORD == 8 || cfg!(target_arch = "wasm32") { 1984 } else { 128 };

/// Areas overlap by this much, to cover what lies between two frames.
const OVERLAP: usize = 12 * WORD;

/// Miri and AddressSanitizer keep locals off the stack, where no depth would reach them.
const MOST_AREAS: usize = 256 * 1024 / AREA;

impl StackWiper {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { lowest: Cell::new(usize::MAX) }
    }

    /// Runs `work` in a frame of its own, and marks that frame.
    #[inline(never)]
    pub(crate) fn frame<R>(&self, work: impl FnOnce() -> R) -> R {
        self.mark();
        work()
    }

    /// [`frame`](Self::frame) for work whose callees need so many bytes, in place of [`HELPERS`].
    #[inline(never)]
    pub(crate) fn frame_with_room<R, Callees>(&self, work: impl FnOnce() -> R) -> R {
        self.mark_at::<()>(
            #[inline(always)]
            || below_caller().saturating_sub(size_of::<Callees>()),
        );
        work()
    }

    /// Includes the caller's frame, and those of the helpers that it calls.
    #[cfg_attr(not(rfc2104_backend = "compact"), inline(always))]
    #[cfg_attr(rfc2104_backend = "compact", inline(never))]
    pub(crate) fn mark(&self) {
        self.mark_at::<()>(
            #[inline(always)]
            || below_caller().saturating_sub(HELPERS),
        );
    }

    /// Includes the stack down to `address`. Without an optimizer, that lies below this
    /// function's `Room`. One that removes the room has inlined the calls that it stands for.
    #[inline]
    pub(crate) fn mark_at<Room>(&self, address: impl FnOnce() -> usize) {
        let room = const { MaybeUninit::<(Room, UnoptimizedHelpers)>::uninit() };
        let _unused = &room;
        let address = address();
        if address < self.lowest.get() {
            self.lowest.set(address);
        }
    }
}

/// An address just below the caller's frame.
#[inline(never)]
pub(crate) fn below_caller() -> usize {
    let local = MaybeUninit::<u8>::uninit();
    (&raw const local).addr()
}

/// Zeroing in a destructor lets a result go straight to the caller. A local that held it
/// meanwhile would be one more copy.
impl Drop for StackWiper {
    #[cfg_attr(not(rfc2104_backend = "compact"), inline(always))]
    #[cfg_attr(rfc2104_backend = "compact", inline(never))]
    fn drop(&mut self) {
        let lowest = self.lowest.get();
        if (WORD < 8 || !zero_top(lowest)) && !zero_area(lowest) {
            zero_further(lowest, MOST_AREAS);
        }
    }
}

/// Zeroes a few words, which is all that most kernels use. Gives whether that reached `lowest`.
///
/// It saves no register, so it also reaches the gaps among those that [`zero_area`] saves.
#[inline(never)]
fn zero_top(lowest: usize) -> bool {
    // With x86-64's return address, a multiple of 16 bytes: no padding lies between them.
    const WORDS: usize = 12 + cfg!(target_arch = "x86_64") as usize;
    let mut top = const { MaybeUninit::uninit() };
    overwrite(&mut top, MaybeUninit::new([0usize; WORDS]));
    top.as_ptr().addr() <= lowest
}

/// Zeroes from the caller's frame down to `lowest`, or else one area. Gives whether that was all.
#[inline(never)]
fn zero_area(lowest: usize) -> bool {
    let mut area = const { [MaybeUninit::uninit(); AREA / size_of::<Piece>()] };
    zero_down_to(lowest, &mut area)
}

/// With a wider alignment, padding could lie between an area and its return address.
type Piece = [usize; PIECE];
const PIECE: usize = if AREA > 1024 { 64 / WORD } else { 1 };

/// Apart, or without an optimizer its locals would leave gaps around the area.
#[inline]
fn zero_down_to(lowest: usize, area: &mut [MaybeUninit<Piece>]) -> bool {
    let spared = lowest.saturating_sub(area.as_ptr().addr());
    let used = area.get_mut(spared / size_of::<Piece>()..).unwrap_or_default();
    // `memset` is slow to start, leaves a WebAssembly engine, and takes a small CPU's stack.
    if used.len() <= 4 || WORD < 8 {
        for piece in used {
            overwrite(piece, MaybeUninit::new([0; PIECE]));
        }
    } else {
        used.fill(MaybeUninit::new([0; PIECE]));
        optimization_barrier(used);
    }
    spared > 0
}

/// Steps into the area that its caller has just zeroed, and goes on from there.
#[inline(never)]
fn zero_further(lowest: usize, areas: usize) {
    let step = const { MaybeUninit::<[u8; AREA - OVERLAP]>::uninit() };
    if !zero_area(lowest) && areas > 1 {
        zero_further(lowest, areas - 1);
    }
    black_box(&step);
}
