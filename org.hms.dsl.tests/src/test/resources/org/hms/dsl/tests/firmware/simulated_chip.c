/*
 * A chip, simulated step by step under the real dispatcher: simulated_chip PASSES SEED HABIT. It takes as long for each
 * dispatch, migration, switch, entry and exit as the model allows, and serves nested interrupts. It prints the trace,
 * the energy of the passes after the first, and a line for each interrupt that is late and each sleep that a hold
 * forbids.
 *
 * With modes, it asks for one at random moments.
 *
 *   worst    Jobs take their wcet and margin. Interrupts come in bursts at their gaps, aimed at the edges of slices.
 *   random   Jobs take any time up to that, and interrupts come at any time.
 *   typical  Jobs take their typical time, and no interrupt comes.
 */
#include "hms_runtime.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST 16

typedef struct {
    uint32_t core;
    int priority;
    double steps; /* at the top frequency */
    uint64_t gap, deadline;
} interrupt_facts;

typedef struct {
    const char *name;
    bool of_cluster;
    double saved_watts;
    uint64_t entry, exit, residency, longest;
} state_facts;

/* Defines STEPS_PER_SECOND, DISPATCH, MIGRATION, SWITCH, MARGIN, IDLE_WATTS, BASE_WATTS, watts_at, interrupts, states,
 * job_steps, typical_shares, begin_job, end_job, HOLDER, HOLD and FORBIDDEN. Times are in steps. */
#include "chip.h"

#define INTERRUPTS (sizeof interrupts / sizeof *interrupts - 1u)

typedef struct {
    uint64_t frequency_hz, alarm;
    uint64_t masked_until; /* by the dispatcher, or while a sleep is entered or left */
    uint64_t asleep_until; /* HMS_NEVER until the waking begins */
    uint64_t asleep_since, migrating;
    const state_facts *sleeps[2];
    uint32_t task;
    bool announced;
} core_state;

static core_state cores[MOST];
static struct {
    double left;
    uint32_t job, core;
    bool started, held;
} jobs[MOST];
static struct {
    uint64_t arrived, next;
    double left;
} raised[MOST];
static const hms_table *table;
static const char *habit;
static uint64_t now, seed, held_until;
static double joules;

uint64_t hms_clock(void) {
    return now;
}

uint64_t hms_clock_hz(void) {
    return STEPS_PER_SECOND;
}

static uint64_t below(uint64_t limit) {
    seed = seed * 6364136223846793005u + 1442695040888963407u;
    return (seed >> 33) % limit;
}

static double speed(uint32_t core) {
    return (double)cores[core].frequency_hz / (double)hms_application.top_hz[core];
}

static void raise_interrupts(void) {
    for (uint32_t i = 0u; i != INTERRUPTS && habit[0] != 't'; i++) {
        const core_state *core = &cores[interrupts[i].core];
        bool at_edge =
            now + below(3u) * DISPATCH == core->alarm || core->asleep_since + 1u == now || core->masked_until > now;
        bool comes =
            habit[0] == 'w' ? (now == raised[i].next ? below(8u) > 0u : at_edge) : below(interrupts[i].gap) == 0u;
        if (now >= raised[i].next && comes) {
            if (raised[i].left > 0.0) {
                printf("fault: interrupt %u is lost\n", i);
            }
            raised[i].arrived = now;
            raised[i].next = now + interrupts[i].gap;
            raised[i].left = interrupts[i].steps * MARGIN;
        }
    }
}

static uint32_t most_urgent(uint32_t core) {
    uint32_t found = HMS_NONE;
    for (uint32_t i = 0u; i != INTERRUPTS; i++) {
        if (interrupts[i].core == core && raised[i].left > 0.0 &&
            (found == HMS_NONE || interrupts[i].priority > interrupts[found].priority)) {
            found = i;
        }
    }
    return found;
}

static bool is_wanted(uint32_t core) {
    const hms_request *request = &hms_application.requests[core];
    return cores[core].task == request->task && (request->task == HMS_NONE || jobs[request->task].job == request->job);
}

