//! Finding the secrets that a call has left on the dead stack, in registers or on the heap.
//!
//! The call runs under several keys of one length. Any word that then differs depends on
//! the key, whatever its form: the key, a pad block, a hashed long key, a keyed state, a tag,
//! or a word of a message schedule, in either byte order.

#[path = "heap.rs"]
mod heap;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
#[path = "registers.rs"]
mod registers;

use std::hint::black_box;

use rfc2104::BlockHash;

use crate::capture::{WORDS, capture};
use heap::heap_after;

/// The portable wipe cannot name a register, so those are read only in the other builds.
pub const READS_REGISTERS: bool =
    !cfg!(any(target_arch = "x86", rfc2104_backend = "portable", rfc2104_backend = "compact"));

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    /// So many bytes below the test's frame.
    Stack(usize),
    /// At this byte of the image that `registers.rs` makes.
    Register(usize),
    /// At this byte of the heap in `heap.rs`.
    Heap(usize),
}

/// The place and the value of each word that depends on the key.
pub type Left = Vec<(Place, u32)>;

/// Runs `call` under several keys. Returns what it left, and the last of the keys, to which those
/// values belong.
///
/// The call also gets what `prepare` made from the key. That is made before the stack is painted,
/// and dropped after it is read. `prepare` may not allocate: an address that differs from run to
/// run looks like a secret.
#[allow(dead_code, reason = "`callers` needs a deeper image")]
pub fn residue<P>(
    key_len: usize,
    prepare: &dyn Fn(&[u8]) -> P,
    call: &dyn Fn(&[u8], &mut P),
) -> (Left, Vec<u8>) {
    residue_within(WORDS, key_len, prepare, call)
}

/// [`residue`], in the top `words` of the dead stack.
pub fn residue_within<P>(
    words: usize,
    key_len: usize,
    prepare: &dyn Fn(&[u8]) -> P,
    call: &dyn Fn(&[u8], &mut P),
) -> (Left, Vec<u8>) {
    // The same addresses serve each run, so that pointers on the stack do not differ.
    let (mut secrets, mut secret) = (vec![0; 4 * key_len], vec![0; key_len]);
    fastrand::Rng::with_seed(1).fill(&mut secrets);
    let [mut a, mut b, mut c] = [(); 3].map(|()| vec![0; words]);
    #[allow(unused_mut, reason = "32-bit x86 reads no registers")]
    let mut in_registers = [[0; 1024]; 4];
    let mut on_the_heap = [[0; heap::WORDS]; 4];
    // The first run settles CPU detection. The images of the other three end up in `a`, `b` and `c`.
    for run in black_box(0..4) {
        match run {
            2 => a.copy_from_slice(&c),
            3 => b.copy_from_slice(&c),
            _ => (),
        }
        secret.copy_from_slice(&secrets[run * key_len..][..key_len]);
        let mut prepared = prepare(&secret);
        on_the_heap[run] = heap_after(|| {
            capture(0, black_box(&mut || call(black_box(&secret), &mut prepared)), &mut c);
        });
        #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
        if READS_REGISTERS {
            // The call may have changed what was prepared, and would then take another path.
            prepared = prepare(&secret);
            let mut call = || call(black_box(&secret), &mut prepared);
            // This run needs the fixed addresses too, since a register may hold a pointer to a block.
            heap_after(|| in_registers[run] = registers::registers_after(black_box(&mut call)));
        }
    }
    assert_eq!(c[..256], [0; 256], "the call went deeper than the image");
    // Registers that a callee saves can hold this test's counters and pointers, which differ
    // in a byte or two. A secret word differs in nearly all.
    let differ =
        |x: u32, y: u32| (x ^ y).to_ne_bytes().iter().filter(|&&byte| byte != 0).count() > 2;
    let suspects = (0..words).step_by(256).filter(|&at| b[at..][..256] != c[at..][..256]);
    let on_the_stack = suspects
        .flat_map(|at| at..at + 256)
        .filter(|&at| differ(a[at], b[at]) && differ(b[at], c[at]))
        .map(|at| (Place::Stack(4 * (words - at)), c[at]));
    let mut left: Left = on_the_stack.collect();
    let mut search = |place: fn(usize) -> Place, [_, a, b, c]: [&[u32]; 4]| {
        let found = (0..c.len()).filter(|&at| differ(a[at], b[at]) && differ(b[at], c[at]));
        left.extend(found.map(|at| (place(4 * at), c[at])));
    };
    search(Place::Register, in_registers.each_ref().map(|image| &image[..]));
    search(Place::Heap, on_the_heap.each_ref().map(|image| &image[..]));
    (left, secret)
}

/// The words that are no part of `result`. That may lie at any offset, so a word may hold only three
/// of its bytes.
pub fn other_than(result: &[u8], mut left: Left) -> Left {
    let is_in_result = |part: &[u8]| result.windows(3).any(|three| three == part);
    left.retain(|(_, word)| !word.to_ne_bytes().windows(3).any(is_in_result));
    left
}

/// An outside hash whose state is filled with copies of its first input, which is a pad block.
#[derive(Clone)]
pub struct Large<const SIZE: usize>([u8; SIZE]);

impl<const SIZE: usize> BlockHash for Large<SIZE> {
    type Block = [u8; 64];
    type Output = [u8; 32];

    fn init() -> Self {
        Self([0; SIZE])
    }
    fn update(&mut self, data: &[u8]) {
        if data.len() == 64 {
            self.0.chunks_mut(64).for_each(|chunk| chunk.copy_from_slice(data));
        }
    }
    fn finalize(self) -> [u8; 32] {
        black_box(&self).0[..32].try_into().unwrap()
    }
}
