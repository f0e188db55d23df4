/*
 * What the shipped ports share: the application's side of a port, and the dispatcher's hooks, which record what each
 * core should be doing for the port to carry out.
 */
#ifndef HMS_RUNTIME_H
#define HMS_RUNTIME_H

#include "hms_dispatch.h"
#include "hms_trace.h"

#ifdef __cplusplus
extern "C" {
#endif

/* For the application */

/* Optional. Called once before the table starts. */
void hms_setup(void);

/*
 * Optional. A job has not returned by the end of its last slice, or is skipped because of such a late job. Both are
 * called under the dispatcher's lock, so they must be brief and call nothing here.
 */
void hms_on_overrun(uint32_t task, uint32_t job);
void hms_on_skip(uint32_t task, uint32_t job);

/* Optional. Whether this task's late jobs are discarded, wherever they are. It must always give the same answer. */
bool hms_discards(uint32_t task);

/*
 * Asks for a mode, from a job, an interrupt or one of the hooks above. It begins at the next change point that leaves
 * time to wake every core. A later request replaces one that still waits, and one for the present mode withdraws it.
 * Returns false, and changes nothing, if the model declares no such change or the table has not started.
 * <Name>.schedule.h has the modes' numbers.
 */
bool hms_request_mode(uint32_t mode);
uint32_t hms_current_mode(void);

/* Counts of the port's clock since the table's time 0, and how many make a second. */
uint64_t hms_clock(void);
uint64_t hms_clock_hz(void);

/* For ports. Calls must not overlap. */

typedef void (*hms_function)(uint32_t job);

/* A sleep that the table does not have, because a job has ended early. */
typedef struct {
    const hms_sleep_state *state;
    uint64_t until; /* when waking must begin; 0 if there is no such sleep */
} hms_rest;

/* What the dispatcher wants of a core, or of a cluster that sleeps. Times are counts of the port's clock. */
typedef struct {
    uint64_t timer;
    uint64_t frequency_hz; /* kept by the first core of each clock */
    uint64_t since;        /* when the job was due to start or resume */
    uint32_t task;         /* HMS_NONE to idle */
    uint32_t job;
    uint32_t sleep; /* HMS_NONE to stay awake */
    hms_rest rest;  /* these two take the place of the timers and the table's sleeps */
    hms_rest cluster_rest;
} hms_request;

/* Checks what the table's slices do not ensure. hms_limits.h has the one that generated programs use. */
typedef struct hms_watch {
    bool (*start)(const struct hms_watch *watch);
    /* Told of each arrival, and of each job's first run and its return. HMS_EVENT_STOP is the end of the run. */
    void (*see)(const struct hms_watch *watch, hms_event_kind kind, uint32_t task, uint32_t job, uint64_t now);
} hms_watch;

/* Chooses early sleeps. hms_rests.h has the one that generated programs use. */
typedef struct hms_rester {
    /* The dispatcher has been served up to the tick before `served`. It may set the request's two rests. */
    void (*choose)(const struct hms_rester *rester, const hms_table *table, uint32_t core, hms_time served,
                   hms_time now, hms_request *request);
} hms_rester;

/* The points of one change recur with their cycle. */
typedef struct {
    uint32_t from;
    uint32_t to;
    hms_time cycle;
    const hms_time *points;
    uint32_t point_count;
} hms_mode_change;

typedef struct {
    const struct hms_program *const *programs; /* of each mode */
    uint32_t mode_count;
    uint32_t change_count;
    const hms_mode_change *changes;
    hms_time lead; /* at least 1 */
    void (*change)(const hms_table *from, const hms_table *to,
                   hms_time at); /* hms_change, which others need not link */
} hms_modes;

typedef struct hms_program {
    const hms_table *table;
    const hms_function *functions;
    const uint64_t *top_hz; /* of each core */
    hms_request *requests;
    uint32_t request_count;
    const hms_watch *watch;   /* or null */
    const hms_rester *rester; /* or null */
    const hms_modes *modes;   /* or null */
} hms_program;

/* Generated for each system. With modes it is the first one, and all have the same tasks and cores. */
extern const hms_program hms_application;

/* Jobs that were late, that were skipped, and that the watch found fault with. Each stops at UINT32_MAX. */
extern uint32_t hms_overruns;
extern uint32_t hms_skips;
extern uint32_t hms_faults;

/*
 * Starts the dispatcher, for so many passes of the table or, with 0, for ever. Fails if the tick cannot be expressed
 * in the port's clock within 64 bits.
 */
bool hms_runtime_start(const hms_program *program, uint64_t passes);

/* The table that is being obeyed. */
const hms_table *hms_runtime_table(void);

/*
 * A port supplies this for modes. From any context, also under its lock, it has hms_runtime_serve called soon. After
 * that any core's alarm may be earlier than it was.
 */
void hms_port_poke(void);

/* Whether a mode has been asked for that hms_runtime_serve has yet to see. */
bool hms_runtime_is_poked(void);

/* Ticks as counts of the port's clock, rounded up. */
uint64_t hms_runtime_counts(hms_time ticks);

/* When the run ends, or HMS_NEVER. */
uint64_t hms_runtime_end(void);

/* Serves every timer that has expired, the earliest first, so that a late core cannot upset the table's order. */
void hms_runtime_serve(uint64_t now);

/* Call it before hms_runtime_alarm. If the core has nothing to run, it may then sleep early, with a later alarm. */
void hms_runtime_rest(uint32_t core);

/* When this core must next call hms_runtime_serve. The first core of a cluster also looks after the cluster's timer. */
uint64_t hms_runtime_alarm(uint32_t core);

/* The state that this core, or its cluster, should sleep in; null to stay awake. */
const hms_sleep_state *hms_runtime_core_sleep(uint32_t core);
const hms_sleep_state *hms_runtime_cluster_sleep(uint32_t core);

/* The state, or null if the alarm would come while it is being entered, since the core would then wake late. */
const hms_sleep_state *hms_runtime_if_it_fits(const hms_sleep_state *state, uint64_t alarm);

/* A job starts or resumes on this core. One that overruns before this was called for it is discarded. */
void hms_runtime_run(uint32_t core, uint32_t task, uint32_t job);

/* Whether this job is neither done nor discarded. */
bool hms_runtime_is_active(uint32_t task, uint32_t job);

/* A job has returned on this core. Timers that expired before that are served first, so any request may change. */
void hms_runtime_done(uint32_t core, uint32_t task, uint32_t job);

/* A job of a sporadic task has arrived. */
void hms_runtime_arrive(uint32_t task);

/* For the watch. */
void hms_runtime_fault(uint32_t task, uint32_t job);
uint64_t hms_common_divisor(uint64_t a, uint64_t b);

#if HMS_TRACE_EVENTS > 0
#define HMS_RECORD(kind, core, task, value) hms_trace_record(hms_clock(), kind, core, task, value)
#else
#define HMS_RECORD(kind, core, task, value) ((void)(kind), (void)(core), (void)(task), (void)(value))
#endif

/* Ends the run: the counts are then complete up to that time. */
void hms_runtime_finish(uint64_t now);

/* Ends the run, and writes the trace, if there is a buffer, and then the counts. */
void hms_runtime_report(uint64_t now, bool frequencies_set, hms_writer write);

#ifdef __cplusplus
}
#endif

#endif
