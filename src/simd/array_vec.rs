//! Room for a batch that costs nothing until it is filled.

use core::mem::MaybeUninit;

/// Up to `N` items. A small batch would spend longer on clearing an array than it gains.
pub(crate) struct ArrayVec<T: Copy, const N: usize> {
    items: [MaybeUninit<T>; N],
    len: usize,
}

impl<T: Copy, const N: usize> ArrayVec<T, N> {
    #[inline] // Forced, a debug build would keep copies in the caller's frame.
    pub(crate) fn new() -> Self {
        Self { items: [const { MaybeUninit::uninit() }; N], len: 0 }
    }

    /// Panics if there is no room.
    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) {
        self.items[self.len].write(item);
        self.len += 1;
    }

    #[inline(always)]
    pub(crate) fn items(&mut self) -> &mut [T] {
        // SAFETY: `push` wrote the first `len` items.
        unsafe { core::slice::from_raw_parts_mut(self.items.as_mut_ptr().cast(), self.len) }
    }
}
