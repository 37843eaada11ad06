//! The wipe itself, without any hash. `dead_stack` sees a slot that the wipe misses only if a secret
//! happens to land there. This test fills every slot, and every scratch register, with paint.
//!
//! It compiles its own copy of `src/wipe/`, so CI can afford to build it in many ways.

#![cfg(all(any(target_arch = "x86", target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]

#[allow(dead_code)]
#[path = "common/capture.rs"]
mod capture;
#[allow(dead_code)]
#[path = "../src/config.rs"]
mod config;
#[path = "../src/cpu/mod.rs"]
mod cpu;
#[allow(dead_code, unused_imports, unused_macros, unfulfilled_lint_expectations)]
#[path = "../src/wipe/mod.rs"]
mod wipe;

use std::arch::asm;
use std::collections::BTreeSet;
use std::hint::black_box;
use std::mem::ManuallyDrop;
use std::sync::LazyLock;

use wipe::StackWiper;

#[cfg(feature = "unoptimized-crate")]
extern crate unoptimized;

const WORD: usize = size_of::<usize>();

/// What the dead frames hold when the wipe starts, in place of secrets.
const PAINT: usize = usize::MAX / 0xff * 0xa5;

/// What the scratch registers hold then.
const REGISTER: usize = !PAINT;

/// The bytes at the top that no call uses, where paint may stay. 32-bit x86 counts on the return
/// address and the padding of the frame that holds the gap.
fn gap() -> usize {
    wipe::target::OPTIMIZED_GAP
        + if cfg!(target_arch = "x86") { 16 } else { 0 }
        + if is_optimized() { 0 } else { 32 * WORD }
}

/// The bytes that a wipe may write below its mark. A mark lies up to 384 bytes below a call's work,
/// and with those added, these limits keep the promises of docs/security.md.
fn allowed_overrun() -> usize {
    if cfg!(any(rfc2104_backend = "portable", rfc2104_backend = "compact")) {
        // The portable wipe may call `memset` from below its array.
        4096
    } else if is_optimized() {
        640 - 384
    } else {
        2048 - 384
    }
}

/// The bytes by which unoptimized code marks deeper than it is asked to. They are part of a call's
/// work, since the marking function really has a variable of that size.
fn unoptimized_room() -> usize {
    if is_optimized() { 0 } else { 384 * WORD }
}

/// No `cfg` tells the optimization level, and debug assertions may be on or off at any level. But
/// only an optimizer deletes an array that nothing reads.
fn is_optimized() -> bool {
    static OPTIMIZED: LazyLock<bool> = LazyLock::new(|| {
        fn ignore(_: &[u8; 4096]) {}
        capture::depth(|| ignore(&[black_box(0); 4096])) < 4096
    });
    *OPTIMIZED
}

/// The deepest mark, and the bytes below a mark that are painted too.
const DEEPEST: usize = 40_000;
const BEYOND: usize = 8192;

/// Marks `depth` bytes, paints the stack and the registers, and lets `end` finish the wiper.
/// Then copies the stack into `image`, from its lowest word up.
#[inline(never)]
#[expect(unsafe_code, reason = "dead stack can only be read with assembly")]
fn run(depth: usize, image: &mut [usize], end: impl Fn(*mut StackWiper)) {
    #[inline(never)]
    fn map_the_pages() {
        black_box(&mut [0u8; 2 * (DEEPEST + BEYOND)]);
    }
    map_the_pages();
    let mut wiper = ManuallyDrop::new(StackWiper::new());
    wiper.mark::<()>(depth);
    let wiper = black_box(&raw mut *wiper);
    let (bytes, image) = (size_of_val(image), image.as_mut_ptr());
    // SAFETY: the blocks touch only `image` and the mapped stack below the stack pointer, which
    // assembly without `nostack` may use.
    unsafe {
        #[cfg(target_arch = "x86")]
        asm!(
            "mov edi, esp", "sub edi, ecx", "shr ecx, 2", "rep stosd",
            "not eax", "mov ecx, eax", "mov edx, eax",
            inout("ecx") bytes => _, inout("eax") PAINT => _, out("edi") _, out("edx") _,
        );
        #[cfg(target_arch = "x86_64")]
        asm!(
            "mov rdi, rsp", "sub rdi, rcx", "shr rcx, 3", "rep stosq", "not rax",
            ".irp register, rcx, rdx, r8, r9, r10, r11", "mov \\register, rax", ".endr",
            in("rcx") bytes, in("rax") PAINT, out("rdi") _, clobber_abi("C"),
        );
        #[cfg(target_arch = "aarch64")]
        asm!(
            "sub x1, sp, x0", "2: str x2, [x1], 8", "subs x0, x0, 8", "b.ne 2b", "mvn x0, x2",
            ".irp n, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15", "mov x\\n, x0", ".endr",
            in("x0") bytes, in("x2") PAINT, clobber_abi("C"),
        );
        end(wiper);
        capture::copy_dead_stack(image.cast(), bytes);
    }
}

