//! HMAC itself. Start at `steps.rs`.

mod batch;
#[cfg(feature = "getrandom")]
mod generate;
mod key;
pub(crate) mod steps;
mod stored;
mod stream;
mod tasks;

pub use batch::mac_many;
#[cfg(feature = "getrandom")]
pub use generate::generate_key;
pub use key::Key;
pub use stream::Hmac;
pub(crate) use tasks::HashPair;
