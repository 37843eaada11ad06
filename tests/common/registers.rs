//! Reading the registers that a function need not preserve, just after a call has returned.

#![expect(unsafe_code, reason = "registers can only be read with assembly")]

use std::arch::asm;

/// The registers, as words: the general ones by their number, and the vector ones from the byte `VECTORS`.
#[repr(C, align(64))]
struct Image([u32; 1024]);

const VECTORS: usize = 192;

/// Assembly makes the call through this function, so that no compiled code runs between the return
/// and the reading.
extern "C" fn enter(call: &mut &mut dyn FnMut()) {
    call();
}

/// Zeroes the registers, since the test itself has had secrets there. Then runs `call`, and returns
/// what they hold. The vector registers are in the layout of `xsave`.
#[cfg(target_arch = "x86_64")]
pub fn registers_after(mut call: &mut dyn FnMut()) -> [u32; 1024] {
    // A switch that forbids AVX-512 also forbids clearing its registers, which glibc's `memcpy` uses.
    const FORBIDDEN: bool = cfg!(any(rfc2104_without = "avx2", rfc2104_without = "avx512"));
    const UP_TO_AVX: u32 = 0b111;
    const AVX512: u32 = 0b111 << 5;
    let parts = match is_x86_feature_detected!("xsave") {
        false => 0,
        true if FORBIDDEN && !cfg!(target_feature = "avx512vl") => UP_TO_AVX,
        true => UP_TO_AVX | AVX512,
    };
    let mut image = Image([0; 1024]);
    // The control words of x87 and SSE keep their default values.
    (image.0[VECTORS / 4], image.0[VECTORS / 4 + 6]) = (0x37f, 0x1f80);
    // SAFETY: the image is aligned, and has room for these parts. `enter` gets its argument in the
    // first register of either convention, and the 32 bytes of stack that Windows gives a callee.
    unsafe {
        asm!(
            "mov eax, r14d", "xor edx, edx", "test eax, eax", "jz 2f",
            "xrstor [r12 + {vectors}]", "jmp 3f",
            "2: fxrstor [r12 + {vectors}]",
            "3:", ".irp r, rax, rsi, r8, r9, r10, r11", "xor \\r, \\r", ".endr",
            "mov rdi, rcx", "sub rsp, 32", "call r13", "add rsp, 32",
            "mov [r12], rax", "mov [r12 + 8], rcx", "mov [r12 + 16], rdx",
            "mov [r12 + 48], rsi", "mov [r12 + 56], rdi",
            ".irp n, 8, 9, 10, 11", "mov [r12 + 8 * \\n], r\\n", ".endr",
            "mov eax, r14d", "xor edx, edx", "test eax, eax", "jz 4f",
            "xsave [r12 + {vectors}]", "jmp 5f",
            "4: fxsave [r12 + {vectors}]",
            "5:",
            vectors = const VECTORS, in("rcx") &raw mut call, in("r12") &raw mut image,
            in("r13") enter, in("r14") parts, out("rsi") _, out("rdi") _, clobber_abi("C"),
        );
    }
    image.0
}

/// The same for aarch64, where this reads x0 to x18 and all of v0 to v31.
#[cfg(target_arch = "aarch64")]
pub fn registers_after(mut call: &mut dyn FnMut()) -> [u32; 1024] {
    let mut image = Image([0; 1024]);
    // SAFETY: the image has room for the registers, and `enter` gets its argument in x0. Some systems
    // reserve x18, so the assembly only reads that.
    unsafe {
        asm!(
            ".irp n, 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17", "mov x\\n, 0", ".endr",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31",
            "movi v\\n\\().2d, 0",
            ".endr",
            "blr x21",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18", "str x\\n, [x20, 8 * \\n]", ".endr",
            ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31",
            "str q\\n, [x20, {vectors} + 16 * \\n]",
            ".endr",
            vectors = const VECTORS, in("x0") &raw mut call, in("x20") &raw mut image,
            in("x21") enter, clobber_abi("C"),
        );
    }
    image.0
}
