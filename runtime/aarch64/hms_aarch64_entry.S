/* Start-up and exceptions of the AArch64 port. TPIDR_EL1 points to the hms_registers of what a core runs. */

#define EL2 8
#define HANDLER_STACK_BYTES 16384
#define SAVED_LR_AND_SP 240
#define SAVED_PC_AND_PSTATE 256
#define SAVED_FPSR_AND_FPCR 272
#define SAVED_VECTORS 288

    .section .text.entry, "ax"
    .global hms_entry, hms_secondary_entry, hms_restore

/* The first core, with the MMU off. */
hms_entry:
    ldr x0, =hms_bss_start
    ldr x1, =hms_bss_end
1:  cmp x0, x1
    b.hs 2f
    stp xzr, xzr, [x0], #16
    b 1b
2:  mrs x0, currentel
    cmp x0, #EL2
    cset w0, eq
    ldr x1, =hms_entered_at_el2
    strb w0, [x1]
    ldr x0, =boot_stack
    bl prepare_core
    bl hms_boot_context
    /* It goes on as the core that it turned out to be. */

/* Any core, with its hms_core_context in x0. */
hms_secondary_entry:
    bl prepare_core
    b hms_boot

/* Returns at EL1, with the vectors set, and a stack of HANDLER_STACK_BYTES from x0 on. */
prepare_core:
    mrs x1, currentel
    cmp x1, #EL2
    b.ne 2f
    mov x1, #(1 << 31) /* EL1 is 64-bit, and nothing traps */
    msr hcr_el2, x1
    mov x1, #0x33FF
    msr cptr_el2, x1
    msr hstr_el2, xzr
    msr vttbr_el2, xzr
    mov x1, #3 /* EL1 has the physical counter and timer */
    msr cnthctl_el2, x1
    msr cntvoff_el2, xzr
    mrs x1, midr_el1
    msr vpidr_el2, x1
    mrs x1, mpidr_el1
    msr vmpidr_el2, x1
    mrs x1, id_aa64pfr0_el1
    tst x1, #(15 << 24) /* and a GICv3's registers, if there is one */
    b.eq 1f
    mov x1, #15
    msr icc_sre_el2, x1
    isb
1:  ldr x1, =0x30D00800 /* the MMU and the caches are off */
    msr sctlr_el1, x1
    mov x1, #0x3C5 /* EL1 on its own stack, with everything masked */
    msr spsr_el2, x1
    adr x1, 2f
    msr elr_el2, x1
    eret
2:  msr daifset, #15
    msr spsel, #1
    add sp, x0, #HANDLER_STACK_BYTES
    ldr x1, =vectors
    msr vbar_el1, x1
    mov x1, #(3 << 20) /* no traps for floating point */
    msr cpacr_el1, x1
    isb
    ret

