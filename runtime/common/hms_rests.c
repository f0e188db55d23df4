#include "hms_rests.h"

#include <stddef.h>

typedef struct {
    uint32_t state; /* or HMS_NONE */
    hms_time end;   /* when it is awake again */
} choice;

/*
 * When the core must be awake for the next slice whose job may still run. It then has a dispatch for each slice that it
 * slept through, and a switch if one of them changes the frequency. It sleeps through no second change.
 */
static hms_time quiet_until(const hms_rests *rests, const hms_table *table, uint32_t core, hms_time served) {
    const hms_rest_core *own = &rests->cores[core];
    const hms_core *layout = &table->cores[core];
    const hms_core_state *state = &table->core_states[core];
    uint64_t frequency_hz = table->core_states[layout->clock].frequency_hz;
    hms_time pass = state->pass;
    hms_time until = 0u;
    hms_time catching_up = rests->dispatch_ticks;
    hms_time changed_at = 0u;
    bool changed = false;
    if (state->in_slice && table->tasks[state->slice.task].sporadic) {
        return 0u;
    }
    for (uint32_t row = state->row + (state->in_slice ? 1u : 0u);; row++) {
        hms_slice slice;
        if (row == layout->row_count) {
            row = 0u;
            pass += table->horizon;
        }
        table->unpack(layout->rows, row, &slice);
        hms_time start = pass + slice.start;
        if (start >= changed_at + catching_up && start - catching_up > until) {
            until = start - catching_up;
        }
        bool changes = own->switch_ticks > 0u && slice.frequency_hz != frequency_hz;
        if (!own->skips || slice.first || table->tasks[slice.task].sporadic || table->task_states[slice.task].active ||
            start >= served + slice.lead || (changes && changed)) {
            return until;
        }
        catching_up += rests->dispatch_ticks + (changes ? own->switch_ticks : 0u);
        changed_at = changes ? start : changed_at;
        changed = changed || changes;
        frequency_hz = slice.frequency_hz;
    }
}

/* The start of the first hold that is not over. */
static hms_time next_hold(const hms_rests *rests, const hms_rest_state *state, hms_time horizon, hms_time now) {
    if (state->hold_count == 0u) {
        return HMS_NEVER;
    }
    hms_time position = now % horizon;
    hms_sleep hold;
    uint32_t low = 0u;
    for (uint32_t high = state->hold_count, step = 0u; low < high; step++) {
        uint32_t middle = hms_probe(step, *state->latest_hold, low, high);
        rests->unpack_hold(state->holds, middle, &hold);
        if (hold.start + hold.length > position) {
            high = middle;
        } else {
            low = middle + 1u;
        }
    }
    *state->latest_hold = low;
    rests->unpack_hold(state->holds, low % state->hold_count, &hold);
    return now - position + hold.start + (low < state->hold_count ? 0u : horizon);
}

static hms_time least(hms_time a, hms_time b) {
    return a < b ? a : b;
}

/* The state that saves most. It gives way to a deeper sleep of the table's, and to one under way that lasts as long. */
static choice choose(const hms_rests *rests, const hms_rest_states *all, const hms_table *table, uint32_t domain,
                     hms_time now, hms_time until) {
    const hms_domain_state *planned = NULL;
    choice best = {HMS_NONE, 0u};
    uint64_t most = 0u;
    if (domain != HMS_NONE && table->sleeps != NULL && table->sleeps->domains[domain].row_count > 0u) {
        planned = &table->sleeps->domain_states[domain];
    }
    for (uint32_t i = 0u; i < all->count; i++) {
        const hms_rest_state *state = &all->states[i];
        hms_time end = least(least(until, next_hold(rests, state, table->horizon, now)),
                             state->longest == HMS_NEVER ? HMS_NEVER : now + state->longest);
        if (planned != NULL) {
            hms_time start = planned->pass + planned->sleep.start;
            end = all->states[planned->sleep.state].saving > state->saving ? least(end, start) : end;
            end = planned->in_sleep && end <= start + planned->sleep.length + state->state.exit_ticks ? now : end;
        }
        if (end > now + state->residency && end > now + state->state.entry_ticks + state->state.exit_ticks &&
            (end - now - state->residency) * state->saving > most) {
            most = (end - now - state->residency) * state->saving;
            best.state = i;
            best.end = end;
        }
    }
    return best;
}

static void take(const hms_rest_states *all, const choice *chosen, hms_rest *rest) {
    rest->state = &all->states[chosen->state].state;
    rest->until = hms_runtime_counts(chosen->end - rest->state->exit_ticks);
}

void hms_rests_choose(const hms_rester *rester, const hms_table *table, uint32_t core, hms_time served, hms_time now,
                      hms_request *request) {
    const hms_rests *rests = (const hms_rests *)rester;
    const hms_rest_core *own = &rests->cores[core];
    if (table->cores[core].row_count == 0u) {
        return;
    }
    hms_time until = quiet_until(rests, table, core, served);
    if (own->own.count > 0u) {
        choice chosen = choose(rests, &own->own, table, core, now, until);
        if (chosen.state == HMS_NONE) {
            return;
        }
        take(&own->own, &chosen, &request->rest);
        until = chosen.end;
        if (request->sleep != HMS_NONE) {
            HMS_RECORD(HMS_EVENT_WAKE, core, 0u, 0u);
        }
        HMS_RECORD(HMS_EVENT_SLEEP, core, 0u, chosen.state);
    }
    if (own->cluster.count > 0u) {
        uint32_t cluster = table->sleeps == NULL ? HMS_NONE : table->sleeps->domains[core].parent;
        choice chosen = choose(rests, &own->cluster, table, cluster, now, until);
        if (chosen.state != HMS_NONE) {
            take(&own->cluster, &chosen, &request->cluster_rest);
            request->rest.until = own->own.count > 0u ? request->rest.until : request->cluster_rest.until;
        }
    }
}
