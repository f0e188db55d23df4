/*
 * The Cortex-M port: a cyclic executive on one core and one stack, for tables in which no job is preempted.
 *
 * Define HMS_PASSES to stop after so many passes of the table, and HMS_TRACE_EVENTS to write a trace when it stops.
 */
#ifndef HMS_CORTEX_M_H
#define HMS_CORTEX_M_H

#include "hms_runtime.h"

#ifndef HMS_PASSES
#define HMS_PASSES 0
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* For the application: ends the run, and writes the trace. */
void hms_stop(void);

/* For the board. Call hms_run from main, on the main stack, and the two handlers from the vector table. */
__attribute__((noreturn)) void hms_run(void);
void hms_alarm_handler(void);
void PendSV_Handler(void);

/* What a board supplies, besides hms_clock and hms_clock_hz; hms_cortex_m_mps2.c does so for Arm's MPS2. */

/* Whether hms_board_set_frequency has any effect. The trace says so. */
extern const bool hms_board_sets_frequencies;

/* Starts hms_clock from 0. It must go on at the same rate at every frequency, and in every sleep state. */
void hms_board_start_clock(void);

/* Has hms_alarm_handler called at that count, or at once if it has passed. Calling it early does no harm. */
void hms_board_set_alarm(uint64_t at);

void hms_board_set_frequency(uint64_t frequency_hz);

/* Returns when an interrupt is pending; they are masked. A state is null if the core, or the cluster, stays awake. */
void hms_board_idle(const hms_sleep_state *core_state, const hms_sleep_state *cluster_state);

void hms_board_write(const char *text);
__attribute__((noreturn)) void hms_board_halt(void);

#ifdef __cplusplus
}
#endif

/* A job needs no storage of its own. */
#define HMS_PORT_STORAGE(tasks, cores) extern const hms_program hms_application

#endif
