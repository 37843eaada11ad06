//! SHA-256 and SHA-512 with the message schedule in WebAssembly's vectors.

use core::hint::black_box;

use super::rounds::{Sha2, constants, next_chunk, round};
use crate::hash::merkle_damgard::{Block, State};
use crate::simd::wasm32::{Simd128, V128};
use crate::simd::{Isa, Register, Scalar, Word, unroll};
use crate::wipe::{StackWiper, in_nested_frame};

#[inline(always)]
pub(super) fn compress<S: Sha2>(
    isa: Simd128,
    wiper: &StackWiper,
    state: &mut State<S>,
    blocks: &[Block<S>],
) {
    in_nested_frame!(wiper, isa => {
        // The schedule's last sixteen words plus their constants. Without `black_box`, the
        // rounds would extract them from the vectors, which is slower than loading them.
        let mut row = [S::Word::ZERO; 16];
        let row = black_box(&mut row);
        for block in blocks {
            let (mut w, mut working) = ([V128::zero(isa); 8], *state);
            unroll!(I in 0..8 {
                if const { I < S::CHUNKS_PER_ROW } {
                    w[I] = V128::load(isa, |_| block.as_ref().as_chunks().0[I]).swap_bytes();
                    store::<S, I>(row, w[I].add(constants::<S, _, I>(isa, &S::K[0])));
                }
            });
            for k in &S::K[1..] {
                unroll!(I in 0..8 {
                    if const { I < S::CHUNKS_PER_ROW } {
                        w[I] = next_chunk::<S, _, I>(&w);
                        unroll!(J in 0..4 {
                            if const { J < S::WORDS_PER_CHUNK } {
                                // The `% 16` is only for the compiler: see `unroll!`.
                                round::<S, _>(&mut working, row[const { (S::WORDS_PER_CHUNK * I + J) % 16 }]);
                            }
                        });
                        store::<S, I>(row, w[I].add(constants::<S, _, I>(isa, k)));
                    }
                });
            }
            unroll!(I in 0..16 { round::<S, _>(&mut working, row[I]) });
            unroll!(I in 0..8 { state[I] = state[I].add(working[I]) });
        }
    });
}

#[inline(always)]
fn store<S: Sha2, const I: usize>(row: &mut [S::Word; 16], vector: V128<S::Word>) {
    vector.store(|_, chunk| Scalar::as_bytes_mut(row).as_chunks_mut().0[I] = chunk);
    black_box(());
}
