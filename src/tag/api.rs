//! The calls that every kind of tag has.

/// Implements what the three kinds of tag share, for a type that has `as_bytes` and `kind`. This is
/// not a trait, because users would then have to import it.
macro_rules! impl_tag_methods {
    ($Tag:ident $(<$H:ident>)?) => {
        impl $(<$H: $crate::hash::BlockHash>)? $Tag $(<$H>)? {
            /// Checks in constant time that `received` is exactly this tag.
            ///
            /// # Errors
            /// [`Error::TagLength`] if it is shorter or longer, even by a right prefix;
            /// [`Error::Mismatch`] if any bit differs.
            #[inline]
            pub fn verify(&self, received: &[u8]) -> Result<(), Error> {
                $crate::tag::compare::verify(self.as_bytes(), received)
            }

            /// Checks in constant time that `text` is exactly this tag in hex.
            ///
            /// Either letter case will do, and white space, byte order marks and zero-width spaces
            /// around the digits are ignored.
            ///
            /// # Errors
            /// [`Error::Mismatch`] if any bit differs. Text that is not hex of the tag's length
            /// (a `0x` or `sha256=` prefix, base64) gets the `Hex…` variant that names the cause.
            #[inline]
            pub fn verify_hex(&self, text: &str) -> Result<(), Error> {
                $crate::wipe::wipe_stack_after!($crate::tag::hex::compare(self.as_bytes(), text))?.verdict()
            }
        }

        // A derived `Clone` would leave its temporaries on the stack.
        impl $(<$H: $crate::hash::BlockHash>)? Clone for $Tag $(<$H>)? {
            #[inline]
            fn clone(&self) -> Self {
                $crate::wipe::wipe_stack_after_copying!(Self { ..*self })
            }

            #[inline]
            fn clone_from(&mut self, source: &Self) {
                $crate::wipe::wipe_stack_after!(*self = Self { ..*source });
            }
        }

        impl $(<$H: $crate::hash::BlockHash>)? AsRef<[u8]> for $Tag $(<$H>)? {
            #[inline]
            fn as_ref(&self) -> &[u8] {
                self.as_bytes()
            }
        }

        impl $(<$H: $crate::hash::BlockHash>)? subtle::ConstantTimeEq for $Tag $(<$H>)? {
            #[inline]
            fn ct_eq(&self, other: &Self) -> subtle::Choice {
                if self.kind() != other.kind() {
                    return subtle::Choice::from(0);
                }
                $crate::wipe::wipe_stack_after!($crate::tag::compare::Differs::between(self.as_bytes(), other.as_bytes())).equal()
            }
        }

        /// Takes constant time.
        impl $(<$H: $crate::hash::BlockHash>)? PartialEq for $Tag $(<$H>)? {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                subtle::ConstantTimeEq::ct_eq(self, other).into()
            }
        }

        impl $(<$H: $crate::hash::BlockHash>)? Eq for $Tag $(<$H>)? {}

        impl $(<$H: $crate::hash::BlockHash>)? zeroize::ZeroizeOnDrop for $Tag $(<$H>)? {}

        impl $(<$H: $crate::hash::BlockHash>)? core::fmt::LowerHex for $Tag $(<$H>)? {
            #[inline]
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::wipe::wipe_stack_after!($crate::tag::hex::write(self.as_bytes(), b'a', f))
            }
        }

        impl $(<$H: $crate::hash::BlockHash>)? core::fmt::UpperHex for $Tag $(<$H>)? {
            #[inline]
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                $crate::wipe::wipe_stack_after!($crate::tag::hex::write(self.as_bytes(), b'A', f))
            }
        }

        /// Shows none of the tag, so that logs cannot leak it. Use `{:x}` to print it.
        impl $(<$H: $crate::hash::BlockHash>)? core::fmt::Debug for $Tag $(<$H>)? {
            #[inline]
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($Tag)).finish_non_exhaustive()
            }
        }
    };
}
pub(crate) use impl_tag_methods;
