/* wait_with_registers for Cortex-M. It is called with interrupts masked, and unmasks them once one is pending. */
    .syntax unified
    .thumb
    .text
    .global wait_with_registers
    .thumb_func
wait_with_registers:
    push {r4-r7, lr}
    mov r4, r8
    mov r5, r9
    mov r6, r10
    mov r7, r11
    push {r3-r7}
#ifdef __ARM_FP
    vpush {s16-s31}
    .irp n, 0, 7, 15, 16, 23, 31
    adds r0, #1
    vmov s\n, r0
    .endr
#endif
    .irp n, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14
    adds r0, #1
    mov r\n, r0
    .endr
    wfi
    cpsie i
    isb
    cpsid i
    .irp n, 14, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2
    cmp r0, r\n
    bne 1f
    subs r0, #1
    .endr
#ifdef __ARM_FP
    .irp n, 31, 23, 16, 15, 7, 0
    vmov r1, s\n
    cmp r0, r1
    bne 1f
    subs r0, #1
    .endr
#endif
    movs r0, #0
    b 2f
1:  movs r0, #1
2:
#ifdef __ARM_FP
    vpop {s16-s31}
#endif
    pop {r3-r7}
    mov r8, r4
    mov r9, r5
    mov r10, r6
    mov r11, r7
    pop {r4-r7, pc}