#[derive(Default)]
struct Findings {
    /// The depths at which paint was left.
    holes: BTreeSet<usize>,
    /// The most bytes that anything wrote below a mark.
    overrun: usize,
}

impl Findings {
    fn of(end: impl Fn(*mut StackWiper) + Copy) -> Self {
        let mut findings = Self::default();
        for mark in (0..4096).step_by(WORD).chain([DEEPEST]) {
            let mut image = vec![0; (mark + BEYOND) / WORD];
            run(black_box(mark), &mut image, end);
            findings.add(mark, &image);
        }
        findings
    }

    /// Inlined, this would keep the paint in a register that the wipe has to save.
    #[inline(never)]
    fn add(&mut self, mark: usize, image: &[usize]) {
        let (gap, deepest_mark) = (gap(), mark + unoptimized_room());
        for (depth, &word) in (WORD..).step_by(WORD).zip(image.iter().rev()) {
            if word == REGISTER || word == PAINT && gap < depth && depth <= mark {
                self.holes.insert(depth);
            } else if word != PAINT {
                self.overrun = self.overrun.max(depth.saturating_sub(deepest_mark));
            }
        }
    }
}

#[inline(always)]
#[expect(unsafe_code)]
fn wipe(wiper: *mut StackWiper) {
    // SAFETY: `run` passes each wiper once, and does not use it again.
    unsafe { std::ptr::drop_in_place(wiper) }
}

/// Stands for drop glue that the optimizer did not inline.
#[inline(never)]
fn wipe_in_a_frame(wiper: *mut StackWiper) {
    wipe(wiper);
}

#[test]
#[allow(clippy::redundant_closure, reason = "unoptimized, a function item would add a frame")]
fn the_wipe_leaves_no_paint_and_stops_near_its_mark() {
    // On x86-64 the wipe uses AVX if the CPU has it, so the second turn hides that.
    cpu::detected();
    for _ in 0..2 {
        let inlined = Findings::of(
            #[inline(always)]
            |wiper| wipe(wiper),
        );
        // Unoptimized, the glue has a frame of its own already.
        let outlined = is_optimized().then(|| {
            Findings::of(
                #[inline(always)]
                |wiper| wipe_in_a_frame(wiper),
            )
        });
        for Findings { holes, overrun } in [inlined].into_iter().chain(outlined) {
            assert!(holes.is_empty(), "paint is left at {holes:?}");
            assert!(overrun <= allowed_overrun(), "the wipe wrote {overrun} bytes below its mark");
        }
        config::if_simd_arch!("x86_64", {
            use cpu::x86::{AVX2, AVX512};
            cpu::CACHE.fetch_and(!(AVX2 | AVX512), std::sync::atomic::Ordering::Relaxed);
        });
    }
}

#[test]
fn the_work_starts_below_the_gap() {
    #[inline(never)]
    fn address_of_a_local() -> usize {
        let local = 0_usize;
        black_box(&raw const local).addr()
    }
    // Closures that capture nothing give the smallest frames.
    let found = address_of_a_local() - wipe::below_gap(|| 0, |_| address_of_a_local());
    assert!(found >= gap(), "the gap has only {found} bytes");
}

#[test]
fn control_without_a_wipe_all_paint_is_found() {
    assert_eq!(Findings::of(|_| ()).holes.len(), (DEEPEST - gap()) / WORD);
}

#[test]
#[expect(unsafe_code, reason = "the wiper is behind a raw pointer")]
fn control_a_wipe_that_goes_too_deep_is_found() {
    let Findings { overrun, .. } = Findings::of(|wiper| {
        // SAFETY: the wiper has not been dropped yet.
        let lowest = unsafe { &(*wiper).lowest };
        lowest.set(lowest.get() - allowed_overrun() - 64);
        wipe(wiper);
    });
    assert!(overrun > allowed_overrun());
}

#[test]
fn control_a_register_that_is_saved_below_the_mark_is_found() {
    #[inline(never)]
    fn save_deep_down() {
        black_box(&mut [REGISTER; 5000 / WORD]);
    }
    let Findings { holes, .. } = Findings::of(|wiper| {
        wipe(wiper);
        save_deep_down();
    });
    assert!(holes.contains(&4800));
}

config::if_simd_arch! { "x86_64",
    #[test]
    #[expect(unsafe_code, reason = "the canary lies below the stack pointer")]
    fn a_canary_that_changes_makes_the_wipe_deeper() {
        for word in [0, u64::MAX] {
            let wiper = &StackWiper::new();
            let bottom = {
                let _mark = wipe::mark_kernel(wiper);
                // SAFETY: assembly without `nostack` may write below the stack pointer.
                unsafe { asm!("mov [rsp - 8], {}", in(reg) word) };
                wipe::target::stack_pointer()
            };
            assert!(wiper.lowest.get() <= bottom - wipe::wiper::HELPERS_ROOM);
        }
    }
}
