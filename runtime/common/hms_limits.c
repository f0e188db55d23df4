#include "hms_limits.h"

#include <stddef.h>

static bool to_counts(const hms_seconds *time, hms_counts *counts) {
    uint64_t divisor = hms_common_divisor(hms_clock_hz(), time->denominator);
    uint64_t rate = hms_clock_hz() / divisor;
    counts->parts = time->denominator / divisor;
    counts->whole = time->numerator * rate / counts->parts;
    counts->part = time->numerator * rate % counts->parts;
    return time->numerator <= (uint64_t)INT64_MAX / rate;
}

bool hms_limits_start(const hms_watch *watch) {
    const hms_limits *all = (const hms_limits *)watch;
    for (uint32_t task = 0u; task < all->task_count; task++) {
        const hms_limit *own = all->limits[task];
        if (own != NULL) {
            own->state->least_delay = HMS_NEVER;
            own->state->most_delay = own->state->release.whole = own->state->release.part = 0u;
            if (!to_counts(&own->limit, &own->state->limit) || !to_counts(&own->period, &own->state->period)) {
                return false;
            }
        }
    }
    return true;
}

static void see_start(hms_limit_state *state, uint32_t task, uint32_t job, uint64_t now) {
    state->job = state->least_delay == HMS_NEVER ? job : state->job;
    for (; state->job != job; state->job++) {
        state->release.whole += state->period.whole;
        state->release.part += state->period.part;
        if (state->release.part >= state->period.parts) {
            state->release.part -= state->period.parts;
            state->release.whole++;
        }
    }
    uint64_t delay = now - state->release.whole;
    bool widens = delay < state->least_delay || delay > state->most_delay;
    state->least_delay = delay < state->least_delay ? delay : state->least_delay;
    state->most_delay = delay > state->most_delay ? delay : state->most_delay;
    /* One count for reading the clock, and one for the parts of the releases. */
    if (widens && state->most_delay - state->least_delay > state->limit.whole + 2u) {
        hms_runtime_fault(task, job);
    }
}

static hms_due *entry(const hms_limit *own, uint32_t index) {
    return &own->queue[(own->state->first + index) % own->queue_size];
}

static void judge_oldest(const hms_limit *own) {
    hms_limit_state *state = own->state;
    state->job++;
    if (state->job == entry(own, 0u)->next_job) {
        state->first = (state->first + 1u) % own->queue_size;
        state->length--;
    }
}

static void see_sporadic(const hms_limit *own, hms_event_kind kind, uint32_t task, uint32_t job, uint64_t now) {
    hms_limit_state *state = own->state;
    while (state->length > 0u && entry(own, 0u)->time < now) {
        hms_runtime_fault(task, state->job);
        judge_oldest(own);
    }
    if (kind == HMS_EVENT_DONE && state->length > 0u && state->job == job) {
        judge_oldest(own);
    } else if (kind == HMS_EVENT_ARRIVE) {
        /* Only a flood of arrivals fills the queue. They then share the newest deadline in it, which is too early. */
        if (state->length < own->queue_size) {
            entry(own, state->length++)->time = now + state->limit.whole;
        }
        entry(own, state->length - 1u)->next_job = ++state->arrivals;
    }
}

void hms_limits_see(const hms_watch *watch, hms_event_kind kind, uint32_t task, uint32_t job, uint64_t now) {
    const hms_limit *own = ((const hms_limits *)watch)->limits[task];
    if (own != NULL && own->queue != NULL) {
        see_sporadic(own, kind, task, job, now);
    } else if (own != NULL && kind == HMS_EVENT_RUN) {
        see_start(own->state, task, job, now);
    }
}
