/*
 * The bare-metal AArch64 port, for several cores. It is entered at EL1 or EL2, and runs at EL1. Cores have the
 * table's numbers, which the board maps to its own.
 *
 * Define HMS_PASSES to stop after so many passes of the table, HMS_TRACE_EVENTS to write a trace when it stops, and
 * HMS_STACK_BYTES for another size of each task's stack.
 */
#ifndef HMS_AARCH64_H
#define HMS_AARCH64_H

#include "hms_runtime.h"

#ifndef HMS_PASSES
#define HMS_PASSES 0
#endif

#ifndef HMS_STACK_BYTES
#define HMS_STACK_BYTES 16384
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* For the application */

/* Reports the arrival of a sporadic task's job, from a job or from hms_interrupt. */
void hms_release(uint32_t task);

/* Ends the run, and writes the trace. */
void hms_stop(void);

/* The calling core, and the counts of hms_clock for which its job has run. */
uint32_t hms_this_core(void);
uint64_t hms_job_time(void);

/* Optional. Handles any interrupt that is not the port's own. One of a higher priority may preempt it. */
void hms_interrupt(uint32_t id);

/* What a board supplies; hms_aarch64_virt.c does so for QEMU's virt board. */

#define HMS_TIMER_INTERRUPT 30u /* the EL1 physical timer */
#define HMS_CORE_INTERRUPT 0u   /* from another core */

/* Whether hms_board_set_frequency has any effect. The trace says so. */
extern const bool hms_board_sets_frequencies;

/*
 * Optional. Which of the table's cores the board boots on: 0 by default, or HMS_NONE if the table lacks that core. It
 * runs before hms_board_init, so with the MMU off.
 */
uint32_t hms_board_boot_core(void);

/* For the board: whether the port was entered at EL2. Firmware is then called by `smc`, since no hypervisor is there.
 */
extern bool hms_entered_at_el2;

/* Runs first on each core, with a stack: turns on the MMU, the caches and the interrupt controller. */
void hms_board_init(uint32_t core);

/* Starts a core at `entry`, with `argument` in x0. */
bool hms_board_start_core(uint32_t core, void (*entry)(void), uint64_t argument);

void hms_board_enable_interrupt(uint32_t id);
void hms_board_interrupt_core(uint32_t core);

/* For the application, on the interrupt's core. Of the ranks 0 to 7, a higher preempts a lower. The default is 7. */
void hms_board_rank_interrupt(uint32_t id, uint32_t rank);

/* Acknowledges an interrupt and returns its number, or HMS_NONE. `token` goes back to hms_board_end_interrupt. */
uint32_t hms_board_take_interrupt(uint32_t *token);
void hms_board_end_interrupt(uint32_t token);

/* Changes the clock that this core is the first of. Only the calling core waits, and other clocks may change meanwhile.
 */
void hms_board_set_frequency(uint32_t clock, uint64_t frequency_hz);

/* Returns when an interrupt is pending. A state is null if the core, or the cluster, is to stay awake. */
void hms_board_idle(const hms_sleep_state *core_state, const hms_sleep_state *cluster_state);

void hms_board_write(const char *text);
__attribute__((noreturn)) void hms_board_halt(void);

/* The port's own */

/* hms_aarch64_entry.S knows these offsets. */
typedef struct __attribute__((aligned(16))) {
    uint64_t x[31];
    uint64_t sp;
    uint64_t pc;
    uint64_t pstate;
    uint64_t fpsr;
    uint64_t fpcr;
    uint64_t q[64];
} hms_registers;

typedef struct {
    hms_registers registers;
    uint64_t elapsed; /* by its job, before the current slice */
    uint32_t job;     /* that the registers belong to */
    bool started;
    bool held; /* by a core, which has not saved it yet */
} hms_task_context;

typedef struct {
    uint64_t handler_stack[2048]; /* first, for hms_aarch64_entry.S */
    hms_registers idle;
    uint64_t idle_stack[256];
    uint64_t frequency_hz; /* as last set */
    uint64_t resumed;
    uint64_t alarm;
    uint32_t task; /* or HMS_NONE */
    bool interrupted;
    bool switching; /* a core is changing the clock that this one is the first of */
} hms_core_context;

extern hms_task_context hms_task_contexts[];
extern hms_core_context hms_core_contexts[];

/* A stack's pages, or a translation table. */
typedef struct __attribute__((aligned(4096))) {
    uint64_t words[512];
} hms_page;

#define HMS_STACK_PAGES ((HMS_STACK_BYTES + 4095u) / 4096u)
#define HMS_STACK_TABLES ((HMS_STACK_PAGES + 511u) / 512u)
#define HMS_MIDDLE_TABLES(tasks) (((tasks) * (HMS_STACK_TABLES + 1u) + 511u) / 512u)

extern hms_page hms_pages[];

/* In hms_aarch64_stacks.c. The first two return what the board did wrong, or null. */
const char *hms_map_stacks(void);
const char *hms_use_stacks(void);
uint64_t hms_stack_top(uint32_t task);
bool hms_is_beside_stack(uint64_t address);

#define HMS_PORT_STORAGE(tasks, cores)                                                                                 \
    hms_task_context hms_task_contexts[tasks];                                                                         \
    hms_page hms_pages[1u + HMS_MIDDLE_TABLES(tasks) + (tasks) * (HMS_STACK_TABLES + HMS_STACK_PAGES)];                \
    hms_core_context hms_core_contexts[cores]

#ifdef __cplusplus
}
#endif

#endif
