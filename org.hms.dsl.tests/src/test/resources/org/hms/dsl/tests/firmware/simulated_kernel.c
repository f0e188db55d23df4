/*
 * A kernel of fixed priorities on a simulated clock, as a binding of hms_rtos.c: simulated_kernel LATE_US DISCARDS.
 * Job 1 of slow takes that much longer. A background thread works for 3 ms, and after that the kernel idles.
 */
#include "S.schedule.h"
#include "S.tasks.h"
#include "hms_rtos.h"

#include <stdio.h>
#include <stdlib.h>
#include <ucontext.h>

#define DISPATCHER HMS_TASKS_S
#define BACKGROUND (HMS_TASKS_S + 1u)

hms_rtos_task hms_rtos_tasks[HMS_TASKS_S];
const bool hms_board_sets_frequencies = true;

static struct {
    ucontext_t context;
    bool ready;
    char stack[65536];
} threads[BACKGROUND + 1u];
static uint32_t current = BACKGROUND;
static uint64_t now, alarm_at = HMS_NEVER, late, background, slept;
static bool woken, discards;

static void reschedule(void) {
    uint32_t before = current;
    current = BACKGROUND;
    for (uint32_t thread = 0u; thread <= DISPATCHER; thread++) {
        current = threads[thread].ready ? thread : current;
    }
    if (current != before) {
        swapcontext(&threads[before].context, &threads[current].context);
    }
}

static void take(uint64_t microseconds) {
    for (; microseconds > 0u; microseconds--) {
        if (now >= alarm_at) {
            alarm_at = HMS_NEVER;
            hms_alarm_handler();
        }
        now++;
    }
}

static void begin(void) {
    if (current == DISPATCHER) {
        hms_rtos_dispatch();
    }
    hms_rtos_work(current);
}

void hms_kernel_create(uint32_t task, bool again) {
    if (again != (threads[task].context.uc_stack.ss_size > 0u)) {
        abort();
    }
    getcontext(&threads[task].context);
    threads[task].context.uc_stack.ss_sp = threads[task].stack;
    threads[task].context.uc_stack.ss_size = sizeof threads[task].stack;
    threads[task].ready = false;
    makecontext(&threads[task].context, begin, 0);
}

void hms_kernel_suspend(uint32_t task) {
    threads[task].ready = false;
}

void hms_kernel_resume(uint32_t task) {
    threads[task].ready = true;
}

void hms_kernel_wait(void) {
    threads[DISPATCHER].ready = woken;
    reschedule();
    woken = false;
}

void hms_kernel_wake(void) {
    threads[DISPATCHER].ready = woken = true;
    reschedule();
}

uint32_t hms_kernel_mask(void) {
    return 0u;
}

void hms_kernel_unmask(uint32_t before) {
    (void)before;
}

uint64_t hms_clock(void) {
    return now;
}

uint64_t hms_clock_hz(void) {
    return 1000000u;
}

void hms_board_start_clock(void) {
    now = 0u;
}

void hms_board_set_alarm(uint64_t at) {
    alarm_at = at;
}

void hms_board_set_frequency(uint64_t frequency_hz) {
    (void)frequency_hz;
}

void hms_board_idle(const hms_sleep_state *core_state, const hms_sleep_state *cluster_state) {
    slept += core_state != NULL || cluster_state != NULL ? 1u : 0u;
}

void hms_board_write(const char *text) {
    fputs(text, stdout);
}

void hms_board_halt(void) {
    fprintf(stderr, "background %u us, asleep %u us\n", (unsigned)background, (unsigned)slept);
    exit(0);
}

bool hms_discards(uint32_t task) {
    return discards && task == HMS_TASK_S__slow;
}

void task_fast(uint32_t job) {
    take(490u);
    if (job % 2u == 0u) {
        hms_release(HMS_TASK_S__event);
    }
}

void task_slow(uint32_t job) {
    take(980u + (job == 1u ? late : 0u));
}

void task_event(uint32_t job) {
    take(80u + job % 2u);
}

int main(int argc, char **argv) {
    late = argc == 3 ? strtoull(argv[1], NULL, 10) : 0u;
    discards = argc == 3 && argv[2][0] == 't';
    hms_kernel_create(DISPATCHER, false);
    hms_kernel_wake();
    for (;; take(1u)) {
        if (background < 3000u) {
            background++;
        } else {
            hms_rtos_idle(HMS_NEVER);
        }
    }
}
