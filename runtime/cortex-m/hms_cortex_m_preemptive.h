/*
 * The preemptive form of the port, which only <System>.cortex-m.c includes, after it has defined the stacks.
 *
 * Jobs run on the process stack, and idling on the main stack. All of the dispatcher's work is done in PendSV, at the
 * lowest priority, so on one core the application's interrupts are not masked for it: an alarm, an arrival and a job's
 * return only pend it. A job is `held` by a core until that has saved it, and no other core restores it meanwhile.
 */
#include "hms_cortex_m.h"

#include <stddef.h>

#if defined(__ARM_FP) || defined(__ARM_FEATURE_MVE)
#define SAVES_FLOATS 1
#else
#define SAVES_FLOATS 0
#endif

#if defined(__ARM_ARCH_8M_MAIN__) || defined(__ARM_ARCH_8_1M_MAIN__)
#define SET_STACK_LIMIT(address) __asm__ volatile("msr psplim, %0" : : "r"(address))
#else
#define SET_STACK_LIMIT(address) (void)(address)
#endif

#if HMS_CORE_COUNT == 1
#define hms_board_core() 0u
#define hms_board_start_core(core) false
#define hms_board_interrupt_core(core) (void)(core)
#endif

#define RETURN_TO_PROCESS_STACK 0x04u /* bits of an exception's return address */
#define RETURN_WITHOUT_FLOATS 0x10u
#define STACKED_WORDS 8u
#define GUARD_WORDS 4u
#define GUARD 0x484D5321u

/* What the processor does not stack itself, as hms_switch_handler lays it out. */
typedef struct {
    uint32_t process_stack;
    uint32_t return_address;
    uint32_t integers[8];
#if SAVES_FLOATS
    uint32_t floats[16];
#endif
} registers;

typedef struct {
    registers saved;
    uint64_t elapsed; /* by its job, before the current slice */
    uint32_t job;     /* that the registers belong to */
    bool started;
    bool held;
    volatile bool returned;
} task_context;

typedef struct {
    registers idle;
    uint64_t frequency_hz; /* as last set, of the clock that this core is the first of */
    uint64_t resumed;
    uint64_t alarm;
    const hms_sleep_state *sleep;
    const hms_sleep_state *cluster_sleep;
    uint32_t task; /* or HMS_NONE */
    bool switching;
    bool interrupted;
    volatile bool ready;
    volatile bool has_arrivals;
    volatile uint32_t arrivals[HMS_TASK_COUNT]; /* that the dispatcher has yet to hear of */
} core_context;

void hms_switch(registers *frame);

static task_context task_contexts[HMS_TASK_COUNT];
static core_context core_contexts[HMS_CORE_COUNT];
static volatile uint32_t cores_up;
static volatile bool clock_runs;
static volatile bool stopping;

/* An interrupt would keep every other core waiting, though only this one's jobs have time for it. */
static void lock(void) {
#if HMS_CORE_COUNT > 1
    hms_mask_interrupts();
    hms_board_lock();
#endif
}

static void unlock(void) {
#if HMS_CORE_COUNT > 1
    hms_board_unlock();
    hms_restore_interrupts(0u);
#endif
}

/* What only pends PendSV */

static void pend_switch(void) {
    if (core_contexts[hms_board_core()].ready) {
        HMS_PEND_SWITCH();
        __asm__ volatile("dsb\n isb" : : : "memory");
    }
}

void hms_alarm_handler(void) {
    pend_switch();
}

void hms_port_poke(void) {
    pend_switch();
}

void hms_stop(void) {
    stopping = true;
    pend_switch();
}

void hms_release(uint32_t task) {
    uint32_t before = hms_mask_interrupts();
    core_context *core = &core_contexts[hms_board_core()];
    if (task < HMS_TASK_COUNT) {
        core->arrivals[task]++;
        core->has_arrivals = true;
        pend_switch();
    }
    hms_restore_interrupts(before);
}

static void run_job(uint32_t task, uint32_t job) {
    hms_application.functions[task](job);
    task_contexts[task].returned = true;
    for (;;) {
        HMS_PEND_SWITCH();
        hms_restore_interrupts(0u);
    }
}

uint64_t hms_job_time(void) {
    uint32_t before = hms_mask_interrupts();
    const core_context *core = &core_contexts[hms_board_core()];
    uint64_t time = core->task == HMS_NONE ? 0u : task_contexts[core->task].elapsed + hms_clock() - core->resumed;
    hms_restore_interrupts(before);
    return time;
}

