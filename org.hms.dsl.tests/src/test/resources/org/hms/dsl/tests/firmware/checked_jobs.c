/*
 * Jobs for the bare-metal ports. Each checks the numbered data of the jobs that it comes after, uses its whole budget,
 * and checks that its stack and, on AArch64, all its registers have survived. One job may be told never to return.
 */
#ifdef __aarch64__
#include "hms_aarch64.h"
#else
#include "hms_cortex_m.h"
#endif

typedef struct {
    int64_t offset; /* all in nanoseconds */
    int64_t period;
    const uint32_t *budgets;
    uint32_t jobs_per_pass;
    uint64_t after; /* a bit for each task */
} plan;

static void work(uint32_t task, uint32_t job);

/* Defines `plans`, each task's function, RUNAWAY_TASK and RUNAWAY_JOB. */
#include "plans.h"

#define TASKS (sizeof plans / sizeof *plans)
#define KEPT 32u

static volatile uint32_t outputs[TASKS][KEPT];

static void check(bool holds, const char *what, uint32_t task) {
    if (!holds) {
        hms_board_write("error: ");
        hms_board_write(what);
        hms_board_write(hms_application.table->tasks[task].name);
        hms_board_write("\n");
        hms_board_halt();
    }
}

static uint32_t numbered(uint32_t task, uint32_t job) {
    return 0x10000u * (task + 1u) + job;
}

#ifdef __aarch64__

#define VIRTUAL_TIMER 27u

/* In registers.S. Fills the registers from a seed, takes an interrupt, and returns 0 if none has changed. */
uint64_t wait_with_registers(uint64_t seed);

void hms_interrupt(uint32_t id) {
    check(id == VIRTUAL_TIMER, "a stray interrupt, not for ", 0u);
    __asm__ volatile("msr cntv_ctl_el0, xzr\n isb");
}

/* It waits rather than spins, since QEMU's cores share one count of instructions. */
static void use(uint64_t counts, uint32_t task, uint32_t job) {
    __asm__ volatile("msr daifset, #2" : : : "memory");
    for (uint64_t used; (used = hms_job_time()) < counts;) {
        hms_board_enable_interrupt(VIRTUAL_TIMER);
        __asm__ volatile("msr cntv_tval_el0, %0\n msr cntv_ctl_el0, %1" : : "r"(counts - used), "r"(1ul));
        check(wait_with_registers(0x0101010101010101u * numbered(task, job)) == 0u, "registers changed in ", task);
    }
    __asm__ volatile("msr daifclr, #2" : : : "memory");
}

#else

static void use(uint64_t counts, uint32_t task, uint32_t job) {
    static uintptr_t depths[TASKS];
    uint64_t start = hms_clock();
    (void)job;
    depths[task] = depths[task] == 0u ? (uintptr_t)&start : depths[task];
    check(depths[task] == (uintptr_t)&start, "the stack has drifted in ", task);
    while (hms_clock() - start < counts) {
        for (volatile int pause = 0; pause < 8; pause++) {
        }
    }
}

#endif

static void work(uint32_t task, uint32_t job) {
    const plan *own = &plans[task];
    volatile uint32_t stack[8];
    for (uint64_t left = own->after; left != 0u; left &= left - 1u) {
        uint32_t other = (uint32_t)__builtin_ctzll(left);
        int64_t since = own->offset + job * own->period - plans[other].offset;
        uint32_t awaited = (uint32_t)(since / plans[other].period);
        check(since < 0 || outputs[other][awaited % KEPT] == numbered(other, awaited), "stale input in ", task);
    }
    for (uint32_t i = 0u; i < 8u; i++) {
        stack[i] = numbered(task, job) * i;
    }
    bool runaway = task == RUNAWAY_TASK && job == RUNAWAY_JOB;
    uint32_t nanoseconds_per_count = 1000000000u / (uint32_t)hms_clock_hz();
    use(runaway ? INT32_MAX : own->budgets[job % own->jobs_per_pass] / nanoseconds_per_count, task, job);
    for (uint32_t i = 0u; i < 8u; i++) {
        check(stack[i] == numbered(task, job) * i, "the stack changed in ", task);
    }
    outputs[task][job % KEPT] = numbered(task, job);
}
