//! A compression function, as its specification defines it.

use crate::simd::{Scalar, Word, unroll_unless_compact};

/// A chaining value: the state between two blocks. A hash with fewer than eight words leaves the
/// rest zero.
pub(crate) type State<C> = [<C as Compression>::Word; 8];

/// Sixteen words of a message, as bytes.
pub(crate) type Block<C> = <<C as Compression>::Word as Scalar>::Block;

/// The function that mixes one block into a chaining value.
pub(crate) trait Compression: Copy + 'static {
    type Word: Scalar;
    /// The byte order of the block's words, of the length in the padding, and of the digest.
    const BIG_ENDIAN: bool;
    const STATE_WORDS: usize;

    /// Mixes `block` into `state`, in every lane of `W`. It may overwrite `block`.
    ///
    /// Every kernel that is not written by hand is made from this one function, so it has rules:
    ///
    /// - Mark it, and each function that it calls, `#[inline(always)]`. A function that is not
    ///   inlined is compiled without the vector's instruction set, and its frame is not wiped.
    /// - Compute only with the methods of [`Word`], which cannot branch on a secret.
    /// - Rotate and shift by at least 1, and by less than the word's width.
    /// - Put each step inside [`Word::outline_in_debug`].
    /// - Leave the words of `state` after `STATE_WORDS` as they are.
    fn rounds<W: Word<Scalar = Self::Word>>(state: &mut [W; 8], block: &mut [W; 16]);
}

/// Turns each word from the machine's byte order into the hash's, or back.
#[inline(always)]
pub(super) fn reorder_bytes<C: Compression>(mut state: State<C>) -> State<C> {
    if C::BIG_ENDIAN != cfg!(target_endian = "big") {
        unroll_unless_compact!(I in 0..8 { state[I] = state[I].swap_bytes() });
    }
    state
}