/* PendSV's work, under the lock */

/* By words, and not by memcpy, which may go by bytes. */
static void copy(volatile registers *to, const registers *from) {
    to->process_stack = from->process_stack;
    to->return_address = from->return_address;
    for (uint32_t i = 0u; i < 8u; i++) {
        to->integers[i] = from->integers[i];
    }
#if SAVES_FLOATS
    for (uint32_t i = 0u; i < 16u && (from->return_address & RETURN_WITHOUT_FLOATS) == 0u; i++) {
        to->floats[i] = from->floats[i];
    }
#endif
}

static void check_stack(uint32_t task, const registers *frame) {
    const uint32_t *bottom = stacks[task].words;
    bool whole = frame->process_stack >= (uint32_t)(bottom + GUARD_WORDS);
    for (uint32_t i = 0u; i < GUARD_WORDS; i++) {
        whole = whole && bottom[i] == GUARD;
    }
    if (!whole) {
        hms_fail("raise HMS_STACK_BYTES: the stack overflowed in task ", hms_application.table->tasks[task].name);
    }
}

static bool is_settled(uint32_t number) {
    const hms_request *request = &hms_application.requests[number];
    uint32_t task = core_contexts[number].task;
    return task == request->task && (task == HMS_NONE || task_contexts[task].job == request->job);
}

static bool can_pick_up(uint32_t number) {
    uint32_t wanted = hms_application.requests[number].task;
    return core_contexts[number].task == HMS_NONE && wanted != HMS_NONE && !task_contexts[wanted].held;
}

static void put_down(uint32_t number, const registers *frame) {
    core_context *core = &core_contexts[number];
    task_context *task = &task_contexts[core->task];
    check_stack(core->task, frame);
    if (task->returned) {
        hms_runtime_done(number, core->task, task->job);
        task->started = false;
    } else {
        HMS_RECORD(HMS_EVENT_STOP, number, core->task, task->job);
        copy(&task->saved, frame);
        task->elapsed += hms_clock() - core->resumed;
    }
    task->held = false;
    core->task = HMS_NONE;
}

static void pick_up(uint32_t number, registers *frame) {
    const hms_request *request = &hms_application.requests[number];
    core_context *core = &core_contexts[number];
    task_context *task = &task_contexts[request->task];
    const hms_stack *stack = &stacks[request->task];
    if (task->started && task->job == request->job) {
        copy(frame, &task->saved);
    } else {
        uint32_t *stacked = stack->words + stack->count - STACKED_WORDS;
        stacked[0] = request->task;
        stacked[1] = request->job;
        stacked[HMS_STACKED_PC] = (uint32_t)run_job & ~1u;
        stacked[HMS_STACKED_XPSR] = HMS_XPSR_THUMB;
        frame->process_stack = (uint32_t)stacked;
        frame->return_address |= RETURN_TO_PROCESS_STACK | RETURN_WITHOUT_FLOATS;
        task->job = request->job;
        task->elapsed = 0u;
        task->started = true;
        task->returned = false;
    }
    SET_STACK_LIMIT(stack->words + GUARD_WORDS);
    task->held = true;
    core->task = request->task;
    hms_runtime_run(number, request->task, request->job);
    core->resumed = hms_clock();
}

static void take_arrivals(core_context *core) {
    core->has_arrivals = false;
    for (uint32_t task = 0u; task < HMS_TASK_COUNT; task++) {
        while (core->arrivals[task] > 0u) {
            uint32_t before = hms_mask_interrupts();
            core->arrivals[task]--;
            hms_restore_interrupts(before);
            hms_runtime_arrive(task);
        }
    }
}

/* Interrupts each other core that has a job to put down, one to pick up that is free, or an alarm to bring forward. */
static void interrupt_others(uint32_t own) {
    for (uint32_t number = 0u; number < HMS_CORE_COUNT; number++) {
        core_context *core = &core_contexts[number];
        if (number != own && !core->interrupted &&
            ((core->task == HMS_NONE ? can_pick_up(number) : !is_settled(number)) ||
             (hms_application.modes != NULL && hms_runtime_alarm(number) < core->alarm))) {
            core->interrupted = true;
            hms_board_interrupt_core(number);
        }
    }
}

