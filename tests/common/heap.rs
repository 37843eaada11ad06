//! Reading what a call has left on the heap, in blocks that it freed or kept.
//!
//! The call allocates from a small heap that belongs to its thread, where no block is used twice. Each run
//! gets the same addresses there. With the system's allocator they could differ, and look like a secret.

#![expect(unsafe_code, reason = "an allocator has no safe interface")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ops::Range;

pub const WORDS: usize = 256;

thread_local! {
    static HEAP: Cell<[u32; WORDS]> = const { Cell::new([0; WORDS]) };
    /// How many of the heap's bytes are taken. It is `None` outside of `heap_after`.
    static TAKEN: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Runs `call` with an empty heap, and returns the heap's contents afterwards.
pub fn heap_after(call: impl FnOnce()) -> [u32; WORDS] {
    /// Returns the thread to the system's allocator, even if `call` panics.
    struct Guard;
    impl Drop for Guard {
        fn drop(&mut self) {
            TAKEN.set(None);
        }
    }
    HEAP.set([0; WORDS]);
    TAKEN.set(Some(0));
    let _guard = Guard;
    call();
    HEAP.get()
}

fn bounds() -> Range<*mut u8> {
    let start = HEAP.with(Cell::as_ptr);
    start.cast()..start.wrapping_add(1).cast()
}

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

// SAFETY: each block comes from the system, or is an aligned part of the thread's heap that no other
// block has. No call under test passes a block to another thread, or uses one in a later run.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // The test harness hands a panic's message to another thread, so the system must allocate it.
        let Some(taken) = TAKEN.get().filter(|_| !std::thread::panicking()) else {
            // SAFETY: the caller vouches for the layout.
            return unsafe { System.alloc(layout) };
        };
        let heap = bounds().start;
        let start = (heap.addr() + taken).next_multiple_of(layout.align()) - heap.addr();
        let end = start + layout.size();
        TAKEN.set(Some(end));
        if end <= 4 * WORDS { heap.wrapping_add(start) } else { std::ptr::null_mut() }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        if !bounds().contains(&pointer) {
            // SAFETY: the caller vouches for the block, which came from the system.
            unsafe { System.dealloc(pointer, layout) }
        }
    }
}
