//! Unwind tables for the functions that zero the stack.
//!
//! A profiler or a crash reporter may interrupt any instruction, and walk the stack from there. It
//! finds each return address through tables, which the compiler writes without looking into inline
//! assembly. So assembly that moves the stack pointer must be a naked function, which keeps a frame
//! pointer and describes its own frame.
//!
//! Those functions are not generic, and are called from inline code, so rustc exports them. Some
//! versions of rustc fail to link a naked function that is local to a crate, under thin LTO.

/// Chooses a line of assembly. The first is for systems with DWARF tables and the System V calling
/// convention, and the second for those with Windows' SEH tables and convention.
#[cfg(not(any(windows, target_os = "cygwin", target_os = "uefi")))]
macro_rules! dwarf_or_seh {
    ($dwarf:literal, $seh:literal) => {
        $dwarf
    };
}
#[cfg(any(windows, target_os = "cygwin", target_os = "uefi"))]
macro_rules! dwarf_or_seh {
    ($dwarf:literal, $seh:literal) => {
        $seh
    };
}
pub(super) use dwarf_or_seh;
