/*
 * Jobs and idling run on SP_EL0, and exceptions on SP_EL1. Every exception saves all registers, serves the dispatcher,
 * and returns to whatever the core should now run. A job is `held` from being restored until it has been saved, and no
 * other core restores it meanwhile: that core idles, and is interrupted when the job is free.
 */
#include "hms_aarch64.h"

#include <stddef.h>

#define READ(name, into) __asm__ volatile("mrs %0, " #name : "=r"(into))
#define WRITE(name, value) __asm__ volatile("msr " #name ", %0" : : "r"((uint64_t)(value)) : "memory")

#define EL1_ON_SP_EL0 0x4u
#define INTERRUPTS_MASKED 0x80u
#define SUPERVISOR_CALL 0x15u
#define DATA_ABORT 0x25u
#define EL1 4u

/* In hms_aarch64_entry.S, or called from it. */
hms_core_context *hms_boot_context(void);
void hms_secondary_entry(void);
__attribute__((noreturn)) void hms_restore(hms_registers *registers);
__attribute__((noreturn)) void hms_boot(hms_core_context *context);
__attribute__((noreturn)) void hms_on_fault(void);
hms_registers *hms_on_interrupt(void);
void hms_on_nested_interrupt(void);
hms_registers *hms_on_call(void);

/* From the linker script. */
extern void (*const __init_array_start[])(void) __attribute__((weak));
extern void (*const __init_array_end[])(void) __attribute__((weak));

bool hms_entered_at_el2;

static uint32_t lock_word;
static uint32_t cores_up;
static uint64_t time_zero = HMS_NEVER;
static bool booted;
static bool stopping;

__attribute__((weak)) uint32_t hms_board_boot_core(void) {
    return 0u;
}

__attribute__((weak)) void hms_interrupt(uint32_t id) {
    hms_board_write("error: no handler for interrupt ");
    hms_write_number(id, hms_board_write);
    hms_board_write("\n");
    hms_board_halt();
}

/* The exclusive load arms the event that the unlocking store sends. */
static void lock(void) {
    uint32_t scratch;
    __asm__ volatile("   b 2f\n"
                     "1: wfe\n"
                     "2: ldaxr %w0, %1\n"
                     "   cbnz %w0, 1b\n"
                     "   stxr %w0, %w2, %1\n"
                     "   cbnz %w0, 2b\n"
                     : "=&r"(scratch), "+Q"(lock_word)
                     : "r"(1u)
                     : "memory");
}

static void unlock(void) {
    __atomic_store_n(&lock_word, 0u, __ATOMIC_RELEASE);
}

static uint64_t mask_interrupts(void) {
    uint64_t before;
    READ(daif, before);
    __asm__ volatile("msr daifset, #2" : : : "memory");
    return before;
}

static uint64_t counter(void) {
    uint64_t now;
    __asm__ volatile("isb");
    READ(cntpct_el0, now);
    return now;
}

uint64_t hms_clock(void) {
    uint64_t now = counter();
    return now > time_zero ? now - time_zero : 0u;
}

uint64_t hms_clock_hz(void) {
    uint64_t rate;
    READ(cntfrq_el0, rate);
    return rate;
}

uint32_t hms_this_core(void) {
    uint64_t core;
    READ(tpidrro_el0, core);
    return (uint32_t)core;
}

uint64_t hms_job_time(void) {
    uint64_t before = mask_interrupts();
    const hms_core_context *core = &hms_core_contexts[hms_this_core()];
    uint64_t time = core->task == HMS_NONE ? 0u : hms_task_contexts[core->task].elapsed + hms_clock() - core->resumed;
    WRITE(daif, before);
    return time;
}

__attribute__((noreturn)) static void fail(const char *message, const char *subject) {
    hms_board_write("error: ");
    hms_board_write(message);
    hms_board_write(subject);
    hms_board_write("\n");
    hms_board_halt();
}

void hms_on_fault(void) {
    uint64_t syndrome;
    uint64_t address;
    uint32_t task = hms_core_contexts[hms_this_core()].task;
    READ(esr_el1, syndrome);
    READ(far_el1, address);
    if (syndrome >> 26 == DATA_ABORT && task != HMS_NONE && hms_is_beside_stack(address)) {
        fail("raise HMS_STACK_BYTES: the stack overflowed in task ", hms_application.table->tasks[task].name);
    }
    READ(elr_el1, address);
    hms_board_write("ESR_EL1 ");
    hms_write_number(syndrome, hms_board_write);
    hms_board_write(", ELR_EL1 ");
    hms_write_number(address, hms_board_write);
    hms_board_write("\n");
    fail("an exception in ", task == HMS_NONE ? "the port" : hms_application.table->tasks[task].name);
}

static void run_job(uint64_t task, uint64_t job) {
    hms_application.functions[task]((uint32_t)job);
    __asm__ volatile("svc #0");
}

/* Interrupts are masked until the board is awake again. The one that woke it then replaces this context. */
static void idle(const hms_sleep_state *core_state, const hms_sleep_state *cluster_state) {
    for (;;) {
        hms_board_idle(core_state, cluster_state);
        __asm__ volatile("msr daifclr, #2\n isb\n msr daifset, #2" : : : "memory");
    }
}

