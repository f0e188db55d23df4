/*
 * The Cortex-M port. A table of one core that suspends no job gets a cyclic executive on one stack. Any other gets a
 * stack for each task. <System>.cortex-m.c includes the one that its table needs.
 * hms_mcu.h has the functions that every board supplies.
 *
 * HMS_STACK_BYTES is the size of each task's stack, and HMS_STACK_BYTES_<task> that of one task's.
 */
#ifndef HMS_CORTEX_M_H
#define HMS_CORTEX_M_H

#include "hms_mcu.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The counts of hms_clock for which the calling job has run. The executive lacks it: no job is suspended there. */
uint64_t hms_job_time(void);

/*
 * For the board. Call hms_run from main on each core, in privileged thread mode on the main stack. PendSV's vector must
 * lead to hms_switch_handler, for which PendSV_Handler is another name. The executive needs that only if hms_discards
 * is true of some task.
 */
__attribute__((noreturn)) void hms_run(void);
void hms_switch_handler(void);
void PendSV_Handler(void);

/* What a board supplies for a table of several cores, which must all see the program at the same addresses. */

/* The table's number of the calling core. The one that comes out of reset first is 0. */
uint32_t hms_board_core(void);

/* Has that core call hms_run, on a main stack of its own. Returns false if the board lacks it. */
bool hms_board_start_core(uint32_t core);

/* Has hms_alarm_handler called on that core. */
void hms_board_interrupt_core(uint32_t core);

/* One lock for all cores, with the barriers that make it order memory. Interrupts are masked meanwhile. */
void hms_board_lock(void);
void hms_board_unlock(void);

/* The port's own */

#define HMS_PEND_SWITCH() (*(volatile uint32_t *)0xE000ED04u = 0x10000000u)

/* Of what the processor stacks for an exception. */
#define HMS_STACKED_PC 6
#define HMS_STACKED_XPSR 7
#define HMS_XPSR_THUMB 0x01000000u

typedef struct {
    uint32_t *words; /* aligned to 8 bytes at both ends */
    uint32_t count;
} hms_stack;

static inline uint32_t hms_mask_interrupts(void) {
    uint32_t before;
    __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(before) : : "memory");
    return before;
}

static inline void hms_restore_interrupts(uint32_t before) {
    __asm__ volatile("msr primask, %0\n isb" : : "r"(before) : "memory");
}

/* Gives PendSV the lowest priority on this core, and halts if its vector is not the port's. */
void hms_claim_pendsv(void);

#ifdef __cplusplus
}
#endif

#endif
