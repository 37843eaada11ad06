//! Vectors with one message in each lane, and how words get into and out of them.

use crate::kernel::word::Pair;
use crate::kernel::{Isa, Word};

/// A word with a lane for each of several messages.
///
/// Memory holds each message's words together and a vector holds one word of every
/// message, so both directions transpose, 16 bytes of each lane at a time.
pub(in crate::kernel) trait Vector: Word {
    type Isa: Isa;
    const LANES: usize;

    fn zero(isa: Self::Isa) -> Self;
    fn swap_bytes(self) -> Self;

    /// Reads 16 bytes at each `source(lane)`, as words in native byte order. Words of
    /// 64 bits fill only the first two vectors.
    ///
    /// # Safety
    /// `source` must give 16 readable bytes for each lane below `LANES`.
    unsafe fn gather(isa: Self::Isa, source: impl Fn(usize) -> *const u8) -> [Self; 4];

    /// The inverse of [`gather`](Self::gather).
    ///
    /// # Safety
    /// `target` must give 16 writable bytes for each lane below `LANES`.
    unsafe fn scatter(words: [Self; 4], target: impl Fn(usize) -> *mut u8);
}

impl<V: Vector> Vector for Pair<V> {
    type Isa = V::Isa;
    const LANES: usize = 2 * V::LANES;

    #[inline(always)]
    fn zero(isa: V::Isa) -> Self {
        Self(V::zero(isa), V::zero(isa))
    }

    #[inline(always)]
    fn swap_bytes(self) -> Self {
        Self(self.0.swap_bytes(), self.1.swap_bytes())
    }

    #[inline(always)]
    unsafe fn gather(isa: V::Isa, source: impl Fn(usize) -> *const u8) -> [Self; 4] {
        // SAFETY: the halves ask for the caller's lanes and no others.
        unsafe { Self::zip(&V::gather(isa, &source), &V::gather(isa, |i| source(V::LANES + i))) }
    }

    #[inline(always)]
    unsafe fn scatter(words: [Self; 4], target: impl Fn(usize) -> *mut u8) {
        let (first, second): ([V; 4], [V; 4]) = Self::unzip(&words);
        // SAFETY: the halves ask for the caller's lanes and no others.
        unsafe {
            V::scatter(first, &target);
            V::scatter(second, |i| target(V::LANES + i));
        }
    }
}

/// A vector register made of 16-byte segments.
pub(in crate::kernel) trait Register: Word {
    type Isa: Isa;

    fn zero(isa: Self::Isa) -> Self;
    fn swap_bytes(self) -> Self;

    /// Within each segment, the words of the low halves in turn, then of the high halves.
    fn interleave(self, other: Self) -> (Self, Self);

    /// # Safety
    /// `source` must give 16 readable bytes for each segment.
    unsafe fn load(isa: Self::Isa, source: impl Fn(usize) -> *const u8) -> Self;

    /// # Safety
    /// `target` must give 16 writable bytes for each segment.
    unsafe fn store(self, target: impl Fn(usize) -> *mut u8);
}

/// Words in 16 bytes.
const fn segment_words<W: Word>() -> usize {
    16 / size_of::<W::Scalar>()
}

/// Transposes the square of words in each segment.
#[inline(always)]
fn transpose<R: Register>([a, b, c, d]: [R; 4]) -> [R; 4] {
    if const { segment_words::<R>() == 2 } {
        let (a, b): (R, R) = a.interleave(b);
        return [a, b, c, d];
    }
    let ((a, b), (c, d)): ((R, R), (R, R)) = (a.interleave(c), b.interleave(d));
    let ((a, b), (c, d)): ((R, R), (R, R)) = (a.interleave(c), b.interleave(d));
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
    fn swap_bytes(self) -> Self {
        Register::swap_bytes(self)
    }

    #[inline(always)]
    unsafe fn gather(isa: R::Isa, source: impl Fn(usize) -> *const u8) -> [Self; 4] {
        let side: usize = const { segment_words::<R>() };
        let mut rows: [R; 4] = [Register::zero(isa); 4];
        unroll!(ROW in 0..4 {
            if const { ROW < segment_words::<R>() } {
                // SAFETY: `segment * side + ROW` is below `LANES`.
                rows[ROW] = unsafe { R::load(isa, |segment| source(segment * side + ROW)) };
            }
        });
        transpose(rows)
    }

    #[inline(always)]
    unsafe fn scatter(words: [Self; 4], target: impl Fn(usize) -> *mut u8) {
        let side: usize = const { segment_words::<R>() };
        let rows: [R; 4] = transpose(words);
        unroll!(ROW in 0..4 {
            if const { ROW < segment_words::<R>() } {
                // SAFETY: `segment * side + ROW` is below `LANES`.
                unsafe { rows[ROW].store(|segment| target(segment * side + ROW)) };
            }
        });
    }
}

/// Fills the first `count` of `words`, rounded up to whole segments, from each lane.
///
/// # Safety
/// `source` must give `N` readable words for each lane, and `count` be at most `N`.
#[inline(always)]
pub(super) unsafe fn gather_words<V: Vector, const N: usize>(
    isa: V::Isa,
    words: &mut [V; N],
    count: usize,
    swap_bytes: bool,
    source: impl Fn(usize) -> *const u8,
) {
    let side: usize = segment_words::<V>();
    unroll!(SEGMENT in 0..8 {
        // The constant half spares the compiler from building the segments past the end.
        if const { SEGMENT * segment_words::<V>() < N } && SEGMENT * side < count {
            words[0].step(#[inline(always)] || {
                // SAFETY: the segment lies within `N` words.
                let loaded: [V; 4] = unsafe { V::gather(isa, |lane| source(lane).add(16 * SEGMENT)) };
                for (word, loaded) in words[SEGMENT * side..][..side].iter_mut().zip(loaded) {
                    *word = if swap_bytes { loaded.swap_bytes() } else { loaded };
                }
            });
        }
    });
}

/// Stores the first `count` of `words`, rounded up to whole segments, to each lane.
///
/// # Safety
/// `target` must give eight writable words for each lane, and `count` be at most 8.
#[inline(always)]
pub(super) unsafe fn scatter_words<V: Vector>(
    words: &[V; 8],
    count: usize,
    target: impl Fn(usize) -> *mut u8,
) {
    let side: usize = segment_words::<V>();
    unroll!(SEGMENT in 0..4 {
        if const { SEGMENT * segment_words::<V>() < 8 } && SEGMENT * side < count {
            words[0].step(#[inline(always)] || {
                let mut stored: [V; 4] = [words[0]; 4];
                stored[..side].copy_from_slice(&words[SEGMENT * side..][..side]);
                // SAFETY: the segment lies within eight words.
                unsafe { V::scatter(stored, |lane| target(lane).add(16 * SEGMENT)) };
            });
        }
    });
}