static bool can_pick_up(uint32_t core) {
    uint32_t wanted = hms_application.requests[core].task;
    return cores[core].task == HMS_NONE && wanted != HMS_NONE && !jobs[wanted].held;
}

static void pick_up(uint32_t number) {
    const hms_request *request = &hms_application.requests[number];
    core_state *core = &cores[number];
    uint32_t task = core->task = request->task;
    bool resumes = jobs[task].started && jobs[task].job == request->job;
    if (!resumes) {
        double share = habit[0] == 't'                      ? typical_shares[task]
                       : habit[0] == 'w' || below(2u) == 0u ? MARGIN
                                                            : MARGIN * (double)(1u + below(100u)) / 100.0;
        jobs[task].left = job_steps[task] * share;
        begin_job(task);
    }
    core->migrating = resumes && jobs[task].core != number ? MIGRATION : 0u;
    core->masked_until += DISPATCH;
    core->announced = false;
    jobs[task].job = request->job;
    jobs[task].core = number;
    jobs[task].started = jobs[task].held = true;
}

static void dispatch(uint32_t number) {
    core_state *core = &cores[number];
    hms_runtime_serve(now);
    core->masked_until = now;
    if (core->task != HMS_NONE && !is_wanted(number)) {
        if (core->announced) {
            HMS_RECORD(HMS_EVENT_STOP, number, core->task, jobs[core->task].job);
        }
        jobs[core->task].held = false;
        core->task = HMS_NONE;
    }
    if (core->frequency_hz != hms_application.requests[number].frequency_hz) {
        core->masked_until += core->frequency_hz == 0u ? 0u : SWITCH;
        core->frequency_hz = hms_application.requests[number].frequency_hz;
        HMS_RECORD(HMS_EVENT_FREQUENCY, number, 0u, core->frequency_hz);
    }
    if (can_pick_up(number)) {
        pick_up(number);
    }
    hms_runtime_rest(number);
    core->alarm = hms_runtime_alarm(number);
}

static const state_facts *facts_of(const hms_sleep_state *state, bool of_cluster) {
    for (const state_facts *facts = states; state != NULL && facts->name != NULL; facts++) {
        if (facts->of_cluster == of_cluster && strcmp(facts->name, state->name) == 0) {
            return facts;
        }
    }
    return NULL;
}

static uint64_t slowest(const core_state *core, bool exit) {
    uint64_t most = 0u;
    for (int i = 0; i < 2; i++) {
        uint64_t time = core->sleeps[i] == NULL ? 0u : exit ? core->sleeps[i]->exit : core->sleeps[i]->entry;
        most = time > most ? time : most;
    }
    return most;
}

static void fall_asleep(uint32_t number) {
    core_state *core = &cores[number];
    core->sleeps[0] = facts_of(hms_runtime_if_it_fits(hms_runtime_core_sleep(number), core->alarm), false);
    core->sleeps[1] = facts_of(hms_runtime_if_it_fits(hms_runtime_cluster_sleep(number), core->alarm), true);
    for (int i = 0; i < 2; i++) {
        if (core->sleeps[i] != NULL) {
            joules += core->sleeps[i]->saved_watts * (double)core->sleeps[i]->residency;
            core->asleep_until = HMS_NEVER;
            core->asleep_since = now;
        }
    }
    core->masked_until = now + slowest(core, false);
}

static void sleep_for_a_step(const core_state *core) {
    for (int i = 0; i < 2; i++) {
        if (core->sleeps[i] != NULL) {
            joules -= core->sleeps[i]->saved_watts;
            if (now < held_until && strcmp(core->sleeps[i]->name, FORBIDDEN) == 0) {
                printf("fault: asleep during a hold\n");
            }
            if (now - core->asleep_since == core->sleeps[i]->longest && core->asleep_until == HMS_NEVER) {
                printf("fault: asleep for too long\n");
            }
        }
    }
}

