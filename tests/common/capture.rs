//! Reading the dead stack: the memory below the stack pointer, after a call has returned.

#![expect(unsafe_code, reason = "dead stack can only be read with assembly")]

use std::arch::asm;
use std::hint::black_box;

/// The size of an image that holds any call with a built-in hash.
pub const WORDS: usize = 48 * 1024;

/// Fills the stack below this frame with the byte `paint`, runs `call`, and copies that stack into
/// `image`, from its lowest word up.
#[inline(never)]
pub fn capture(paint: u8, call: &mut dyn FnMut(), image: &mut [u32]) {
    #[inline(never)]
    fn map_the_pages(words: usize) {
        // A function touches each page of a large frame as it starts.
        let array = const { std::mem::MaybeUninit::<[u32; 2 * WORDS]>::uninit() };
        black_box(&array);
        if words > WORDS {
            map_the_pages(words - WORDS);
        }
    }
    map_the_pages(image.len());
    let (bytes, image, paint) =
        (size_of_val(image), image.as_mut_ptr(), u64::from_ne_bytes([paint; 8]));
    // The loops move whole registers, since an emulator takes as long for each single byte.
    // SAFETY: the blocks touch only `image` and the mapped stack below the stack pointer,
    // which assembly without `nostack` may use.
    unsafe {
        #[cfg(target_arch = "x86")]
        asm!("mov edi, esp", "sub edi, ecx", "shr ecx, 2", "rep stosd", inout("ecx") bytes => _, in("eax") paint as u32, out("edi") _);
        #[cfg(target_arch = "x86_64")]
        asm!("mov rdi, rsp", "sub rdi, rcx", "shr rcx, 3", "rep stosq", inout("rcx") bytes => _, in("rax") paint, out("rdi") _);
        #[cfg(target_arch = "aarch64")]
        asm!(
            "sub x1, sp, x0", "2: str x2, [x1], 8", "subs x0, x0, 8", "b.ne 2b",
            inout("x0") bytes => _, out("x1") _, in("x2") paint,
        );
        call();
        copy_dead_stack(image.cast(), bytes);
    }
}

/// Copies the stack below the caller's frame into `image`, from its lowest word up. It takes a pointer,
/// since measuring a slice is a call in unoptimized code, which would overwrite that stack.
///
/// # Safety
/// `bytes` must be a whole number of registers. `image` and the mapped stack must each have that many.
#[inline(always)]
pub unsafe fn copy_dead_stack(image: *mut u8, bytes: usize) {
    // SAFETY: the blocks touch only `image` and the stack below the stack pointer, which assembly
    // without `nostack` may use.
    unsafe {
        // LLVM reserves esi, so the block puts it back.
        #[cfg(target_arch = "x86")]
        asm!(
            "mov eax, esi", "mov esi, esp", "sub esi, ecx", "shr ecx, 2", "rep movsd", "mov esi, eax",
            inout("ecx") bytes => _, inout("edi") image => _, out("eax") _,
        );
        #[cfg(target_arch = "x86_64")]
        asm!("mov rsi, rsp", "sub rsi, rcx", "shr rcx, 3", "rep movsq", inout("rcx") bytes => _, inout("rdi") image => _, out("rsi") _);
        #[cfg(target_arch = "aarch64")]
        asm!(
            "sub x1, sp, x0", "2: ldr x3, [x1], 8", "str x3, [x2], 8", "subs x0, x0, 8", "b.ne 2b",
            inout("x0") bytes => _, out("x1") _, inout("x2") image => _, out("x3") _,
        );
    }
}

/// How many bytes below its caller `call` writes.
#[allow(dead_code, reason = "`dead_stack` does not measure")]
pub fn depth(mut call: impl FnMut()) -> usize {
    const PAINT: u8 = 0xa5;
    let mut image = vec![0; WORDS];
    // The first run settles CPU detection and lazy linking. It goes through `capture` too, which maps the
    // pages that `call` may write: Windows ends a process that writes far below its mapped stack.
    for _ in 0..2 {
        capture(PAINT, black_box(&mut call), &mut image);
    }
    4 * image.iter().skip_while(|word| word.to_ne_bytes() == [PAINT; 4]).count()
}
