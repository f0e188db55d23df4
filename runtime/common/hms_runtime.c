#include "hms_runtime.h"

#include <stddef.h>

uint32_t hms_overruns;
uint32_t hms_skips;
uint32_t hms_faults;

static const hms_program *running;
static uint64_t counts_per_step; /* a step is the fewest ticks that are a whole number of counts */
static uint64_t ticks_per_step;
static uint64_t end;
static uint64_t served;
static const hms_modes *all_modes;
static uint32_t mode;
static uint32_t wanted_mode; /* the application's latest request, and that which was last acted on */
static uint32_t seen_mode;
static uint32_t next_mode;
static hms_time point; /* of the change that waits */
static uint64_t point_count = HMS_NEVER;
static uint64_t waking_count = HMS_NEVER;
static uint64_t cause;              /* the time of the event that the dispatcher is handling */
static uint64_t moment = HMS_NEVER; /* of the return, start or arrival in hand, so that the trace has what was judged */

__attribute__((weak)) void hms_setup(void) {
}

__attribute__((weak)) void hms_on_overrun(uint32_t task, uint32_t job) {
    (void)task;
    (void)job;
}

__attribute__((weak)) void hms_on_skip(uint32_t task, uint32_t job) {
    (void)task;
    (void)job;
}

__attribute__((weak)) bool hms_discards(uint32_t task) {
    (void)task;
    return false;
}

#if HMS_TRACE_EVENTS > 0
static void record(hms_event_kind kind, uint32_t core, uint32_t task, uint32_t value) {
    hms_trace_record(moment == HMS_NEVER ? hms_clock() : moment, kind, core, task, value);
}
#else
#define record HMS_RECORD
#endif

static void count(uint32_t *total, hms_event_kind kind, uint32_t task, uint32_t job) {
    *total += *total < UINT32_MAX ? 1u : 0u;
    record(kind, 0u, task, job);
}

static void tell_watch(hms_event_kind kind, uint32_t task, uint32_t job, uint64_t now) {
    if (running->watch != NULL) {
        running->watch->see(running->watch, kind, task, job, now);
    }
}

uint64_t hms_common_divisor(uint64_t a, uint64_t b) {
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
    uint64_t divisor = hms_common_divisor(hms_clock_hz(), table->tick_denominator);
    uint64_t rate = hms_clock_hz() / divisor;
    ticks_per_step = table->tick_denominator / divisor;
    if (table->tick_numerator >= UINT64_MAX / rate / ticks_per_step) {
        return false;
    }
    counts_per_step = table->tick_numerator * rate;
    running = program;
    all_modes = program->modes;
    bool endless = passes == 0u || passes >= UINT64_MAX / table->horizon ||
                   passes * table->horizon / ticks_per_step >= UINT64_MAX / counts_per_step - 1u;
    end = endless ? HMS_NEVER : hms_runtime_counts(passes * table->horizon);
    for (uint32_t i = 0u; i < program->request_count; i++) {
        program->requests[i].timer = HMS_NEVER;
        program->requests[i].task = HMS_NONE;
        program->requests[i].sleep = HMS_NONE;
    }
    hms_start(table);
    for (uint32_t i = 1u; program->modes != NULL && i < program->modes->mode_count; i++) {
        const hms_watch *watch = program->modes->programs[i]->watch;
        if (watch != NULL && !watch->start(watch)) {
            return false;
        }
    }
    return program->watch == NULL || program->watch->start(program->watch);
}

uint64_t hms_runtime_end(void) {
    return end;
}

/* Rounded up. */
static hms_time ticks_of(uint64_t counts) {
    return counts / counts_per_step * ticks_per_step +
           (counts % counts_per_step * ticks_per_step + counts_per_step - 1u) / counts_per_step;
}

static void end_rest(uint32_t core) {
    hms_request *request = &running->requests[core];
    if (request->rest.state != NULL) {
        record(HMS_EVENT_WAKE, core, 0u, 0u);
        if (request->sleep != HMS_NONE) {
            record(HMS_EVENT_SLEEP, core, 0u, request->sleep);
        }
    }
    request->rest.state = request->cluster_rest.state = NULL;
    request->rest.until = request->cluster_rest.until = 0u;
}

/* Modes */

__attribute__((weak)) void hms_port_poke(void) {
}

const hms_table *hms_runtime_table(void) {
    return running->table;
}

uint32_t hms_current_mode(void) {
    return __atomic_load_n(&mode, __ATOMIC_RELAXED);
}

static const hms_mode_change *change_to(uint32_t next) {
    const hms_modes *modes = all_modes;
    for (uint32_t i = 0u; modes != NULL && i < modes->change_count; i++) {
        if (modes->changes[i].from == hms_current_mode() && modes->changes[i].to == next) {
            return &modes->changes[i];
        }
    }
    return NULL;
}