/* Saves every register, and goes on with those that the C function at x1 returns. x0 and x1 are on the stack. */
save_and_call:
    mrs x0, tpidr_el1
    stp x2, x3, [x0, #16]
    stp x4, x5, [x0, #32]
    stp x6, x7, [x0, #48]
    stp x8, x9, [x0, #64]
    stp x10, x11, [x0, #80]
    stp x12, x13, [x0, #96]
    stp x14, x15, [x0, #112]
    stp x16, x17, [x0, #128]
    stp x18, x19, [x0, #144]
    stp x20, x21, [x0, #160]
    stp x22, x23, [x0, #176]
    stp x24, x25, [x0, #192]
    stp x26, x27, [x0, #208]
    stp x28, x29, [x0, #224]
    ldp x2, x3, [sp], #16
    stp x2, x3, [x0]
    mrs x2, sp_el0
    stp x30, x2, [x0, #SAVED_LR_AND_SP]
    mrs x2, elr_el1
    mrs x3, spsr_el1
    stp x2, x3, [x0, #SAVED_PC_AND_PSTATE]
    mrs x2, fpsr
    mrs x3, fpcr
    stp x2, x3, [x0, #SAVED_FPSR_AND_FPCR]
    add x2, x0, #SAVED_VECTORS
    st1 {v0.2d-v3.2d}, [x2], #64
    st1 {v4.2d-v7.2d}, [x2], #64
    st1 {v8.2d-v11.2d}, [x2], #64
    st1 {v12.2d-v15.2d}, [x2], #64
    st1 {v16.2d-v19.2d}, [x2], #64
    st1 {v20.2d-v23.2d}, [x2], #64
    st1 {v24.2d-v27.2d}, [x2], #64
    st1 {v28.2d-v31.2d}, [x2]
    blr x1

hms_restore:
    msr tpidr_el1, x0
    add x2, x0, #SAVED_VECTORS
    ld1 {v0.2d-v3.2d}, [x2], #64
    ld1 {v4.2d-v7.2d}, [x2], #64
    ld1 {v8.2d-v11.2d}, [x2], #64
    ld1 {v12.2d-v15.2d}, [x2], #64
    ld1 {v16.2d-v19.2d}, [x2], #64
    ld1 {v20.2d-v23.2d}, [x2], #64
    ld1 {v24.2d-v27.2d}, [x2], #64
    ld1 {v28.2d-v31.2d}, [x2]
    ldp x2, x3, [x0, #SAVED_FPSR_AND_FPCR]
    msr fpsr, x2
    msr fpcr, x3
    ldp x2, x3, [x0, #SAVED_PC_AND_PSTATE]
    msr elr_el1, x2
    msr spsr_el1, x3
    ldp x30, x2, [x0, #SAVED_LR_AND_SP]
    msr sp_el0, x2
    ldp x2, x3, [x0, #16]
    ldp x4, x5, [x0, #32]
    ldp x6, x7, [x0, #48]
    ldp x8, x9, [x0, #64]
    ldp x10, x11, [x0, #80]
    ldp x12, x13, [x0, #96]
    ldp x14, x15, [x0, #112]
    ldp x16, x17, [x0, #128]
    ldp x18, x19, [x0, #144]
    ldp x20, x21, [x0, #160]
    ldp x22, x23, [x0, #176]
    ldp x24, x25, [x0, #192]
    ldp x26, x27, [x0, #208]
    ldp x28, x29, [x0, #224]
    ldp x0, x1, [x0]
    eret

/* An interrupt of a higher priority, during hms_interrupt. It switches no context, so the handler's stack will do. */
nested_interrupt:
    .irp pair, "x0, x1", "x2, x3", "x4, x5", "x6, x7", "x8, x9", "x10, x11", "x12, x13", "x14, x15", "x16, x17", "x18, x30"
    stp \pair, [sp, #-16]!
    .endr
    mrs x0, elr_el1
    mrs x1, spsr_el1
    mrs x2, fpsr
    mrs x3, fpcr
    stp x0, x1, [sp, #-16]!
    stp x2, x3, [sp, #-16]!
    sub sp, sp, #512
    mov x0, sp
    .irp four, v0.2d-v3.2d, v4.2d-v7.2d, v8.2d-v11.2d, v12.2d-v15.2d, v16.2d-v19.2d, v20.2d-v23.2d, v24.2d-v27.2d, v28.2d-v31.2d
    st1 {\four}, [x0], #64
    .endr
    bl hms_on_nested_interrupt
    .irp four, v0.2d-v3.2d, v4.2d-v7.2d, v8.2d-v11.2d, v12.2d-v15.2d, v16.2d-v19.2d, v20.2d-v23.2d, v24.2d-v27.2d, v28.2d-v31.2d
    ld1 {\four}, [sp], #64
    .endr
    ldp x2, x3, [sp], #16
    ldp x0, x1, [sp], #16
    msr elr_el1, x0
    msr spsr_el1, x1
    msr fpsr, x2
    msr fpcr, x3
    .irp pair, "x18, x30", "x16, x17", "x14, x15", "x12, x13", "x10, x11", "x8, x9", "x6, x7", "x4, x5", "x2, x3", "x0, x1"
    ldp \pair, [sp], #16
    .endr
    eret

.macro switching handler
    .balign 128
    stp x0, x1, [sp, #-16]!
    adrp x1, \handler
    add x1, x1, :lo12:\handler
    b save_and_call
.endm

    .balign 2048
vectors:
    switching hms_on_call
    switching hms_on_interrupt
    .rept 3
    .balign 128
    b hms_on_fault
    .endr
    .balign 128
    b nested_interrupt
    .rept 10
    .balign 128
    b hms_on_fault
    .endr

    .bss
    .balign 16
boot_stack:
    .skip HANDLER_STACK_BYTES

    .section .note.GNU-stack, "", %progbits
