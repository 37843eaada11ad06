//! Seeing plain bytes as another type.

/// # Safety
/// The type has no padding, and every bit pattern is a value.
pub(crate) unsafe trait Pod: Copy {}

macro_rules! impl_pod {
    ($($Type:ty),+) => {
        // SAFETY: each is an integer, or a vector of them.
        $(unsafe impl $crate::simd::cast::Pod for $Type {})+
    };
}
pub(super) use impl_pod;

impl_pod!(u8, u32, u64, u128);

// SAFETY: an array adds no padding.
unsafe impl<T: Pod, const N: usize> Pod for [T; N] {}

#[inline(always)]
pub(crate) const fn cast<A: Pod, B: Pod>(from: A) -> B {
    #[repr(C)]
    union Either<A: Copy, B: Copy> {
        from: A,
        to: B,
    }
    const { assert!(size_of::<A>() == size_of::<B>()) };
    // SAFETY: both types are plain, and of one size.
    unsafe { Either { from }.to }
}
