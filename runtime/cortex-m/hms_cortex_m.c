/*
 * Jobs are plain calls from a loop in thread mode. The alarm's interrupt serves the dispatcher, so a frequency can
 * change in mid-job. To discard a job that overruns, it pends PendSV, which has the lowest priority and so returns
 * straight to thread mode; PendSV changes that return address to the start of the loop. Only ARMv6-M instructions are
 * used.
 */
#include "hms_cortex_m.h"

#define INTERRUPT_CONTROL (*(volatile uint32_t *)0xE000ED04u)
#define PEND_PENDSV 0x10000000u
#define SYSTEM_PRIORITIES_3 (*(volatile uint32_t *)0xE000ED20u)
#define PENDSV_LOWEST 0x00FF0000u
#define STACKED_PC 6
#define STACKED_XPSR 7
#define XPSR_THUMB 0x01000000u
#define XPSR_STACK_PADDED 0x200u

void hms_discard_job(uint32_t *frame);

static uint32_t running_task = HMS_NONE;
static uint32_t running_job;
static uint32_t loop_stack;
static uint64_t frequency_hz;
static volatile bool stopping;

static void mask_interrupts(void) {
    __asm__ volatile("cpsid i" : : : "memory");
}

static void unmask_interrupts(void) {
    __asm__ volatile("cpsie i\n isb" : : : "memory");
}

static void set_frequency(void) {
    if (hms_application.requests->frequency_hz != frequency_hz) {
        frequency_hz = hms_application.requests->frequency_hz;
        hms_board_set_frequency(frequency_hz);
        HMS_RECORD(HMS_EVENT_FREQUENCY, 0u, 0u, frequency_hz);
    }
}

static void serve(void) {
    uint64_t now = hms_clock();
    hms_runtime_serve(now);
    if (stopping || now >= hms_runtime_end()) {
        hms_runtime_report(now, hms_board_sets_frequencies, hms_board_write);
        hms_board_halt();
    }
    set_frequency();
    hms_board_set_alarm(hms_runtime_alarm(0u));
}

static bool is_overrunning(void) {
    const hms_request *request = hms_application.requests;
    return running_task != HMS_NONE && (running_task != request->task || running_job != request->job);
}

void hms_alarm_handler(void) {
    serve();
    if (is_overrunning()) {
        INTERRUPT_CONTROL = PEND_PENDSV;
    }
}

/* Interrupts are masked here, but for the job and for a moment after idling. */
__attribute__((noreturn)) static void loop(void) {
    const hms_request *request = hms_application.requests;
    for (;;) {
        if (request->task == HMS_NONE) {
            hms_board_idle(hms_runtime_core_sleep(0u), hms_runtime_cluster_sleep(0u));
            unmask_interrupts();
            mask_interrupts();
        } else {
            running_task = request->task;
            running_job = request->job;
            HMS_RECORD(HMS_EVENT_RUN, 0u, running_task, running_job);
            unmask_interrupts();
            hms_application.functions[running_task](running_job);
            mask_interrupts();
            hms_runtime_done(0u, running_task, running_job);
            running_task = HMS_NONE;
        }
    }
}

__attribute__((noreturn)) static void restart_loop(void) {
    mask_interrupts();
    __asm__ volatile("mov sp, %0\n bx %1" : : "r"(loop_stack), "r"(loop) : "memory");
    __builtin_unreachable();
}

__attribute__((used)) void hms_discard_job(uint32_t *frame) {
    mask_interrupts();
    if (is_overrunning()) {
        HMS_RECORD(HMS_EVENT_STOP, 0u, running_task, running_job);
        running_task = HMS_NONE;
        frame[STACKED_PC] = (uint32_t)restart_loop & ~1u;
        frame[STACKED_XPSR] = (frame[STACKED_XPSR] & XPSR_STACK_PADDED) | XPSR_THUMB;
    }
    unmask_interrupts();
}

__attribute__((naked)) void PendSV_Handler(void) {
    __asm__ volatile("mov r0, sp\n push {r0, lr}\n bl hms_discard_job\n pop {r0, pc}");
}

void hms_stop(void) {
    mask_interrupts();
    stopping = true;
    serve();
}

void hms_run(void) {
    SYSTEM_PRIORITIES_3 |= PENDSV_LOWEST;
    hms_setup();
    mask_interrupts();
    if (!hms_runtime_start(&hms_application, HMS_PASSES)) {
        hms_board_write("error: use a rounder tick: this one cannot be counted by the timer within 64 bits\n");
        hms_board_halt();
    }
    set_frequency();
    hms_board_start_clock();
    serve();
    __asm__ volatile("mov %0, sp" : "=r"(loop_stack));
    loop_stack &= ~7u;
    restart_loop();
}