static void prepare(hms_registers *registers, uintptr_t entry, uint64_t stack_end, uint64_t x0, uint64_t x1) {
    registers->x[0] = x0;
    registers->x[1] = x1;
    registers->x[29] = 0u;
    registers->sp = stack_end;
    registers->pc = entry;
    registers->pstate = EL1_ON_SP_EL0;
    registers->fpsr = 0u;
    registers->fpcr = 0u;
}

static bool holds_wanted_job(uint32_t core) {
    const hms_request *request = &hms_application.requests[core];
    uint32_t task = hms_core_contexts[core].task;
    return task == request->task && (task == HMS_NONE || hms_task_contexts[task].job == request->job);
}

static void put_down(hms_core_context *core) {
    hms_task_context *task = &hms_task_contexts[core->task];
    task->elapsed += hms_clock() - core->resumed;
    task->held = false;
    core->task = HMS_NONE;
}

static void pick_up(uint32_t number, const hms_request *request) {
    hms_core_context *core = &hms_core_contexts[number];
    hms_task_context *task = &hms_task_contexts[request->task];
    if (!task->started || task->job != request->job) {
        prepare(&task->registers, (uintptr_t)run_job, hms_stack_top(request->task), request->task, request->job);
        task->started = true;
        task->job = request->job;
        task->elapsed = 0u;
    }
    task->held = true;
    core->task = request->task;
    hms_runtime_run(number, request->task, request->job);
    core->resumed = hms_clock();
}

static bool is_due_to_change(uint32_t clock) {
    const hms_core_context *first = &hms_core_contexts[clock];
    return !first->switching && hms_application.requests[clock].frequency_hz != first->frequency_hz;
}

/* Frees the lock meanwhile, so that the cores of other clocks do not wait. */
static void change_clock(uint32_t clock) {
    hms_core_context *first = &hms_core_contexts[clock];
    first->switching = true;
    first->frequency_hz = hms_application.requests[clock].frequency_hz;
    unlock();
    hms_board_set_frequency(clock, first->frequency_hz);
    lock();
    first->switching = false;
    HMS_RECORD(HMS_EVENT_FREQUENCY, clock, 0u, first->frequency_hz);
}

/* Interrupts each core that has a job to put down, one to pick up that is free, or an alarm to bring forward. */
static void interrupt_cores(void) {
    for (uint32_t number = 0u; number < hms_application.table->core_count; number++) {
        hms_core_context *core = &hms_core_contexts[number];
        bool has_job = !holds_wanted_job(number) &&
                       (core->task != HMS_NONE || !hms_task_contexts[hms_application.requests[number].task].held);
        if (!core->interrupted &&
            (has_job || (hms_application.modes != NULL && hms_runtime_alarm(number) < core->alarm))) {
            core->interrupted = true;
            hms_board_interrupt_core(number);
        }
    }
}

/* Called with the lock, which it frees. Returns the registers to go on with. */
static hms_registers *reschedule(uint32_t number) {
    hms_core_context *core = &hms_core_contexts[number];
    const hms_request *request = &hms_application.requests[number];
    uint32_t clock = hms_application.table->cores[number].clock;
    for (core->interrupted = true;; change_clock(clock)) {
        uint64_t now = hms_clock();
        if (counter() >= time_zero) {
            hms_runtime_serve(now);
        }
        if (stopping || now >= hms_runtime_end()) {
            hms_runtime_report(now, hms_board_sets_frequencies, hms_board_write);
            hms_board_halt();
        }
        if (core->task != HMS_NONE && !holds_wanted_job(number)) {
            HMS_RECORD(HMS_EVENT_STOP, number, core->task, hms_task_contexts[core->task].job);
            put_down(core);
        }
        if (!is_due_to_change(clock)) {
            break;
        }
        interrupt_cores();
    }
    if (core->task == HMS_NONE && request->task != HMS_NONE && !hms_task_contexts[request->task].held) {
        pick_up(number, request);
    }
    interrupt_cores();
    core->interrupted = false;

    hms_runtime_rest(number);
    uint64_t alarm = core->alarm = hms_runtime_alarm(number);
    WRITE(cntp_cval_el0, time_zero + alarm);
    WRITE(cntp_ctl_el0, alarm != HMS_NEVER);
    hms_registers *next = &core->idle;
    if (core->task == HMS_NONE) {
        prepare(next, (uintptr_t)idle, (uintptr_t)core->idle_stack + sizeof core->idle_stack,
                (uintptr_t)hms_runtime_if_it_fits(hms_runtime_core_sleep(number), alarm),
                (uintptr_t)hms_runtime_if_it_fits(hms_runtime_cluster_sleep(number), alarm));
        next->pstate |= INTERRUPTS_MASKED;
    } else {
        next = &hms_task_contexts[core->task].registers;
    }
    unlock();
    return next;
}

