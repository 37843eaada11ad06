//! Two words that act as one word with twice the lanes.

use super::vector::Chunk;
use super::{Vector, Word};

/// Two words whose instructions alternate, so that each hides the other's latency.
#[derive(Clone, Copy)]
pub(crate) struct Pair<W>(W, W);

impl<W: Word> Word for Pair<W> {
    type Scalar = W::Scalar;

    inline_methods! {
        fn add(self, b: Self) -> Self = Self(self.0.add(b.0), self.1.add(b.1));
        fn add_constant(self, k: W::Scalar) -> Self = Self(self.0.add_constant(k), self.1.add_constant(k));
        fn xor(self, b: Self) -> Self = Self(self.0.xor(b.0), self.1.xor(b.1));
        fn and(self, b: Self) -> Self = Self(self.0.and(b.0), self.1.and(b.1));
        fn and_not(self, b: Self) -> Self = Self(self.0.and_not(b.0), self.1.and_not(b.1));
        fn or_not(self, b: Self) -> Self = Self(self.0.or_not(b.0), self.1.or_not(b.1));
        fn rotate_right(self, n: u32) -> Self = Self(self.0.rotate_right(n), self.1.rotate_right(n));
        fn shift_right(self, n: u32) -> Self = Self(self.0.shift_right(n), self.1.shift_right(n));
        fn choose(self, b: Self, c: Self) -> Self = Self(self.0.choose(b.0, c.0), self.1.choose(b.1, c.1));
        fn opaque(self) -> Self = { let (a, b) = self.0.opaque_with(self.1); Self(a, b) };
        fn swap_bytes(self) -> Self = Self(self.0.swap_bytes(), self.1.swap_bytes());
        fn outline_in_debug(&self, work: impl FnOnce()) -> () = self.0.outline_in_debug(work);
    }
}

impl<V: Vector> Vector for Pair<V> {
    type Isa = V::Isa;
    const LANES: usize = 2 * V::LANES;

    #[inline(always)]
    fn zero(isa: V::Isa) -> Self {
        Self(V::zero(isa), V::zero(isa))
    }

    #[inline(always)]
    fn from_lanes(isa: V::Isa, source: impl Fn(usize) -> Chunk) -> [Self; 4] {
        let (zero, mut halves) = (V::zero(isa), [[V::zero(isa); 4]; 2]);
        unroll!(I in 0..2 {
            zero.outline_in_debug(#[inline(always)] || halves[I] = V::from_lanes(isa, |i| source(I * V::LANES + i)));
        });
        Self::zip(&halves[0], &halves[1])
    }

    #[inline(always)]
    fn to_lanes(words: [Self; 4], mut target: impl FnMut(usize, Chunk)) {
        let halves = Self::unzip(&words);
        unroll!(I in 0..2 {
            words[0].outline_in_debug(#[inline(always)] || V::to_lanes(halves[I], |i, chunk| target(I * V::LANES + i, chunk)));
        });
    }
}

impl<W: Copy> Pair<W> {
    #[inline(always)]
    pub(crate) fn zip<const N: usize>(first: &[W; N], second: &[W; N]) -> [Self; N] {
        let mut pairs = [Self(first[0], second[0]); N];
        for i in 1..N {
            pairs[i] = Self(first[i], second[i]);
        }
        pairs
    }

    #[inline(always)]
    pub(crate) fn unzip<const N: usize>(pairs: &[Self; N]) -> [[W; N]; 2] {
        let mut halves = [[pairs[0].0; N]; 2];
        for (i, pair) in pairs.iter().enumerate() {
            (halves[0][i], halves[1][i]) = (pair.0, pair.1);
        }
        halves
    }
}
