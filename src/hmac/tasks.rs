//! The tasks that take a call through the steps, on whichever engine its hash chooses.

use super::steps;
use super::text::Text;
use crate::hash::BlockHash;
use crate::hash::engine::{Engine, Task};
use crate::tag::Tag;
use crate::tag::compare::Differs;

/// Starts both hashes with `secret`, and passes them to `build`.
pub(super) struct Prepare<'a, F> {
    pub(super) secret: &'a [u8],
    pub(super) build: F,
}

impl<H: BlockHash, F: Copy + FnOnce(H, H) -> R, R> Task<H> for Prepare<'_, F> {
    type Output = R;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> R {
        steps::start(engine, self.secret, self.build)
    }
}

/// Computes a tag from hashes that are already started.
pub(super) struct Mac<'a, H, T> {
    pub(super) hashes: [&'a H; 2],
    pub(super) text: T,
}

impl<H: BlockHash, T: Text<H>> Task<H> for Mac<'_, H, T> {
    type Output = Tag<H>;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Tag<H> {
        Tag::new(steps::finish(engine, self.hashes, self.text)[0])
    }
}

/// [`Prepare`] and then [`Mac`], with the hashes kept in registers.
pub(super) struct MacWithNewKey<'a> {
    pub(super) secret: &'a [u8],
    pub(super) text: &'a [u8],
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

/// Compares `mac`'s tag with `received`, so that the right tag never leaves the wiped frame.
pub(super) struct Verify<'a, H, T> {
    pub(super) mac: Mac<'a, H, T>,
    pub(super) received: &'a [u8],
}

impl<H: BlockHash, T: Text<H>> Task<H> for Verify<'_, H, T> {
    type Output = Differs;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Differs {
        // The caller has checked the length. Stating it here lets the comparison be unrolled.
        let Some(received) = self.received.get(..size_of::<H::Output>()) else {
            return Differs::unless_zero(1);
        };
        Differs::between(self.mac.run(engine).as_bytes(), received)
    }
}
