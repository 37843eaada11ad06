// Starts `main` on QEMU's machine `virt`, with alignment checks on, and powers off afterwards.

.globl _start
_start:
    ldr x0, =stack_top
    mov sp, x0
    adr x0, exception_vectors
    msr vbar_el1, x0
    mov x0, 3 << 20         // Allow the vector registers.
    msr cpacr_el1, x0
    mrs x0, sctlr_el1
    orr x0, x0, 1 << 1      // Make an unaligned access fault.
    msr sctlr_el1, x0
    isb
    bl main

.globl power_off
power_off:
    ldr x0, =0x84000008     // PSCI's SYSTEM_OFF
    hvc 0

.balign 2048
exception_vectors:
.rept 16
    .balign 128
    mrs x0, esr_el1
    mrs x1, elr_el1
    b report_exception
.endr

.bss
.balign 16
.zero 1 << 20
stack_top:
