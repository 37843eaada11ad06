//! The result of an HMAC, and checking it.

mod api;
pub(crate) mod compare;
pub(crate) mod hex;
pub(crate) mod truncation;
mod whole;

pub(crate) use api::impl_tag_methods;
pub use truncation::TruncatedTag;
pub use whole::Tag;
