#include "hms_runtime.h"

#include <stddef.h>

uint32_t hms_overruns;

static const hms_program *running;
static uint64_t counts_per_step; /* a step is the fewest ticks that are a whole number of counts */
static uint64_t ticks_per_step;
static uint64_t end;
static uint64_t cause; /* the time of the event that the dispatcher is handling */

__attribute__((weak)) void hms_setup(void) {
}

__attribute__((weak)) void hms_on_overrun(uint32_t task, uint32_t job) {
    (void)task;
    (void)job;
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    while (b != 0u) {
        uint64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

uint64_t hms_runtime_counts(hms_time ticks) {
    if (ticks == HMS_NEVER) {
        return HMS_NEVER;
    }
    if (ticks_per_step == 1u) {
        return ticks * counts_per_step;
    }
    return ticks / ticks_per_step * counts_per_step +
           (ticks % ticks_per_step * counts_per_step + ticks_per_step - 1u) / ticks_per_step;
}

bool hms_runtime_start(const hms_program *program, uint64_t passes) {
    const hms_table *table = program->table;
    uint64_t divisor = common_divisor(hms_clock_hz(), table->tick_denominator);
    uint64_t rate = hms_clock_hz() / divisor;
    ticks_per_step = table->tick_denominator / divisor;
    if (table->tick_numerator >= UINT64_MAX / rate / ticks_per_step) {
        return false;
    }
    counts_per_step = table->tick_numerator * rate;
    running = program;
    bool endless = passes == 0u || passes >= UINT64_MAX / table->horizon ||
                   passes * table->horizon / ticks_per_step >= UINT64_MAX / counts_per_step - 1u;
    end = endless ? HMS_NEVER : hms_runtime_counts(passes * table->horizon);
    for (uint32_t i = 0u; i < program->request_count; i++) {
        program->requests[i].timer = HMS_NEVER;
        program->requests[i].task = HMS_NONE;
        program->requests[i].sleep = HMS_NONE;
    }
    hms_start(table);
    return true;
}

uint64_t hms_runtime_end(void) {
    return end;
}

void hms_runtime_serve(uint64_t now) {
    for (;;) {
        uint32_t first = 0u;
        for (uint32_t i = 1u; i < running->request_count; i++) {
            if (running->requests[i].timer < running->requests[first].timer) {
                first = i;
            }
        }
        cause = running->requests[first].timer;
        if (cause > now || cause > end) {
            return;
        }
        hms_timer(running->table, first);
    }
}

static uint32_t cluster_domain(uint32_t core) {
    const hms_sleeps *sleeps = running->table->sleeps;
    return sleeps == NULL ? HMS_NONE : sleeps->domains[core].parent;
}

uint64_t hms_runtime_alarm(uint32_t core) {
    uint64_t at = running->requests[core].timer;
    uint32_t cluster = cluster_domain(core);
    if (cluster != HMS_NONE && running->table->cores[core].index == 0u && running->requests[cluster].timer < at) {
        at = running->requests[cluster].timer;
    }
    return at < end ? at : end;
}

static const hms_sleep_state *sleep_of(uint32_t domain) {
    if (domain == HMS_NONE || running->requests[domain].sleep == HMS_NONE) {
        return NULL;
    }
    return &running->table->sleeps->domains[domain].states[running->requests[domain].sleep];
}

const hms_sleep_state *hms_runtime_core_sleep(uint32_t core) {
    return sleep_of(core);
}

const hms_sleep_state *hms_runtime_cluster_sleep(uint32_t core) {
    return sleep_of(cluster_domain(core));
}

void hms_runtime_done(uint32_t core, uint32_t task, uint32_t job) {
    const hms_task_state *state = &running->table->task_states[task];
    /* A job may return between its overrun and the interrupt that was to stop it. */
    HMS_RECORD(state->active && state->job == job ? HMS_EVENT_DONE : HMS_EVENT_STOP, core, task, job);
    if (running->table->tasks[task].sporadic) {
        cause = hms_clock();
    }
    hms_job_done(running->table, task, job);
}

void hms_runtime_arrive(uint32_t task) {
    if (task < running->table->task_count && running->table->tasks[task].sporadic) {
        cause = hms_clock();
        HMS_RECORD(HMS_EVENT_ARRIVE, 0u, task, 0u);
        hms_arrive(running->table, task);
    }
}

void hms_runtime_report(uint64_t now, bool frequencies_set, hms_writer write) {
#if HMS_TRACE_EVENTS > 0
    hms_trace_write(running->table, hms_clock_hz(), now < end ? now : end, frequencies_set, write);
#else
    (void)now;
    (void)frequencies_set;
#endif
    write("overruns: ");
    hms_write_number(hms_overruns, write);
    write("\n");
}

/* The dispatcher's hooks */

void hms_port_set_timer(uint32_t core, hms_time at) {
    running->requests[core].timer = hms_runtime_counts(at);
}

void hms_port_set_frequency(uint32_t core, uint64_t frequency_hz) {
    running->requests[running->table->cores[core].clock].frequency_hz = frequency_hz;
}

void hms_port_run(uint32_t core, uint32_t task, uint32_t job, bool resume) {
    /* A port tells a new job from a resumed one by its number, which also holds if it missed the job's first slice. */
    (void)resume;
    running->requests[core].task = task;
    running->requests[core].job = job;
    running->requests[core].since = cause;
}

void hms_port_idle(uint32_t core) {
    running->requests[core].task = HMS_NONE;
}

void hms_port_overrun(uint32_t task, uint32_t job) {
    hms_overruns++;
    HMS_RECORD(HMS_EVENT_OVERRUN, 0u, task, job);
    hms_on_overrun(task, job);
}

void hms_port_sleep(uint32_t domain, uint32_t state) {
    running->requests[domain].sleep = state;
    HMS_RECORD(HMS_EVENT_SLEEP, domain, 0u, state);
}

void hms_port_wake(uint32_t domain) {
    running->requests[domain].sleep = HMS_NONE;
    HMS_RECORD(HMS_EVENT_WAKE, domain, 0u, 0u);
}
