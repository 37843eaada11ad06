//! The hash trait, and the hashes that come with the crate.

pub(crate) mod engine;
mod md5;
mod merkle_damgard;
mod outside;
mod ripemd;
mod sha1;
mod sha2;

pub use md5::Md5;
pub use merkle_damgard::BuiltInHash;
pub(crate) use merkle_damgard::{Listed, WINDOW};
#[cfg(feature = "getrandom")]
pub(crate) use outside::mark_outside_code;
pub(crate) use outside::{mark_outside_hash, wipe_stack_if_outside};
pub use ripemd::{Ripemd128, Ripemd160};
pub use sha1::Sha1;
pub use sha2::{Sha224, Sha256, Sha384, Sha512, Sha512_224, Sha512_256};

use crate::bytes::ByteArray;
use crate::wipe::{StackWiper, in_marked_frame};
use engine::{NestedBatch, Task, TraitMethods};

/// A hash function that works on blocks: the H of RFC 2104.
///
/// You need this trait to be generic over the hash, or to bring your own. Two sizes
/// and three methods make every generic call of the crate work.
///
/// ```
/// use rfc2104::{BlockHash, Hmac, Tag};
/// use sha3::Digest;
///
/// #[derive(Clone)]
/// struct MyHash(sha3::Sha3_256);
///
/// impl BlockHash for MyHash {
///     type Block = [u8; 136];
///     type Output = [u8; 32];
///
///     fn init() -> Self {
///         Self(sha3::Sha3_256::new())
///     }
///     fn update(&mut self, data: &[u8]) {
///         self.0.update(data);
///     }
///     fn finalize(self) -> [u8; 32] {
///         self.0.finalize().into()
///     }
/// }
///
/// fn sign<H: BlockHash>(key: &[u8], data: &[u8]) -> Tag<H> {
///     Hmac::<H>::mac(key, data)
/// }
///
/// sign::<MyHash>(b"Jefe", b"what do ya want for nothing?")
///     .verify_hex("c7d4072e788877ae3596bbb0da73b887c9171f93095b294ae857fbe2645e1ba5")?;
/// # Ok::<(), rfc2104::Error>(())
/// ```
///
/// # Sizes
///
/// HMAC is undefined when the output is longer than the block, and an empty tag would
/// prove nothing. Keying such a hash fails to build (`cargo check` stops too early to
/// see it):
///
/// ```compile_fail,E0080
/// #[derive(Clone)]
/// struct TooWide;
///
/// impl rfc2104::BlockHash for TooWide {
///     type Block = [u8; 16];
///     type Output = [u8; 17];
///     fn init() -> Self { Self }
///     fn update(&mut self, _: &[u8]) {}
///     fn finalize(self) -> [u8; 17] { [0; 17] }
/// }
///
/// rfc2104::Hmac::<TooWide>::mac(b"key", b"data");
/// ```
///
/// # Wiping
///
/// A keyed hash state is as secret as the key. When a [`Key`](crate::Key) or an
/// [`Hmac`](crate::Hmac) is dropped, it drops your states, zeroes their bytes and puts `init()`
/// in their place. That does not reach memory on the heap: wipe that in your own `Drop`. If your
/// `init` or `drop` panics then, keyed state stays where the `Key` or `Hmac` was.
///
/// After each call that runs your methods, the crate also zeroes the stack below them. It cannot
/// measure their frames, so it zeroes a fixed depth. That is 8 times `size_of::<Self>()`, plus 4
/// blocks, plus this margin:
///
/// | The code that calls the crate is | 64-bit targets | 32-bit x86 | other 32-bit targets |
/// |---|---|---|---|
/// | optimized | 2 KiB | 1 KiB | 1 KiB |
/// | not optimized | 53 KiB | 50.5 KiB | 26.5 KiB |
/// | not optimized, with no operating system | 5 KiB | 2.5 KiB | 2.5 KiB |
///
/// - **On 64-bit targets, the second row has a floor:** if the sum is under 99 KiB, the depth is 99 KiB.
/// - **Your thread needs that much stack,** whether or not your hash uses it, and room for a few
///   copies of the state.
/// - **The promise stops at that depth.** It covers RustCrypto's SM3 and SHA-3, and on 64-bit targets
///   their BLAKE2b, with or without optimization. It does not cover a hash from an unoptimized crate
///   that is called from an optimized one.
/// - **If one of your methods panics,** key material can stay on the stack.
/// - **A state of over 8 KiB** is covered only on x86-64 and aarch64, without the `portable` and
///   `compact` switches. Elsewhere, a wipe that would be deeper than 256 KiB zeroes only its first
///   2 KiB or less, and an unoptimized call with a state of 10 KiB goes that deep.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a hash that rfc2104 can use",
    label = "this needs `rfc2104::BlockHash`",
    note = "import the hash from this crate, as in `use rfc2104::Sha256`",
    note = "for a RustCrypto hash of `digest` 0.11, turn on the `digest` feature and write `rfc2104::FromDigest<TheHash>`",
    note = "`FromDigest` does not take a hash of `digest` 0.10: use the built-in hash, or implement `BlockHash` for a wrapper",
    note = "for `FromDigest<D>` with a generic `D`, add `where FromDigest<D>: BlockHash`"
)]
pub trait BlockHash: Clone {
    /// `[u8; B]`, where B is the block size in bytes.
    type Block: ByteArray;

    /// `[u8; L]`, where L is the output size in bytes.
    type Output: ByteArray;

    /// B, the length of [`Block`](Self::Block).
    const BLOCK_SIZE: usize = size_of::<Self::Block>();

    /// L, the length of [`Output`](Self::Output).
    const OUTPUT_SIZE: usize = size_of::<Self::Output>();

    /// Starts a hash of no input.
    fn init() -> Self;

    /// Appends `data`, of any length, to the input.
    fn update(&mut self, data: &[u8]);

    /// Returns the hash of the input.
    fn finalize(self) -> Self::Output;

    /// Hashes `data` in one call. There is no key: this is not a MAC.
    fn digest(data: &[u8]) -> Self::Output {
        let mut hash = Self::init();
        hash.update(data);
        hash.finalize()
    }

    /// Not public API. Whether the hash wipes its state on drop, and leaves nothing on the
    /// stack in `update` and `clone_from`.
    #[doc(hidden)]
    const RFC2104_WIPES_ITSELF: bool = false;

    /// Not public API. `clone`, for a caller that wipes the stack itself.
    #[doc(hidden)]
    #[inline(always)]
    fn rfc2104_clone_unwiped(&self) -> Self {
        self.clone()
    }

    /// Not public API. Runs `task` on the best engine, in frames that `wiper` will wipe.
    #[doc(hidden)]
    #[inline(always)]
    fn rfc2104_run<T: Task<Self>>(wiper: &StackWiper, task: &T) -> T::Output {
        in_marked_frame!(wiper, {
            mark_outside_hash::<Self>(wiper);
            task.run(TraitMethods)
        })
    }

    /// Not public API. Whether `count` messages, whose mean length is `len`, are faster in a
    /// batch than one after another.
    #[doc(hidden)]
    #[inline(always)]
    fn rfc2104_batch_helps(_count: usize, _len: usize) -> bool {
        false
    }

    /// Not public API. Computes `batch` into `out`, if the hash can do batches. Returns whether
    /// it did.
    #[doc(hidden)]
    #[must_use]
    #[inline(always)]
    fn rfc2104_run_batch(_batch: &NestedBatch<'_, Self>, _out: &mut [Self::Output]) -> bool {
        false
    }
}