bool hms_request_mode(uint32_t next) {
    if (next != hms_current_mode() && change_to(next) == NULL) {
        return false;
    }
    __atomic_store_n(&wanted_mode, next, __ATOMIC_RELEASE);
    hms_port_poke();
    return true;
}

bool hms_runtime_is_poked(void) {
    return __atomic_load_n(&wanted_mode, __ATOMIC_ACQUIRE) != seen_mode;
}

static hms_time first_point(const hms_mode_change *change, hms_time earliest) {
    hms_time position = earliest % change->cycle;
    uint32_t low = 0u;
    for (uint32_t high = change->point_count; low < high;) {
        uint32_t middle = low + (high - low) / 2u;
        if (change->points[middle] < position) {
            low = middle + 1u;
        } else {
            high = middle;
        }
    }
    return earliest - position + (low < change->point_count ? change->points[low] : change->cycle + change->points[0]);
}

/* A request that was allowed a moment ago, but is not in the mode that has just begun, is dropped. */
static void take_request(void) {
    uint64_t now = moment == HMS_NEVER ? hms_clock() : moment;
    seen_mode = __atomic_load_n(&wanted_mode, __ATOMIC_ACQUIRE);
    const hms_mode_change *change = change_to(seen_mode);
    next_mode = change == NULL ? mode : seen_mode;
    point = change == NULL ? HMS_NEVER : first_point(change, ticks_of(now) + running->modes->lead);
    point_count = hms_runtime_counts(point);
    waking_count = change == NULL ? HMS_NEVER : hms_runtime_counts(point - running->modes->lead);
#if HMS_TRACE_EVENTS > 0
    hms_trace_record(now, HMS_EVENT_REQUEST, 0u, 0u, next_mode);
#endif
}

static void change_mode(void) {
    const hms_program *next = running->modes->programs[next_mode];
    for (uint32_t core = 0u; core < running->table->core_count; core++) {
        end_rest(core);
    }
    running->modes->change(running->table, next->table, point);
    running = next;
    __atomic_store_n(&mode, next_mode, __ATOMIC_RELAXED);
    point_count = waking_count = HMS_NEVER;
    record(HMS_EVENT_MODE, 0u, 0u, next_mode);
    if (next->watch != NULL) {
        next->watch->start(next->watch);
    }
}

/* From a lead before a change point, no core sleeps. */
static bool awaits_change(void) {
    return served >= waking_count;
}

/* Timers and sleeps */

void hms_runtime_serve(uint64_t now) {
    served = now;
    for (;;) {
        uint32_t first = 0u;
        for (uint32_t i = 1u; i < running->request_count; i++) {
            if (running->requests[i].timer < running->requests[first].timer) {
                first = i;
            }
        }
        bool changes = point_count <= running->requests[first].timer;
        cause = changes ? point_count : running->requests[first].timer;
        if (cause > now || cause > end) {
            break;
        }
        if (changes) {
            change_mode();
        } else {
            hms_timer(running->table, first);
        }
    }
    if (running->modes != NULL && hms_runtime_is_poked()) {
        take_request();
    }
}

static uint32_t cluster_domain(uint32_t core) {
    const hms_sleeps *sleeps = running->table->sleeps;
    return sleeps == NULL ? HMS_NONE : sleeps->domains[core].parent;
}

/* The timers that it sleeps through are served when it wakes, or before by another core, and so still in their order.
 */
void hms_runtime_rest(uint32_t core) {
    hms_request *request = &running->requests[core];
    if (awaits_change()) {
        end_rest(core);
    }
    if (running->rester == NULL || request->task != HMS_NONE || awaits_change()) {
        return;
    }
    uint64_t now = hms_clock();
    if (now >= request->cluster_rest.until) {
        request->cluster_rest.state = NULL;
    }
    if (now >= request->rest.until) {
        end_rest(core);
        running->rester->choose(running->rester, running->table, core, ticks_of(served), ticks_of(now), request);
    }
}

uint64_t hms_runtime_alarm(uint32_t core) {
    const hms_request *request = &running->requests[core];
    uint64_t at = request->rest.until != 0u ? request->rest.until : request->timer;
    uint32_t cluster = cluster_domain(core);
    if (request->cluster_rest.state != NULL) {
        at = request->cluster_rest.until < at ? request->cluster_rest.until : at;
    } else if (cluster != HMS_NONE && running->table->cores[core].index == 0u &&
               running->requests[cluster].timer < at) {
        at = running->requests[cluster].timer;
    }
    uint64_t for_change = awaits_change() ? point_count : waking_count;
    at = for_change < at ? for_change : at;
    return at < end ? at : end;
}

static const hms_sleep_state *sleep_of(uint32_t domain) {
    if (domain == HMS_NONE || awaits_change() || running->requests[domain].sleep == HMS_NONE) {
        return NULL;
    }
    return &running->table->sleeps->domains[domain].states[running->requests[domain].sleep];
}

