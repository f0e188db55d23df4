/* uint64_t wait_with_registers(uint64_t seed), called with interrupts masked. See checked_jobs.c. */
#define GENERAL 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30
#define VECTORS 0,GENERAL,31

    .global wait_with_registers
wait_with_registers:
    sub sp, sp, #176
    .irp n,19,20,21,22,23,24,25,26,27,28,29,30
    str x\n, [sp, #(\n - 18) * 8]
    .endr
    .irp n,8,9,10,11,12,13,14,15
    str d\n, [sp, #(\n + 5) * 8]
    .endr
    str x0, [sp]
    .irp n,VECTORS
    add x1, x0, #(100 + \n)
    dup v\n\().2d, x1
    .endr
    and x1, x0, #0xC00000
    msr fpcr, x1
    and x1, x0, #0xF0000000
    msr nzcv, x1
    .irp n,GENERAL
    add x\n, x0, #\n
    .endr

    wfi
    msr daifclr, #2
    isb
    msr daifset, #2

    /* x1 gathers every difference. */
    .irp n,GENERAL
    sub x\n, x\n, x0
    sub x\n, x\n, #\n
    orr x1, x1, x\n
    .endr
    mrs x2, nzcv
    eor x2, x2, x0
    and x2, x2, #0xF0000000
    orr x1, x1, x2
    mrs x2, fpcr
    eor x2, x2, x0
    and x2, x2, #0xC00000
    orr x1, x1, x2
    .irp n,VECTORS
    add x3, x0, #(100 + \n)
    .irp half,0,1
    mov x2, v\n\().d[\half]
    eor x2, x2, x3
    orr x1, x1, x2
    .endr
    .endr
    ldr x2, [sp]
    eor x0, x0, x2
    orr x0, x0, x1

    msr fpcr, xzr
    .irp n,19,20,21,22,23,24,25,26,27,28,29,30
    ldr x\n, [sp, #(\n - 18) * 8]
    .endr
    .irp n,8,9,10,11,12,13,14,15
    ldr d\n, [sp, #(\n + 5) * 8]
    .endr
    add sp, sp, #176
    ret

    .section .note.GNU-stack, "", %progbits
