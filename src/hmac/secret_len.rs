//! The tag of a message whose length is a secret.

use super::hash_pair::AnyInput;
use super::stream::Hmac;
use super::tasks;
use super::text::Text;
use crate::error::Error;
use crate::hash::BuiltInHash;
use crate::hash::engine::Engine;
use crate::tag::Tag;
use crate::wipe::wipe_stack_after;

impl<H: BuiltInHash> Hmac<H> {
    /// Returns the tag of the message so far and then `tail[..len]`, without revealing `len`.
    ///
    /// You need this to check a record of TLS or DTLS with a CBC cipher suite. There the message's
    /// length comes from padding that is not yet authenticated, and so is still secret. A MAC
    /// whose time follows that length lets an attacker decrypt records: the Lucky 13 attack.
    ///
    /// The branches and addresses of this call depend on `tail.len()` and on the length so far,
    /// and never on `len`. It takes somewhat longer than hashing all of `tail`. So pass the part
    /// of the record that is sure to be message to [`update`](Self::update), and only the rest
    /// here. In TLS, that part is all but the last `256 + H::OUTPUT_SIZE` bytes. The header may go
    /// to `update` too, though it holds the secret length: `update` reveals only how many bytes
    /// it takes.
    ///
    /// **Three things remain your job, and each must take constant time too.**
    /// `examples/tls_cbc.rs`, in the source, does them all, so start from it.
    ///
    /// 1. Check the padding.
    /// 2. Copy the received tag out of the record, where it starts at a secret offset.
    /// 3. Join the verdicts on the padding and on the tag, with no branch between them.
    ///    **Do not call [`Tag::verify`] here,** since its `Result` is a branch on the tag alone.
    ///    Compare [`Tag::as_bytes`] with `subtle`'s `ct_eq`, and join the two `Choice`s with `&`.
    ///
    /// ```
    /// use rfc2104::{Key, Sha256};
    ///
    /// let key = Key::<Sha256>::new(b"32 random bytes in real programs");
    /// let (record, secret_len) = (b"the message, and then its tag and padding", 11);
    ///
    /// let mut hmac = key.start();
    /// hmac.update(b"header ");
    /// let tag = hmac.tag_with_secret_len(record, secret_len)?;
    /// assert_eq!(tag, key.mac(b"header the message"));
    /// # Ok::<(), rfc2104::Error>(())
    /// ```
    ///
    /// The `?` moves the tag, which can leave a copy of it in your stack frame.
    ///
    /// # Errors
    /// [`Error::SecretLenTooLong`] if `len > tail.len()`. This verdict is the one thing that the
    /// call reveals about `len`. So when the padding is bad, pass some `len` that is in range.
    #[inline]
    pub fn tag_with_secret_len(&self, tail: &[u8], len: usize) -> Result<Tag<H>, Error> {
        if len > tail.len() {
            return Err(Error::SecretLenTooLong { max: tail.len() });
        }
        wipe_stack_after!(Ok(tasks::mac(self, SecretPrefix { tail, len })))
    }
}

/// The text `tail[..len]`, where `len` is secret.
#[derive(Clone, Copy)]
struct SecretPrefix<'a> {
    tail: &'a [u8],
    len: usize,
}

impl<H: BuiltInHash> Text<H> for SecretPrefix<'_> {
    type Follows = AnyInput;

    /// An engine must serve outside hashes too, so it cannot offer this. The hash does it itself.
    #[inline(always)]
    fn digest_after(self, inner: &H, _: impl Engine<H>) -> [H::Output; 1] {
        [inner.core().finish_with_secret_len(self.tail, self.len)]
    }
}
