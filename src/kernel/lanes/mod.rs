//! Kernels that advance several messages at once, one in each lane.

#![allow(dead_code, reason = "each architecture builds only some kinds of lane kernel")]

use core::marker::PhantomData;

use super::cpu::{self, Features};
use super::word::Pair;
use super::{Block, Compression, Isa, Kernel, Kernels, State, Word};
use crate::wipe::zero_stack;

/// One message's chaining value, and the blocks that it has yet to absorb.
#[derive(Clone, Copy)]
pub(crate) struct Stream<'a, C: Compression> {
    pub(crate) state: State<C>,
    pub(crate) blocks: &'a [Block<C>],
    /// The message's place in the batch. Kernels leave it alone.
    pub(crate) index: usize,
}

/// A kernel with a fixed number of lanes.
pub(crate) struct LaneKernel<C: Compression> {
    needs: Features,
    lanes: usize,
    /// With fewer streams than this, a narrower kernel is faster.
    fewest: usize,
    /// Takes 1 to `lanes` streams, and a block count that each of them has.
    compress: unsafe fn(&mut [Stream<'_, C>], usize),
    scrub: fn(),
    compression: PhantomData<C>,
}

impl<C: Compression> LaneKernel<C> {
    /// The rounds over the vector `V`.
    pub(super) const fn vector<V: Vector<Scalar = C::Word>>(fewest: usize) -> Self {
        Self {
            needs: V::Isa::NEEDS,
            lanes: V::LANES,
            fewest,
            compress: compress_vector::<C, V>,
            scrub: zero_stack::<([V; 96], [u8; 1024])>,
            compression: PhantomData,
        }
    }

    /// Two streams through the one-message kernel `K`.
    pub(super) const fn interleaved<K: Kernel<C>>() -> Self {
        Self {
            needs: K::NEEDS,
            lanes: 2,
            fewest: 2,
            compress: compress_interleaved::<C, K>,
            scrub: zero_stack::<K::Frame>,
            compression: PhantomData,
        }
    }

    pub(crate) fn lanes(&self) -> usize {
        self.lanes
    }

    pub(super) fn is_available(&self) -> bool {
        cpu::has(self.needs)
    }

    /// Advances the first `lanes` streams until one of them has no blocks left.
    #[inline(always)]
    pub(crate) fn advance(&self, streams: &mut [Stream<'_, C>]) {
        let busy: usize = streams.len().min(self.lanes);
        let streams: &mut [Stream<'_, C>] = &mut streams[..busy];
        let shortest: Option<usize> = streams.iter().map(|stream| stream.blocks.len()).min();
        if let Some(count @ 1..) = shortest
            && self.is_available()
        {
            #[cfg(test)]
            super::testing::record(self.needs);
            // SAFETY: the CPU has the features, and there are 1 to `lanes` streams of
            // `count` blocks or more.
            unsafe { (self.compress)(streams, count) };
            for stream in streams {
                stream.blocks = &stream.blocks[count..];
            }
        }
    }

    /// Zeroes the stack that [`advance`](Self::advance) used. It is apart so that a
    /// batch pays for it once.
    #[inline(always)]
    pub(crate) fn scrub(&self) {
        (self.scrub)();
    }
}

impl<C: Kernels> LaneKernel<C> {
    /// The fastest kernel for so many streams, unless one at a time is faster still.
    #[inline(always)]
    pub(crate) fn best_for(streams: usize) -> Option<&'static Self> {
        C::MANY.iter().find(|kernel| streams >= kernel.fewest && kernel.is_available())
    }
}

/// A word with a lane for each of several messages.
///
/// Memory holds each message's words together and a vector holds one word of every
/// message, so both directions transpose, 16 bytes of each lane at a time.
pub(super) trait Vector: Word {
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
pub(super) trait Register: Word {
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

const MOST_LANES: usize = 32;

/// # Safety
/// The CPU must have `V::Isa`, and there must be 1 to `V::LANES` streams of `count`
/// blocks or more.
unsafe fn compress_vector<C: Compression, V: Vector<Scalar = C::Word>>(
    streams: &mut [Stream<'_, C>],
    count: usize,
) {
    // SAFETY: the caller vouches for the CPU.
    let isa: V::Isa = unsafe { V::Isa::assume() };
    isa.enable(
        #[inline(always)]
        || {
            // Idle lanes repeat the last stream, and so store the state that it does.
            let last: usize = streams.len() - 1;
            let first: *mut Stream<'_, C> = streams.as_mut_ptr();
            let mut states: [*mut u8; MOST_LANES] = [core::ptr::null_mut(); MOST_LANES];
            let mut blocks: [*const u8; MOST_LANES] = [core::ptr::null(); MOST_LANES];
            for lane in 0..V::LANES {
                // SAFETY: the index is at most `last`.
                unsafe {
                    let stream: *mut Stream<'_, C> = first.add(lane.min(last));
                    states[lane] = (&raw mut (*stream).state).cast();
                    blocks[lane] = (*stream).blocks.as_ptr().cast();
                }
            }

            let side: usize = segment_words::<V>();
            let mut state: [V; 8] = [V::zero(isa); 8];
            // SAFETY: a state has eight words.
            unsafe { gather_words(isa, &mut state, C::STATE_WORDS, |lane| states[lane], false) };
            for index in 0..count {
                let offset: usize = index * size_of::<Block<C>>();
                let mut block: [V; 16] = [V::zero(isa); 16];
                // SAFETY: every stream has block `index`, of sixteen words.
                unsafe {
                    gather_words(
                        isa,
                        &mut block,
                        16,
                        |lane| blocks[lane].add(offset),
                        C::BIG_ENDIAN,
                    );
                }
                C::compress(&mut state, &mut block);
            }
            for segment in 0..C::STATE_WORDS.div_ceil(side) {
                let mut words: [V; 4] = [V::zero(isa); 4];
                words[..side].copy_from_slice(&state[segment * side..][..side]);
                // SAFETY: the segment lies within the state's eight words.
                unsafe { V::scatter(words, |lane| states[lane].add(16 * segment)) };
            }
        },
    );
}

/// Fills the first `count` of `words`, rounded up to whole segments, from each lane.
///
/// # Safety
/// `source` must give `N` readable words for each lane.
#[inline(always)]
unsafe fn gather_words<V: Vector, const N: usize>(
    isa: V::Isa,
    words: &mut [V; N],
    count: usize,
    source: impl Fn(usize) -> *const u8,
    swap_bytes: bool,
) {
    let side: usize = segment_words::<V>();
    unroll!(SEGMENT in 0..8 {
        if SEGMENT * side < count {
            words[0].step(#[inline(always)] || {
                // SAFETY: the segment lies within `N` words.
                let gathered: [V; 4] = unsafe { V::gather(isa, |lane| source(lane).add(16 * SEGMENT)) };
                for i in 0..side {
                    words[SEGMENT * side + i] = if swap_bytes { gathered[i].swap_bytes() } else { gathered[i] };
                }
            });
        }
    });
}

/// # Safety
/// The CPU must have `K`.
unsafe fn compress_interleaved<C: Compression, K: Kernel<C>>(
    streams: &mut [Stream<'_, C>],
    count: usize,
) {
    // SAFETY: the caller vouches for the CPU.
    let kernel: K = unsafe { K::assume() };
    kernel.enable(
        #[inline(always)]
        || {
            let last: usize = streams.len() - 1;
            let (a, b): (&Stream<'_, C>, &Stream<'_, C>) = (&streams[0], &streams[last]);
            let mut states: [K::State; 2] = [kernel.import(&a.state), kernel.import(&b.state)];
            for (a, b) in a.blocks[..count].iter().zip(&b.blocks[..count]) {
                let blocks: [K::Block; 2] =
                    [kernel.block_from_bytes(a), kernel.block_from_bytes(b)];
                kernel.compress(&mut states, &blocks);
            }
            streams[0].state = kernel.export(states[0]);
            streams[last].state = kernel.export(states[1]);
        },
    );
}

#[cfg(test)]
mod tests;
