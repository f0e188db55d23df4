/*
 * What the ports for microcontrollers share: one set of board functions serves the Cortex-M port and a kernel's.
 *
 * Define HMS_PASSES to stop after so many passes of the table, and HMS_TRACE_EVENTS to write a trace when it stops.
 */
#ifndef HMS_MCU_H
#define HMS_MCU_H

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

/* Ends the run, writes the trace, and halts the board. */
void hms_stop(void);

/* Reports the arrival of a sporadic task's job, from a job or from an interrupt. */
void hms_release(uint32_t task);

/* For the board, to call from the alarm's interrupt. */
void hms_alarm_handler(void);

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

/* For the ports */

__attribute__((noreturn)) void hms_fail(const char *message, const char *subject);

/* Starts the dispatcher, before the clock. */
void hms_start_table(void);

/* Serves the expired timers, and ends the run if its passes are over or it is to stop. */
void hms_serve(bool stopping);

#ifdef __cplusplus
}
#endif

#endif