static void work(uint32_t number) {
    core_state *core = &cores[number];
    uint32_t task = core->task;
    if (core->migrating > 0u) {
        core->migrating--;
        return;
    }
    if (!core->announced) {
        core->announced = true;
        hms_runtime_run(number, task, jobs[task].job);
    }
    held_until = task == HOLDER ? HMS_NEVER : held_until;
    jobs[task].left -= speed(number);
}

static void step(uint32_t number) {
    core_state *core = &cores[number];
    uint32_t urgent = most_urgent(number);
    bool called = now >= core->alarm ||
                  (hms_application.modes != NULL &&
                   (hms_runtime_alarm(number) < core->alarm || (number == 0u && hms_runtime_is_poked()))) ||
                  can_pick_up(number) || (core->task != HMS_NONE && !is_wanted(number));
    if (core->asleep_until == HMS_NEVER && now >= core->masked_until && (called || urgent != HMS_NONE)) {
        core->asleep_until = core->masked_until = now + slowest(core, true);
    }
    if (now >= core->asleep_until && now >= core->masked_until && urgent == HMS_NONE) {
        if (called) {
            dispatch(number);
        }
        if (core->task == HMS_NONE && now >= core->masked_until) {
            fall_asleep(number);
        }
    }
    joules += core->task != HMS_NONE ? watts_at(core->frequency_hz) : IDLE_WATTS;
    if (now < core->asleep_until) {
        sleep_for_a_step(core);
    } else if (now >= core->masked_until && urgent != HMS_NONE) {
        raised[urgent].left -= speed(number) + 1e-9;
        if (raised[urgent].left <= 0.0 && now + 1u - raised[urgent].arrived > interrupts[urgent].deadline) {
            printf("fault: interrupt %u is late\n", urgent);
        }
    } else if (now >= core->masked_until && core->task != HMS_NONE) {
        work(number);
    }
}

static void finish_job(uint32_t number) {
    uint32_t task = cores[number].task;
    if (task != HMS_NONE && jobs[task].left < 1e-6) {
        end_job(task);
        hms_runtime_done(number, task, jobs[task].job);
        held_until = task == HOLDER ? now + HOLD : held_until;
        jobs[task].started = jobs[task].held = false;
        cores[number].task = HMS_NONE;
        cores[number].alarm = now;
    }
}

static void print(const char *text) {
    fputs(text, stdout);
}

int main(int argc, char **argv) {
    table = hms_application.table;
    if (argc != 4 || !hms_runtime_start(&hms_application, strtoull(argv[1], NULL, 10))) {
        return 2;
    }
    seed = strtoull(argv[2], NULL, 10);
    habit = argv[3];
    for (uint32_t core = 0u; core < table->core_count; core++) {
        cores[core].task = HMS_NONE;
        cores[core].frequency_hz = hms_application.requests[core].frequency_hz;
        cores[core].frequency_hz =
            cores[core].frequency_hz == 0u ? hms_application.top_hz[core] : cores[core].frequency_hz;
        hms_application.requests[core].frequency_hz = cores[core].frequency_hz;
        HMS_RECORD(HMS_EVENT_FREQUENCY, core, 0u, cores[core].frequency_hz);
    }
    uint64_t horizon = hms_runtime_counts(table->horizon);
    while (now < hms_runtime_end()) {
        joules = now == horizon ? 0.0 : joules;
        raise_interrupts();
        if (hms_application.modes != NULL && below(horizon / 2u) == 0u) {
            hms_request_mode((uint32_t)below(hms_application.modes->mode_count));
        }
        joules += BASE_WATTS;
        for (uint32_t core = 0u; core < table->core_count; core++) {
            step(core);
        }
        now++;
        for (uint32_t core = 0u; core < table->core_count; core++) {
            finish_job(core);
        }
    }
    hms_runtime_report(now, true, print);
    printf("joules %g\n", joules / STEPS_PER_SECOND);
    return 0;
}
