//! Wiping a value where it lies.

use core::mem::ManuallyDrop;

use zeroize::optimization_barrier;

/// Overwrites `place` with stores that the optimizer must keep.
///
/// `Zeroize::zeroize` would write an array byte by byte, which is several times slower.
#[inline(always)]
pub(crate) fn overwrite<T>(place: &mut T, blank: T) {
    *place = blank;
    optimization_barrier(place);
}

/// [`overwrite`], for a type that may have padding or uninitialized bytes. An assignment may skip
/// those, and a move may have filled them with secrets from the stack.
#[inline(always)]
#[allow(unsafe_code)]
pub(crate) fn overwrite_every_byte<T>(place: &mut T, blank: T) {
    /// A guard, so that `place` gets a value again even if dropping the old one panics.
    struct Refill<T> {
        place: *mut T,
        blank: ManuallyDrop<T>,
    }

    impl<T> Drop for Refill<T> {
        #[inline(always)]
        fn drop(&mut self) {
            // SAFETY: `place` is valid for writes and its value has been dropped. `blank` is taken
            // only here.
            unsafe {
                self.place.write_bytes(0, 1);
                optimization_barrier(&self.place);
                self.place.write(ManuallyDrop::take(&mut self.blank));
            }
        }
    }

    let refill = Refill { place, blank: ManuallyDrop::new(blank) };
    // SAFETY: the pointer comes from a `&mut T`, and `refill` puts a new value there before that
    // reference can be used again.
    unsafe { refill.place.drop_in_place() };
}
