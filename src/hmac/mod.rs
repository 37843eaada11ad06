//! HMAC itself. Start at `steps.rs`.

#[cfg(feature = "getrandom")]
mod generate;
mod hash_pair;
mod key;
mod mac_many;
mod secret_len;
pub(crate) mod steps;
mod stored;
mod stream;
mod tasks;
mod text;
mod verify_many;
mod window;

#[cfg(feature = "getrandom")]
pub use generate::generate_key;
pub(crate) use hash_pair::HashPair;
pub use key::Key;
pub use mac_many::mac_many;
pub use stream::Hmac;
pub use verify_many::verify_many;