const hms_sleep_state *hms_runtime_core_sleep(uint32_t core) {
    return running->requests[core].rest.until != 0u ? running->requests[core].rest.state : sleep_of(core);
}

const hms_sleep_state *hms_runtime_cluster_sleep(uint32_t core) {
    const hms_sleep_state *early = running->requests[core].cluster_rest.state;
    return early != NULL ? early : sleep_of(cluster_domain(core));
}

const hms_sleep_state *hms_runtime_if_it_fits(const hms_sleep_state *state, uint64_t alarm) {
    return state != NULL && hms_clock() + hms_runtime_counts(state->entry_ticks) <= alarm ? state : NULL;
}

void hms_runtime_run(uint32_t core, uint32_t task, uint32_t job) {
    hms_task_state *state = &running->table->task_states[task];
    bool judged = !state->begun && running->watch != NULL;
    state->begun = true;
    moment = judged ? hms_clock() : HMS_NEVER;
    record(HMS_EVENT_RUN, core, task, job);
    if (judged) {
        tell_watch(HMS_EVENT_RUN, task, job, moment);
    }
    moment = HMS_NEVER;
}

bool hms_runtime_is_active(uint32_t task, uint32_t job) {
    const hms_task_state *state = &running->table->task_states[task];
    return state->active && state->job == job;
}

void hms_runtime_done(uint32_t core, uint32_t task, uint32_t job) {
    moment = hms_clock();
    /* A job that returns after its last slice has overrun, however late the timer is. */
    if (moment > 0u) {
        hms_runtime_serve(moment - 1u);
    }
    /* A job may return between its discarding and the interrupt that was to stop it. */
    record(hms_runtime_is_active(task, job) ? HMS_EVENT_DONE : HMS_EVENT_STOP, core, task, job);
    if (running->table->tasks[task].sporadic) {
        cause = moment;
        tell_watch(HMS_EVENT_DONE, task, job, moment);
    }
    hms_job_done(running->table, task, job);
    moment = HMS_NEVER;
}

void hms_runtime_arrive(uint32_t task) {
    if (task < running->table->task_count && running->table->tasks[task].sporadic) {
        cause = moment = hms_clock();
        record(HMS_EVENT_ARRIVE, 0u, task, 0u);
        tell_watch(HMS_EVENT_ARRIVE, task, 0u, moment);
        hms_arrive(running->table, task);
        moment = HMS_NEVER;
    }
}

void hms_runtime_fault(uint32_t task, uint32_t job) {
    count(&hms_faults, HMS_EVENT_FAULT, task, job);
}

void hms_runtime_finish(uint64_t now) {
    hms_runtime_serve(now);
    for (uint32_t task = 0u; task < running->table->task_count; task++) {
        tell_watch(HMS_EVENT_STOP, task, 0u, now < end ? now : end);
    }
}

static void write_count(const char *name, uint32_t number, hms_writer write) {
    write(name);
    hms_write_number(number, write);
    write("\n");
}

void hms_runtime_report(uint64_t now, bool frequencies_set, hms_writer write) {
    hms_runtime_finish(now);
#if HMS_TRACE_EVENTS > 0
    hms_trace_write(running->table, hms_clock_hz(), now < end ? now : end, frequencies_set, write);
#else
    (void)frequencies_set;
#endif
    write_count("other faults: ", hms_faults, write);
    write_count("skipped: ", hms_skips, write);
    write_count("overruns: ", hms_overruns, write);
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
    if (running->rester != NULL) {
        end_rest(core);
    }
    running->requests[core].task = task;
    running->requests[core].job = job;
    running->requests[core].since = cause;
}

void hms_port_idle(uint32_t core) {
    running->requests[core].task = HMS_NONE;
}

void hms_port_overrun(uint32_t task, uint32_t job) {
    const hms_task_state *state = &running->table->task_states[task];
    if (state->skipping) {
        count(&hms_skips, HMS_EVENT_SKIP, task, job);
        hms_on_skip(task, job);
        return;
    }
    count(&hms_overruns, HMS_EVENT_OVERRUN, task, job);
    if (!state->begun || hms_discards(task)) {
        record(HMS_EVENT_DISCARD, 0u, task, job);
        hms_discard(running->table, task);
    }
    hms_on_overrun(task, job);
}

void hms_port_sleep(uint32_t domain, uint32_t state) {
    running->requests[domain].sleep = state;
    if (running->requests[domain].rest.state == NULL) {
        record(HMS_EVENT_SLEEP, domain, 0u, state);
    }
}

void hms_port_wake(uint32_t domain) {
    running->requests[domain].sleep = HMS_NONE;
    if (running->requests[domain].rest.state == NULL) {
        record(HMS_EVENT_WAKE, domain, 0u, 0u);
    }
}
