//! Reinterpreting bytes as another type.

/// Plain old data.
///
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

/// A safe `transmute`, which also takes generic types.
#[inline(always)]
pub(crate) const fn cast<A: Pod, B: Pod>(from: A) -> B {
    #[repr(C)]
    union Either<A: Copy, B: Copy> {
        from: A,
        to: B,
    }
    const { assert!(size_of::<A>() == size_of::<B>()) };
    // SAFETY: both types are `Pod` and of one size, and `repr(C)` puts both at offset 0.
    unsafe { Either { from }.to }
}