/* Returns whether there was a change. The lock is free meanwhile, so only this core waits for it. */
static bool change_clock(uint32_t number) {
    uint32_t clock = hms_application.table->cores[number].clock;
    core_context *first = &core_contexts[clock];
    uint64_t wanted = hms_application.requests[clock].frequency_hz;
    if (first->switching || first->frequency_hz == wanted) {
        return false;
    }
    first->switching = true;
    interrupt_others(number);
    unlock();
    hms_board_set_frequency(wanted);
    lock();
    first->frequency_hz = wanted;
    first->switching = false;
    HMS_RECORD(HMS_EVENT_FREQUENCY, clock, 0u, wanted);
    return true;
}

/* Turns the registers of what the core ran into those of what it is to run. */
__attribute__((used)) void hms_switch(registers *frame) {
    uint32_t number = hms_board_core();
    core_context *core = &core_contexts[number];
    bool was_idle = core->task == HMS_NONE;
    lock();
    if (!was_idle && task_contexts[core->task].returned) {
        put_down(number, frame);
    }
    do {
        hms_serve(stopping);
        if (core->has_arrivals) {
            take_arrivals(core);
        }
        if (core->task != HMS_NONE && !is_settled(number)) {
            put_down(number, frame);
        }
    } while (change_clock(number));
    core->interrupted = false;
    hms_runtime_rest(number);
    core->alarm = hms_runtime_alarm(number);
    hms_board_set_alarm(core->alarm);
    if (can_pick_up(number)) {
        if (was_idle) {
            copy(&core->idle, frame);
        }
        pick_up(number, frame);
    } else if (core->task == HMS_NONE) {
        if (!was_idle) {
            SET_STACK_LIMIT(0u);
            copy(frame, &core->idle);
        }
        core->sleep = hms_runtime_core_sleep(number);
        core->cluster_sleep = hms_runtime_cluster_sleep(number);
    }
    interrupt_others(number);
    unlock();
}

/* Storing a floating-point register makes the processor complete its lazy stacking, before any other core has the job.
 */
__attribute__((naked)) void hms_switch_handler(void) {
    __asm__ volatile(
#if SAVES_FLOATS
        "sub sp, #64\n tst lr, #16\n it eq\n vstmiaeq sp, {s16-s31}\n"
#endif
        "mov r0, r8\n mov r1, r9\n mov r2, r10\n mov r3, r11\n push {r0-r7}\n"
        "mrs r0, psp\n mov r1, lr\n push {r0, r1}\n"
        "mov r0, sp\n bl hms_switch\n"
        "pop {r0, r1}\n msr psp, r0\n mov lr, r1\n"
        "pop {r0-r7}\n mov r8, r0\n mov r9, r1\n mov r10, r2\n mov r11, r3\n"
#if SAVES_FLOATS
        "tst lr, #16\n it eq\n vldmiaeq sp, {s16-s31}\n add sp, #64\n"
#endif
        "bx lr");
}

void PendSV_Handler(void) __attribute__((alias("hms_switch_handler")));

/* Start-up and idling */

static void start_first_core(void) {
    for (uint32_t task = 0u; task < HMS_TASK_COUNT; task++) {
        for (uint32_t i = 0u; i < GUARD_WORDS; i++) {
            stacks[task].words[i] = GUARD;
        }
    }
    for (uint32_t number = 0u; number < HMS_CORE_COUNT; number++) {
        core_contexts[number].task = HMS_NONE;
    }
    hms_setup();
    hms_start_table();
    __asm__ volatile("dsb" : : : "memory");
    for (uint32_t number = 1u; number != HMS_CORE_COUNT; number++) {
        if (!hms_board_start_core(number)) {
            hms_fail("the board has too few cores: none could be started for cluster ",
                     hms_application.table->cores[number].cluster);
        }
    }
}

void hms_run(void) {
    uint32_t number = hms_board_core();
    core_context *core = &core_contexts[number];
    hms_claim_pendsv();
    if (number == 0u) {
        start_first_core();
    }
    lock();
    change_clock(number);
    cores_up++;
    unlock();
    while (number == 0u ? cores_up < HMS_CORE_COUNT : !clock_runs) {
        __asm__ volatile("yield");
    }
    if (number == 0u) {
        hms_board_start_clock();
    }
    __asm__ volatile("dmb" : : : "memory");
    clock_runs = true;
    core->ready = true;
    pend_switch();
    for (;;) {
        hms_restore_interrupts(0u);
        hms_mask_interrupts();
        hms_board_idle(hms_runtime_if_it_fits(core->sleep, core->alarm),
                       hms_runtime_if_it_fits(core->cluster_sleep, core->alarm));
    }
}
