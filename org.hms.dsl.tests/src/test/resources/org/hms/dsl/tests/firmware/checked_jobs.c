/*
 * Jobs for the bare-metal ports. Each checks the numbered data of the jobs that it comes after, uses its whole budget,
 * and checks that its stack and, where jobs are suspended, its registers have survived. One job may be told to be late.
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

/* Defines `plans`, each task's function, LATE_TASK, whose job 1 takes LATE_PERCENT of its budget, and DISCARDS. */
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

bool hms_discards(uint32_t task) {
    return DISCARDS && task == LATE_TASK;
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

#elif defined(PREEMPTIVE)

#define SYSTICK ((volatile uint32_t *)0xE000E010u)

/* Only a job that is never suspended can tell what the interrupts took from it. The drive's first task is one. */
#ifdef INTERRUPTED
extern volatile uint32_t stolen;
#define TAKEN (task == 0u ? stolen : 0u)
#else
#define TAKEN 0u
#endif

/* In registers_m.S. It does as the one for AArch64. */
uint32_t wait_with_registers(uint32_t seed);
void SysTick_Handler(void);

void SysTick_Handler(void) {
    SYSTICK[0] = 0u;
}

static void use(uint64_t counts, uint32_t task, uint32_t job) {
    hms_mask_interrupts();
    uint32_t before = TAKEN;
    for (uint64_t used; (used = hms_job_time() - (TAKEN - before)) + 1u < counts;) {
        SYSTICK[0] = 0u;
        /* Half, since an idle QEMU now and then lets a second period pass. */
        SYSTICK[1] = (uint32_t)(counts - used) / 2u;
        SYSTICK[2] = 0u;
        SYSTICK[0] = 7u;
        check(wait_with_registers(0x01010101u * numbered(task, job)) == 0u, "registers changed in ", task);
    }
    hms_restore_interrupts(0u);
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
        check(since < 0 || LATE_TASK != HMS_NONE || outputs[other][awaited % KEPT] == numbered(other, awaited),
              "stale input in ", task);
    }
    for (uint32_t i = 0u; i < 8u; i++) {
        stack[i] = numbered(task, job) * i;
    }
    uint32_t counts = own->budgets[job % own->jobs_per_pass] / (1000000000u / (uint32_t)hms_clock_hz());
    use(task == LATE_TASK && job == 1u ? counts / 100u * LATE_PERCENT : counts, task, job);
    for (uint32_t i = 0u; i < 8u; i++) {
        check(stack[i] == numbered(task, job) * i, "the stack changed in ", task);
    }
    outputs[task][job % KEPT] = numbered(task, job);
}
