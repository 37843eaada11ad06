//! The tasks that take a call through the steps, on whichever engine its hash chooses.

use core::marker::PhantomData;

use super::steps;
use crate::error::Error;
use crate::hash::BlockHash;
use crate::hash::engine::{Engine, NO_PARTS, Task, wipe_stack_after_hash};
use crate::simd::hide_len;
use crate::tag::Tag;
use crate::tag::compare::{Differs, check_length};
use crate::wipe::{StackWiper, overwrite};

/// A type that holds the inner and the outer hash. It is built whole in a scrubbed frame:
/// wrapping the hashes afterwards would leave a copy of them.
pub(crate) trait HashPair<H: BlockHash>: Sized {
    fn from_hashes(inner: H, outer: H) -> Self;
    fn hashes(&self) -> [&H; 2];

    /// A clone, as this type or the other.
    #[inline(always)]
    fn copy<R: HashPair<H>>(&self) -> R {
        let [inner, outer] = self.hashes();
        wipe_stack_after_hash!(H, R::from_hashes(inner.clone(), outer.clone()))
    }
}

/// Resets hashes that do not wipe themselves.
#[inline(always)]
pub(super) fn reset<H: BlockHash>(inner: &mut H, outer: &mut H) {
    if const { !H::RFC2104_WIPES_ITSELF } {
        overwrite(inner, H::init());
        overwrite(outer, H::init());
    }
}

/// Starts both hashes with a secret.
pub(super) struct Prepare<'a, R>(pub(super) &'a [u8], pub(super) PhantomData<R>);

impl<H: BlockHash, R: HashPair<H>> Task<H> for Prepare<'_, R> {
    type Output = R;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> R {
        steps::start(
            engine,
            self.0,
            #[inline(always)]
            |inner, outer| R::from_hashes(inner, outer),
        )
    }
}

/// The tag of a whole message, with a new key.
pub(super) struct MacOnce<'a> {
    pub(super) secret: &'a [u8],
    pub(super) text: &'a [u8],
}

impl<H: BlockHash> Task<H> for MacOnce<'_> {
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
            // The frame is scrubbed anyway, and a drop would force the states out of registers.
            core::mem::forget(hashes);
        }
        tag
    }
}

/// The tag of a whole message, none of which the inner hash has absorbed.
pub(super) struct Mac<'a, K>(pub(super) &'a K, pub(super) &'a [u8]);

impl<H: BlockHash, K: HashPair<H>> Task<H> for Mac<'_, K> {
    type Output = Tag<H>;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Tag<H> {
        Tag::new(steps::finish(engine, self.0.hashes(), self.1)[0])
    }
}

/// The same for a message in parts.
pub(super) struct MacParts<'a, K>(pub(super) &'a K, pub(super) &'a [&'a [u8]]);

impl<H: BlockHash, K: HashPair<H>> Task<H> for MacParts<'_, K> {
    type Output = Tag<H>;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Tag<H> {
        Tag::new(steps::finish(engine, self.0.hashes(), self.1)[0])
    }
}

/// The tag of what the inner hash has absorbed.
pub(super) struct Finalize<'a, H>(pub(super) [&'a H; 2]);

impl<H: BlockHash> Task<H> for Finalize<'_, H> {
    type Output = Tag<H>;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Tag<H> {
        Tag::new(steps::finish(engine, self.0, NO_PARTS)[0])
    }
}

/// Checks `task`'s tag against `received`. The tag never leaves the scrubbed frame.
#[inline(always)]
pub(super) fn verify<H: BlockHash>(
    task: impl Task<H, Output = Tag<H>>,
    received: &[u8],
) -> Result<(), Error> {
    check_length(size_of::<H::Output>(), received)?;
    let differs = H::rfc2104_run(&StackWiper::new(), &Compare(task, hide_len(received)));
    differs.verdict()
}

struct Compare<'a, T>(T, &'a [u8]);

impl<H: BlockHash, T: Task<H, Output = Tag<H>>> Task<H> for Compare<'_, T> {
    type Output = Differs;

    #[inline(always)]
    fn run<E: Engine<H>>(&self, engine: E) -> Differs {
        // The length again, so that the comparison is compiled for it.
        let Some(received) = self.1.get(..size_of::<H::Output>()) else {
            return Differs::unless_zero(1);
        };
        Differs::between(self.0.run(engine).as_bytes(), received)
    }
}
