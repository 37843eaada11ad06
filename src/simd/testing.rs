//! The hooks by which `tests/back_ends/` hides instruction sets from a thread, so that one process
//! can run every back end.

use std::cell::Cell;

use crate::cpu::Features;

pub(crate) struct Token {
    pub(crate) name: &'static str,
    pub(crate) bit: Features,
    pub(crate) detect: fn() -> bool,
    /// Asks the standard library's macros instead.
    pub(crate) std_detects: fn() -> bool,
}

std::thread_local! {
    pub(crate) static HIDDEN: Cell<Features> = const { Cell::new(0) };
    pub(crate) static ASKED: Cell<Features> = const { Cell::new(0) };
    pub(crate) static USED: Cell<Features> = const { Cell::new(0) };
}

pub(super) fn hides(features: Features) -> bool {
    ASKED.set(ASKED.get() | features);
    HIDDEN.get() & features != 0
}

/// Notes that a kernel which needs `features` has run.
pub(super) fn record(features: Features) {
    USED.set(USED.get() | features);
}
