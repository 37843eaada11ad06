//! Vectors with one message in each lane, and how words get into and out of them.

use core::marker::PhantomData;
use core::mem::MaybeUninit;

use super::{Isa, Word};
use crate::wipe::StackWiper;

/// The lanes of the widest vector.
pub(crate) const MOST_LANES: usize = 32;

pub(super) type Chunk = [u8; 16];

/// A word with a lane for each of several messages.
///
/// Memory holds each message's words together and a vector holds one word of every
/// message, so both directions transpose, 16 bytes of each lane at a time.
pub(crate) trait Vector: Word {
    type Isa: Isa;
    const LANES: usize;

    fn zero(isa: Self::Isa) -> Self;

    /// Reads each `source(lane)` as little-endian words. Words of 64 bits fill only the
    /// first two vectors.
    fn from_lanes(isa: Self::Isa, source: impl Fn(usize) -> Chunk) -> [Self; 4];

    /// The inverse of [`from_lanes`](Self::from_lanes).
    fn to_lanes(words: [Self; 4], target: impl FnMut(usize, Chunk));
}

/// A vector register made of 16-byte segments.
pub(crate) trait Register: Word {
    type Isa: Isa;

    fn zero(isa: Self::Isa) -> Self;

    /// Alternates the words of `self` and `other`, within each segment. The first result comes from
    /// their low halves, and the second from their high halves.
    fn interleave(self, other: Self) -> (Self, Self);

    fn load(isa: Self::Isa, segment: impl Fn(usize) -> Chunk) -> Self;
    fn store(self, segment: impl FnMut(usize, Chunk));
}

/// A register that can compute a message schedule. Each segment holds consecutive words of one
/// block's schedule.
pub(crate) trait ScheduleVector: Register {
    /// Within each segment, the bytes of `self` from `BYTES` on, and then those of `next`.
    fn shift_in<const BYTES: i32>(self, next: Self) -> Self;

    /// Within each segment, the even 32-bit words of `self`, and then those of `next`.
    fn even_words(self, next: Self) -> Self;

    /// Shifts each 64-bit lane, whatever the size of a word.
    fn shift_right_wide(self, bits: u32) -> Self;
}

/// Extends the wipe over the frames of [`Word::outline_in_debug`], where those are not inlined.
/// The size is an upper bound, and `tests/dead_stack.rs` fails if a step outgrows it.
#[inline(always)]
pub(crate) fn mark_outlined_steps<V: Vector>(wiper: &StackWiper) {
    wiper.mark::<([V; 128], [u8; 16 * 1024])>(0);
}

const fn words_in_chunk<W: Word>() -> usize {
    size_of::<Chunk>() / size_of::<W::Scalar>()
}

/// Transposes the square of words in each segment.
#[inline(always)]
fn transpose<R: Register>([a, b, c, d]: [R; 4]) -> [R; 4] {
    if const { words_in_chunk::<R>() == 2 } {
        let (a, b) = a.interleave(b);
        return [a, b, c, d];
    }
    let ((a, b), (c, d)) = (a.interleave(c), b.interleave(d));
    let ((a, b), (c, d)) = (a.interleave(c), b.interleave(d));
    [a, b, c, d]
}

impl<R: Register> Vector for R {
    type Isa = R::Isa;
    const LANES: usize = size_of::<R>() / size_of::<R::Scalar>();

    #[inline(always)]
    fn zero(isa: R::Isa) -> Self {
        Register::zero(isa)
    }

    #[inline(always)]
    fn from_lanes(isa: R::Isa, source: impl Fn(usize) -> Chunk) -> [Self; 4] {
        let side = const { words_in_chunk::<R>() };
        let mut rows = [Register::zero(isa); 4];
        unroll!(ROW in 0..4 {
            if const { ROW < words_in_chunk::<R>() } {
                rows[ROW] = R::load(isa, |segment| source(segment * side + ROW));
            }
        });
        transpose(rows)
    }

    #[inline(always)]
    fn to_lanes(words: [Self; 4], mut target: impl FnMut(usize, Chunk)) {
        let (side, rows) = (const { words_in_chunk::<R>() }, transpose(words));
        unroll!(ROW in 0..4 {
            if const { ROW < words_in_chunk::<R>() } {
                rows[ROW].store(|segment, chunk| target(segment * side + ROW, chunk));
            }
        });
    }
}

/// Loads the first `count` of `words`, with `source(lane)` as the bytes for each lane. It works in
/// chunks, so it may load a few more.
#[inline(always)]
pub(crate) fn gather<'a, V: Vector, const N: usize>(
    isa: V::Isa,
    words: &mut [V; N],
    count: usize,
    swap_bytes: bool,
    source: impl Fn(usize) -> &'a [u8],
) {
    let (side, any) = (words_in_chunk::<V>(), words[0]);
    unroll!(CHUNK in 0..8 {
        // The constant condition keeps the compiler from generating code for chunks past the end.
        if const { CHUNK * words_in_chunk::<V>() < N } && CHUNK * side < count {
            any.outline_in_debug(#[inline(always)] || {
                let loaded = V::from_lanes(isa, |lane| source(lane).as_chunks().0[CHUNK]);
                for (word, loaded) in words[CHUNK * side..][..side].iter_mut().zip(loaded) {
                    *word = if swap_bytes { loaded.swap_bytes() } else { loaded };
                }
            });
        }
    });
}

/// The inverse of [`gather`]. It calls `target` with a lane, the index of a chunk within that
/// lane's bytes, and the chunk.
#[inline(always)]
pub(crate) fn scatter<V: Vector>(
    words: &[V; 8],
    count: usize,
    mut target: impl FnMut(usize, usize, Chunk),
) {
    let side = words_in_chunk::<V>();
    unroll!(CHUNK in 0..4 {
        if const { CHUNK * words_in_chunk::<V>() < 8 } && CHUNK * side < count {
            words[0].outline_in_debug(#[inline(always)] || {
                let mut stored = [words[0]; 4];
                stored[..side].copy_from_slice(&words[CHUNK * side..][..side]);
                V::to_lanes(stored, |lane, chunk| target(lane, CHUNK, chunk));
            });
        }
    });
}

/// A slice for each lane of `V`. All have one length, so one bounds check serves every lane. With
/// ordinary slices, a batch of short MD5 messages runs 4% more instructions.
pub(crate) struct LaneSlices<'a, V, T> {
    starts: [MaybeUninit<*const T>; MOST_LANES],
    len: usize,
    lanes: PhantomData<(V, &'a T)>,
}

impl<'a, V: Vector, T> LaneSlices<'a, V, T> {
    /// Panics unless each `slice(lane)` has `len` items or more.
    #[inline(always)]
    pub(crate) fn new(len: usize, slice: impl Fn(usize) -> &'a [T]) -> Self {
        let mut starts = [MaybeUninit::uninit(); MOST_LANES];
        for (lane, start) in starts[..V::LANES].iter_mut().enumerate() {
            start.write(slice(lane)[..len].as_ptr());
        }
        Self { starts, len, lanes: PhantomData }
    }

    #[inline(always)]
    pub(crate) fn get(&self, lane: usize, index: usize) -> &'a T {
        assert!(lane < V::LANES && index < self.len);
        // SAFETY: `new` wrote this lane's start, from a slice of at least `len` items.
        unsafe { &*self.starts[lane].assume_init().add(index) }
    }
}
