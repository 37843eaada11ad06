//! A list on the stack, whose unused places cost nothing.

use core::mem::MaybeUninit;

/// Up to `N` items. An ordinary array must be initialized in full, which would cost a small batch
/// more time than batching gains.
pub(crate) struct ArrayVec<T: Copy, const N: usize> {
    items: [MaybeUninit<T>; N],
    len: usize,
}

impl<T: Copy, const N: usize> ArrayVec<T, N> {
    // Not `inline(always)`: a debug build would then keep copies of the array in the caller's
    // frame.
    #[inline]
    pub(crate) fn new() -> Self {
        Self { items: [const { MaybeUninit::uninit() }; N], len: 0 }
    }

    /// Panics if there is no room.
    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) {
        // The optimizer would load `self.len` again after the write, and each push would wait for
        // the last one's store.
        let len = self.len;
        self.items[len].write(item);
        self.len = len + 1;
    }

    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        self.len = 0;
    }

    #[inline(always)]
    pub(crate) fn items(&mut self) -> &mut [T] {
        // SAFETY: `push` wrote the first `len` items.
        unsafe { core::slice::from_raw_parts_mut(self.items.as_mut_ptr().cast(), self.len) }
    }
}
