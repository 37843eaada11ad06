//! Each lane kernel by itself, whether or not the scheduler would choose it here.

use std::vec::Vec;

use crate::kernel::rounds::{Md5, Ripemd128, Ripemd160, Sha1, Sha256, Sha512};
use crate::kernel::{Block, Kernel, Kernels, Portable, Scalar, Stream};

fn check<C: Kernels>() {
    let mut rng = fastrand::Rng::with_seed(2104);
    let outer = [C::Word::ZERO; 8];
    for kernel in C::MANY.iter().filter(|kernel| kernel.is_available()) {
        for busy in 1..=kernel.lanes() + 1 {
            let bodies: Vec<Vec<u8>> = (0..busy)
                .map(|_| (0..rng.usize(2..5) * size_of::<Block<C>>()).map(|_| rng.u8(..)).collect())
                .collect();
            let mut streams: Vec<Stream<C>> = Vec::new();
            for (index, body) in bodies.iter().enumerate() {
                let mut state = [C::Word::ZERO; 8];
                state[..C::STATE_WORDS].fill_with(|| C::Word::from_u64(rng.u64(..)));
                streams.push(Stream {
                    state,
                    blocks: C::Word::split_blocks(body).0,
                    outer: &outer,
                    index,
                });
            }

            let mut expected = streams.clone();
            let count = streams.iter().take(kernel.lanes()).map(|s| s.blocks.len()).min().unwrap();
            for stream in expected.iter_mut().take(kernel.lanes()) {
                Kernel::<C>::compress_all(Portable, &mut stream.state, &stream.blocks[..count]);
                stream.blocks = &stream.blocks[count..];
            }

            kernel.advance(&mut streams);
            for (got, expected) in streams.iter().zip(&expected) {
                let view =
                    |s: &Stream<C>| (s.state.map(Into::<u64>::into), s.blocks.len(), s.index);
                assert_eq!(view(got), view(expected), "{busy} streams in {} lanes", kernel.lanes());
            }
        }
    }
}

#[test]
fn lane_kernels_match_portable_at_every_occupancy() {
    check::<Md5>();
    check::<Ripemd128>();
    check::<Ripemd160>();
    check::<Sha1>();
    check::<Sha256>();
    check::<Sha512>();
}

/// Gives a kernel a block whose last byte lies outside `short`.
fn read_one_byte_past(short: &[u8]) {
    assert_eq!(short.len(), 63);
    // SAFETY: none. This is the fault that the controls below must be stopped for.
    let blocks = unsafe { core::slice::from_raw_parts(short.as_ptr().cast::<[u8; 64]>(), 1) };
    let mut streams = [Stream::<Md5> { state: [0; 8], blocks, outer: &[0; 8], index: 0 }; 8];
    super::LaneKernel::best_for(streams.len()).unwrap().advance(&mut streams);
    core::hint::black_box(streams);
}

#[test]
#[ignore = "a control: it must crash"]
fn control_reads_into_the_guard_page() {
    read_one_byte_past(crate::tests::Guarded::new().tail(63));
}

#[test]
#[ignore = "a control: AddressSanitizer must stop it"]
fn control_reads_past_an_allocation() {
    read_one_byte_past(core::hint::black_box(&std::vec![0; 63]));
}