/* The interrupt controller lets only higher priorities through meanwhile. */
static void call_handler(uint32_t id) {
    if (id != HMS_NONE && id != HMS_TIMER_INTERRUPT && id != HMS_CORE_INTERRUPT) {
        __asm__ volatile("dsb sy\n msr daifclr, #2" : : : "memory");
        hms_interrupt(id);
        mask_interrupts();
    }
}

/* The port's own interrupts are only silenced here, since the outermost one goes on to serve the dispatcher. */
void hms_on_nested_interrupt(void) {
    uint32_t token;
    uint32_t id = hms_board_take_interrupt(&token);
    if (id == HMS_TIMER_INTERRUPT) {
        WRITE(cntp_ctl_el0, 0u);
        __asm__ volatile("isb");
    }
    call_handler(id);
    if (id != HMS_NONE) {
        hms_board_end_interrupt(token);
    }
}

hms_registers *hms_on_interrupt(void) {
    uint32_t token;
    uint32_t id = hms_board_take_interrupt(&token);
    call_handler(id);
    lock();
    hms_registers *next = reschedule(hms_this_core());
    if (id != HMS_NONE) {
        /* The timer's line must have dropped first. */
        __asm__ volatile("isb");
        hms_board_end_interrupt(token);
    }
    return next;
}

hms_registers *hms_on_call(void) {
    uint32_t number = hms_this_core();
    hms_core_context *core = &hms_core_contexts[number];
    uint64_t syndrome;
    READ(esr_el1, syndrome);
    if (syndrome >> 26 != SUPERVISOR_CALL || core->task == HMS_NONE) {
        hms_on_fault();
    }
    lock();
    hms_runtime_done(number, core->task, hms_task_contexts[core->task].job);
    hms_task_contexts[core->task].started = false;
    put_down(core);
    return reschedule(number);
}

void hms_release(uint32_t task) {
    uint64_t before = mask_interrupts();
    lock();
    if (time_zero != HMS_NEVER) {
        hms_runtime_arrive(task);
        interrupt_cores();
    }
    unlock();
    WRITE(daif, before);
}

void hms_port_poke(void) {
    hms_board_interrupt_core(hms_this_core());
}

void hms_stop(void) {
    __atomic_store_n(&stopping, true, __ATOMIC_RELEASE);
    hms_board_interrupt_core(hms_this_core());
}

static void require(const char *error) {
    if (error != NULL) {
        fail(error, "");
    }
}

static void start_core(uint32_t core) {
    if (!hms_board_start_core(core, hms_secondary_entry, (uintptr_t)&hms_core_contexts[core])) {
        fail("the board has too few cores: none could be started for cluster ",
             hms_application.table->cores[core].cluster);
    }
}

static void start_table(uint32_t number) {
    const hms_table *table = hms_application.table;
    for (uint32_t core = 0u; core < table->core_count; core++) {
        hms_core_contexts[core].task = HMS_NONE;
    }
    require(hms_map_stacks());
    require(hms_use_stacks());
    for (void (*const *constructor)(void) = __init_array_start; constructor < __init_array_end; constructor++) {
        (*constructor)();
    }
    hms_setup();
    if (!hms_runtime_start(&hms_application, HMS_PASSES)) {
        fail("use rounder times: the tick or a limit cannot be counted by the timer within 64 bits", "");
    }
    lock();
    for (uint32_t clock = 0u; clock < table->core_count; clock++) {
        if (is_due_to_change(clock)) {
            change_clock(clock);
        }
    }
    unlock();
    for (uint32_t core = 0u; core < table->core_count; core++) {
        if (core != number) {
            start_core(core);
        }
    }
    while (__atomic_load_n(&cores_up, __ATOMIC_ACQUIRE) + 1u < table->core_count) {
        __asm__ volatile("yield");
    }
    /* A millisecond for the clocks to settle and every core to set its timer. */
    __atomic_store_n(&time_zero, counter() + hms_clock_hz() / 1000u, __ATOMIC_RELEASE);
}

/* A boot core that the table lacks starts the table's first core in its place, and stops. */
hms_core_context *hms_boot_context(void) {
    uint64_t level;
    READ(currentel, level);
    require(level == EL1 ? NULL : "enter the port at EL1 or EL2");
    uint32_t core = hms_board_boot_core();
    if (core >= hms_application.table->core_count) {
        start_core(0u);
        for (;;) {
            __asm__ volatile("wfi");
        }
    }
    return &hms_core_contexts[core];
}

void hms_boot(hms_core_context *context) {
    uint32_t number = (uint32_t)(context - hms_core_contexts);
    WRITE(tpidrro_el0, number);
    hms_board_init(number);
    hms_board_enable_interrupt(HMS_TIMER_INTERRUPT);
    hms_board_enable_interrupt(HMS_CORE_INTERRUPT);
    if (!booted) {
        booted = true;
        start_table(number);
    } else {
        require(hms_use_stacks());
        lock();
        __atomic_store_n(&cores_up, cores_up + 1u, __ATOMIC_RELEASE);
        unlock();
        while (__atomic_load_n(&time_zero, __ATOMIC_ACQUIRE) == HMS_NEVER) {
            __asm__ volatile("yield");
        }
    }
    lock();
    hms_restore(reschedule(number));
}
