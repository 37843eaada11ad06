//! HMAC itself. Start at `steps.rs`.

mod batch;
#[cfg(feature = "getrandom")]
mod generate;
mod hash_pair;
mod key;
mod secret_len;
pub(crate) mod steps;
mod stored;
mod stream;
mod tasks;
mod text;

pub use batch::mac_many;
#[cfg(feature = "getrandom")]
pub use generate::generate_key;
pub(crate) use hash_pair::HashPair;
pub use key::Key;
pub use stream::Hmac;
