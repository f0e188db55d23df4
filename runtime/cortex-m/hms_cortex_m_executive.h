/*
 * The cyclic executive, which only <System>.cortex-m.c includes. Jobs are plain calls from a loop in thread mode, so a
 * late job finishes before any other starts. The alarm's interrupt serves the dispatcher, so a frequency can change in
 * mid-job. To discard a job, it pends PendSV, which has the lowest priority and so returns straight to thread mode;
 * PendSV changes that return address to the start of the loop. Only ARMv6-M instructions are used.
 */
#include "hms_cortex_m.h"

#include <stddef.h>

#define XPSR_STACK_PADDED 0x200u

void hms_discard_job(uint32_t *frame);

static uint32_t running_task = HMS_NONE;
static uint32_t running_job;
static uint32_t loop_stack;
static uint64_t frequency_hz;
static uint64_t alarm_at;

static void set_frequency(void) {
    if (hms_application.requests->frequency_hz != frequency_hz) {
        frequency_hz = hms_application.requests->frequency_hz;
        hms_board_set_frequency(frequency_hz);
        HMS_RECORD(HMS_EVENT_FREQUENCY, 0u, 0u, frequency_hz);
    }
}

static bool runs_discarded_job(void) {
    return running_task != HMS_NONE && !hms_runtime_is_active(running_task, running_job);
}

void hms_port_poke(void) {
    hms_board_set_alarm(0u);
}

void hms_alarm_handler(void) {
    hms_serve(false);
    set_frequency();
    hms_runtime_rest(0u);
    alarm_at = hms_runtime_alarm(0u);
    hms_board_set_alarm(alarm_at);
    /* An interrupt may have asked for a mode just before the alarm was set. */
    if (hms_runtime_is_poked()) {
        hms_port_poke();
    }
    if (runs_discarded_job()) {
        HMS_PEND_SWITCH();
    }
}

/* Interrupts are masked here, but for the job and for a moment after it and after idling. */
__attribute__((noreturn)) static void loop(void) {
    const hms_request *request = hms_application.requests;
    for (;;) {
        if (request->task == HMS_NONE) {
            hms_board_idle(hms_runtime_if_it_fits(hms_runtime_core_sleep(0u), alarm_at),
                           hms_runtime_if_it_fits(hms_runtime_cluster_sleep(0u), alarm_at));
        } else {
            running_task = request->task;
            running_job = request->job;
            hms_runtime_run(0u, running_task, running_job);
            hms_restore_interrupts(0u);
            hms_application.functions[running_task](running_job);
            hms_mask_interrupts();
            hms_runtime_done(0u, running_task, running_job);
            running_task = HMS_NONE;
            if (hms_application.rester != NULL || hms_application.modes != NULL) {
                hms_alarm_handler();
            }
        }
        hms_restore_interrupts(0u);
        hms_mask_interrupts();
    }
}

__attribute__((noreturn)) static void restart_loop(void) {
    hms_mask_interrupts();
    __asm__ volatile("mov sp, %0\n bx %1" : : "r"(loop_stack), "r"(loop) : "memory");
    __builtin_unreachable();
}

__attribute__((used)) void hms_discard_job(uint32_t *frame) {
    hms_mask_interrupts();
    if (runs_discarded_job()) {
        HMS_RECORD(HMS_EVENT_STOP, 0u, running_task, running_job);
        running_task = HMS_NONE;
        frame[HMS_STACKED_PC] = (uint32_t)restart_loop & ~1u;
        frame[HMS_STACKED_XPSR] = (frame[HMS_STACKED_XPSR] & XPSR_STACK_PADDED) | HMS_XPSR_THUMB;
    }
    hms_restore_interrupts(0u);
}

__attribute__((naked)) void hms_switch_handler(void) {
    __asm__ volatile("mov r0, sp\n push {r0, lr}\n bl hms_discard_job\n pop {r0, pc}");
}

/* Weak, since a program that discards no job may have another use for PendSV. */
void PendSV_Handler(void) __attribute__((weak, alias("hms_switch_handler")));

void hms_stop(void) {
    hms_mask_interrupts();
    hms_serve(true);
}

void hms_run(void) {
    hms_setup();
    hms_mask_interrupts();
    for (uint32_t task = 0u; task < HMS_TASK_COUNT; task++) {
        if (hms_discards(task)) {
            hms_claim_pendsv();
        }
    }
    hms_start_table();
    set_frequency();
    hms_board_start_clock();
    hms_alarm_handler();
    __asm__ volatile("mov %0, sp" : "=r"(loop_stack));
    loop_stack &= ~7u;
    restart_loop();
}
