//! The calls that go through the RFC's steps. Each is a task, for whichever engine its hash
//! chooses.

use core::marker::PhantomData;

use super::hash_pair::HashPair;
use super::steps;
use super::text::Text;
use crate::error::Error;
use crate::hash::BlockHash;
use crate::hash::engine::{Engine, Task};
use crate::tag::Tag;
use crate::tag::compare::{Differs, check_length};
use crate::wipe::StackWiper;

/// Makes a `Key` or an `Hmac` from `secret`.
#[inline(always)]
pub(super) fn prepare<H: BlockHash, P: HashPair<H>>(secret: &[u8]) -> P {
    H::rfc2104_run(&StackWiper::new(), &Prepare(secret, PhantomData))
}

struct Prepare<'a, P>(&'a [u8], PhantomData<P>);

impl<H: BlockHash, P: HashPair<H>> Task<H> for Prepare<'_, P> {
    type Output = P;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> P {
        steps::start(engine, self.0, P::from_hashes)
    }
}

/// The tag of `text` under a `Key`, or of an `Hmac`'s message so far and then `text`. Each form of
/// text fits only one of the two.
#[inline(always)]
pub(super) fn mac<H: BlockHash, P: HashPair<H>>(
    pair: &P,
    text: impl Text<H, Follows = P::Absorbed>,
) -> Tag<H> {
    H::rfc2104_run(&StackWiper::new(), &Mac { pair, text })
}

struct Mac<'a, P, T> {
    pair: &'a P,
    text: T,
}

impl<H: BlockHash, P: HashPair<H>, T: Text<H>> Task<H> for Mac<'_, P, T> {
    type Output = Tag<H>;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Tag<H> {
        Tag::new(steps::finish(engine, self.pair.hashes(), self.text)[0])
    }
}

/// [`prepare`] and then [`mac`], with the hashes kept in registers.
#[inline(always)]
pub(super) fn mac_with_new_key<H: BlockHash>(secret: &[u8], text: &[u8]) -> Tag<H> {
    H::rfc2104_run(&StackWiper::new(), &MacWithNewKey { secret, text })
}

struct MacWithNewKey<'a> {
    secret: &'a [u8],
    text: &'a [u8],
}

impl<H: BlockHash> Task<H> for MacWithNewKey<'_> {
    type Output = Tag<H>;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Tag<H> {
        let hashes = steps::start(
            engine,
            self.secret,
            #[inline(always)]
            |inner, outer| (inner, outer),
        );
        let tag = Tag::new(steps::finish(engine, [&hashes.0, &hashes.1], self.text)[0]);
        if const { H::RFC2104_WIPES_ITSELF } {
            // Dropping the hashes would force them out of registers, only to wipe them. Whatever
            // part of them is in this frame gets wiped with it.
            core::mem::forget(hashes);
        }
        tag
    }
}

/// Compares [`mac`]'s tag with `received`. The right tag never leaves the wiped frame.
#[inline(always)]
pub(super) fn verify<H: BlockHash, P: HashPair<H>>(
    pair: &P,
    text: impl Text<H, Follows = P::Absorbed>,
    received: &[u8],
) -> Result<(), Error> {
    check_length(size_of::<H::Output>(), received)?;
    // The wiper is dropped at the end of this statement, before the verdict is made.
    let differs = H::rfc2104_run(&StackWiper::new(), &Verify { mac: Mac { pair, text }, received });
    differs.verdict()
}

struct Verify<'a, P, T> {
    mac: Mac<'a, P, T>,
    received: &'a [u8],
}

impl<H: BlockHash, P: HashPair<H>, T: Text<H>> Task<H> for Verify<'_, P, T> {
    type Output = Differs;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Differs {
        // The length has been checked. Stating it here lets the comparison be unrolled.
        let Some(received) = self.received.get(..size_of::<H::Output>()) else {
            return Differs::unless_zero(1);
        };
        Differs::between(self.mac.run(engine).as_bytes(), received)
    }
}
