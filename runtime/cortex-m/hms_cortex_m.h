/*
 * The Cortex-M port. A table of one core that suspends no job gets a cyclic executive on one stack. Any other gets a
 * stack for each task. <System>.cortex-m.c includes the one that its table needs.
 *
 * Define HMS_PASSES to stop after so many passes of the table, and HMS_TRACE_EVENTS to write a trace when it stops.
 * HMS_STACK_BYTES is the size of each task's stack, and HMS_STACK_BYTES_<task> that of one task's.
 */
#ifndef HMS_CORTEX_M_H
#define HMS_CORTEX_M_H

#include "hms_runtime.h"

#ifndef HMS_PASSES
#define HMS_PASSES 0
#endif

#ifndef HMS_STACK_BYTES
#define HMS_STACK_BYTES 2048
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* For the application */

/* Ends the run, and writes the trace. */
void hms_stop(void);

/* Reports the arrival of a sporadic task's job, from a job or from any interrupt. */
void hms_release(uint32_t task);

/* The counts of hms_clock for which the calling job has run. The executive lacks it: no job is suspended there. */
uint64_t hms_job_time(void);

/*
 * For the board. Call hms_run from main on each core, in privileged thread mode on the main stack, and
 * hms_alarm_handler from the alarm's interrupt. PendSV's vector must lead to hms_switch_handler, for which
 * PendSV_Handler is another name. The executive needs that only if hms_discards is true of some task.
 */
__attribute__((noreturn)) void hms_run(void);
void hms_alarm_handler(void);
void hms_switch_handler(void);
void PendSV_Handler(void);

/* What a board supplies, besides hms_clock and hms_clock_hz; hms_cortex_m_mps2.c does so for Arm's MPS2. */

/* Whether hms_board_set_frequency has any effect. The trace says so. */
extern const bool hms_board_sets_frequencies;

/* Starts hms_clock from 0. It must go on at the same rate at every frequency, and in every sleep state. */
void hms_board_start_clock(void);

/* Has hms_alarm_handler called on this core at that count, or at once if it has passed. Calling it early does no harm.
 */
void hms_board_set_alarm(uint64_t at);

/* Of the calling core. */
void hms_board_set_frequency(uint64_t frequency_hz);

/* Returns when an interrupt is pending; they are masked. A state is null if the core, or the cluster, stays awake. */
void hms_board_idle(const hms_sleep_state *core_state, const hms_sleep_state *cluster_state);

void hms_board_write(const char *text);
__attribute__((noreturn)) void hms_board_halt(void);

/* Only for a table of several cores, which must all see the program at the same addresses. */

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

__attribute__((noreturn)) void hms_fail(const char *message, const char *subject);

/* Gives PendSV the lowest priority on this core, and halts if its vector is not the port's. */
void hms_claim_pendsv(void);

/* Starts the dispatcher, before the clock. */
void hms_start_table(void);

/* Serves the expired timers, and ends the run if its passes are over or it is to stop. */
void hms_serve(bool stopping);

#ifdef __cplusplus
}
#endif

#endif
