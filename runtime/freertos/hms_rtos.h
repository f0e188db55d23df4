/*
 * Plays a table with the threads of a real-time kernel, on one core. Each task has a thread, and a dispatcher thread
 * above them suspends and resumes those. The kernel's other threads get the time that is left.
 *
 * hms_rtos.c has the logic and knows no kernel. A binding, such as hms_freertos.c, supplies the hms_kernel functions.
 */
#ifndef HMS_RTOS_H
#define HMS_RTOS_H

#include "hms_mcu.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What a binding calls */

/* The bodies of the dispatcher's thread, which has the highest priority, and of each task's, which has the next. */
__attribute__((noreturn)) void hms_rtos_dispatch(void);
__attribute__((noreturn)) void hms_rtos_work(uint32_t task);

/*
 * From the kernel's idle hook, with interrupts masked. It waits for an interrupt, in the table's sleep state if that
 * can be entered and left within `spare` counts of hms_clock, after which the kernel needs the core.
 */
void hms_rtos_idle(uint64_t spare);

/* What a binding supplies. Only the dispatcher's thread calls the first four. */

/* Makes the task's thread, suspended at the start of hms_rtos_work. With `again`, it first destroys the one there is.
 */
void hms_kernel_create(uint32_t task, bool again);
void hms_kernel_suspend(uint32_t task);
void hms_kernel_resume(uint32_t task);

/* Waits until hms_kernel_wake has been called since the last wait. */
void hms_kernel_wait(void);

/* From any thread or interrupt. The dispatcher's thread then preempts every other. */
void hms_kernel_wake(void);

/* From any thread or interrupt: masks the interrupts that may call hms_release, and undoes that. */
uint32_t hms_kernel_mask(void);
void hms_kernel_unmask(uint32_t before);

/* The port's own */

typedef struct {
    uint32_t job;
    uint32_t arrivals; /* so far, and of those the ones that the dispatcher has heard of */
    uint32_t taken;
    bool started;
    bool returned;
} hms_rtos_task;

extern hms_rtos_task hms_rtos_tasks[];

#ifdef __cplusplus
}
#endif

#endif
