/*
 * The HMS dispatcher: it plays a generated table. C99, no heap, no floating point.
 * docs/dispatcher.md in the HMS manual says what a port must guarantee.
 */
#ifndef HMS_DISPATCH_H
#define HMS_DISPATCH_H

#include <stdbool.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Ticks since the table started. */
typedef uint64_t hms_time;

#define HMS_NEVER UINT64_MAX
#define HMS_NONE UINT32_MAX

/* One row of a table, unpacked. */
typedef struct {
    hms_time start; /* from the start of the table's current pass */
    hms_time length;
    uint64_t frequency_hz;
    uint32_t task;
    bool first; /* of its job's slices */
    bool last;
    /* Only in tables that need them: the time since its job's start, and how many later jobs have been released. */
    hms_time lead;
    uint32_t backlog;
} hms_slice;

/* Rows from `first_row` on are those from `index` on, in the frame of that number and the following ones. */
typedef struct {
    uint32_t first_row;
    uint32_t index;
    uint32_t frame;
} hms_stretch;

/* A long list of rows, stored as the frame that it mostly repeats, followed by the rows that differ from that. */
typedef struct {
    const void *rows;
    const hms_stretch *stretches;
    uint32_t stretch_count;
    uint32_t frame_rows;
    hms_time frame_ticks;
    uint32_t *latest; /* the stretch that was last found */
} hms_frames;

/* When a periodic task's jobs are released and due, in `parts` of a tick. */
typedef struct {
    uint64_t parts;
    uint64_t period;
    uint64_t phase; /* the offset, less whole periods */
    uint64_t deadline;
    uint32_t jobs_per_pass;
    uint32_t first; /* what hms_release_index gives for job 0 in the first pass */
} hms_timing;

typedef struct {
    const char *name; /* UTF-8 */
    /* When its first job first runs. Slices before that belong to jobs of a pass that never was. */
    hms_time begins;
    bool sporadic;
} hms_task;

typedef struct {
    const char *cluster; /* UTF-8 */
    uint32_t index;      /* within its cluster */
    /* The core whose clock it uses: itself, or the first core of a cluster with a shared clock. */
    uint32_t clock;
    uint64_t initial_hz; /* its clock's frequency at the table's end; 0 if the clock is never used */
    const void *rows;
    uint32_t row_count;
} hms_core;

/* The dispatcher's own variables. A port may read them. */
typedef struct {
    hms_slice slice; /* the one that the core is in, or else the one that it waits for */
    hms_time pass;   /* when the table's current pass began */
    uint64_t frequency_hz;
    uint32_t row;
    uint32_t slice_job;
    uint32_t running_task;
    uint32_t running_job;
    bool in_slice;
    bool running;
    bool waiting; /* in its slice, but another core has yet to leave the task's previous one */
} hms_core_state;

typedef struct {
    uint32_t job;     /* the latest job that was not skipped, counted from 0 */
    uint32_t planned; /* the job that the table has come to */
    uint32_t pending; /* sporadic arrivals that have not started */
    uint32_t core;    /* where its latest slice is */
    bool in_slice;
    bool active; /* the latest job is neither done nor discarded */
    bool started;
    bool late;     /* it is active, though its own slices are over */
    bool skipping; /* while hms_port_overrun hears of a job that is skipped */
    bool renumber; /* `planned` is another mode's */
    bool begun;    /* false for each new job, and otherwise the port's own */
} hms_task_state;

typedef struct {
    const char *name; /* UTF-8 */
    hms_time entry_ticks;
    hms_time exit_ticks;
} hms_sleep_state;

/* One sleep of a table, unpacked. */
typedef struct {
    hms_time start;  /* from the start of the table's current pass */
    hms_time length; /* until waking must begin; the horizon if the domain never wakes */
    uint32_t state;  /* an index into its domain's states */
} hms_sleep;

/* What can sleep. The cores come first, under their own numbers, and then each cluster that sleeps. */
typedef struct {
    const hms_sleep_state *states; /* in the model's order */
    const void *rows;
    uint32_t row_count;
    uint32_t first_core;
    uint32_t core_count;
    uint32_t parent; /* the domain of a core's cluster, or HMS_NONE */
} hms_domain;

typedef struct {
    hms_sleep sleep; /* the one that the domain is in, or else the one that it waits for */
    hms_time pass;
    uint32_t row;
    bool in_sleep;
    bool due;    /* it goes to sleep as soon as its cores have been served */
    bool asleep; /* as far as the port has been told */
} hms_domain_state;

/* The sleep hooks are reached through the table, so that a port needs them only for a table that sleeps. */
typedef struct {
    uint32_t domain_count;
    const hms_domain *domains;
    hms_domain_state *domain_states;
    void (*unpack)(const void *rows, uint32_t row, hms_sleep *sleep);
    void (*sleep)(uint32_t domain, uint32_t state);
    void (*wake)(uint32_t domain);
} hms_sleeps;

/* A task's part of the links: the tasks that it comes `after`, and then the resources that it `uses`. */
typedef struct {
    uint32_t first;
    uint32_t awaited_count;
    uint32_t resource_count;
} hms_task_links;

/* Which jobs must not start while another is late. */
typedef struct {
    const hms_task_links *tasks;
    const uint32_t *links;
    uint32_t *late_users; /* of each resource */
    uint32_t resource_count;
} hms_sharing;

typedef enum { HMS_JOB_OPENS, HMS_JOB_RETURNS, HMS_SLICES_END, HMS_JOB_SKIPPED } hms_job_event;

struct hms_table;

/* Told of each job at the table's own times. hms_channels.h has the one that generated programs use. */
typedef struct hms_listener {
    /* For a job that opens or is skipped, `core` is the one in its first slice. */
    void (*hear)(const struct hms_table *table, hms_job_event event, uint32_t task, uint32_t core);
} hms_listener;

typedef struct hms_table {
    const char *name;
    uint64_t tick_numerator; /* a tick is this fraction of a second */
    uint64_t tick_denominator;
    hms_time horizon;
    uint32_t core_count;
    uint32_t task_count;
    const hms_core *cores;
    const hms_task *tasks;
    void (*unpack)(const void *rows, uint32_t row, hms_slice *slice);
    hms_core_state *core_states;
    hms_task_state *task_states;
    const hms_sleeps *sleeps;     /* null if the table has none */
    uint32_t fingerprint;         /* ties a trace to this table */
    const hms_sharing *sharing;   /* null if no task has `after` or `uses` */
    const hms_timing *timings;    /* of each task; null unless there are modes or logical channels */
    const hms_listener *listener; /* null unless there are channels */
} hms_table;

/* What the port calls. No two of these calls may overlap, and a hook may make none but hms_discard. */

/* Resets the dispatcher, sets every clock that is used, idles every core and sets its first timer. */
void hms_start(const hms_table *table);

/* The core's timer has expired. A cluster that sleeps has a timer too, under its domain's number. */
void hms_timer(const hms_table *table, uint32_t core);

/* A job has done its work. */
void hms_job_done(const hms_table *table, uint32_t task, uint32_t job);

/* A job of a sporadic task has arrived. */
void hms_arrive(const hms_table *table, uint32_t task);

/*
 * Obeys another mode's table from a change point on. Call it at that time, when all earlier timers have been served and
 * none for that time. It replaces every timer.
 */
void hms_change(const hms_table *from, const hms_table *to, hms_time at);

/* Only from hms_port_overrun: the task's late job is never to be resumed. */
void hms_discard(const hms_table *table, uint32_t task);

/* For generated tables */

/*
 * Where the next step of a binary search is to look, from `low` to before `high`. The first steps are beside the latest
 * search's result, or at the start, so following a table takes a constant time however long it is.
 */
uint32_t hms_probe(uint32_t step, uint32_t latest, uint32_t low, uint32_t high);

/* Returns the stored rows, and turns the row's number into an index of those, with the time that its start counts from.
 */
const void *hms_locate(const hms_frames *frames, uint32_t *row, hms_time *origin);

/* Of the job in whose first slice the core is: the periods from the task's phase, two passes before this one, to its
 * release. */
uint64_t hms_release_index(const hms_table *table, uint32_t core);

/* What the port supplies. A hook records what is wanted and returns; the port then switches contexts. */

/* Call hms_timer for this core at that time, or at once if it has passed. */
void hms_port_set_timer(uint32_t core, hms_time at);

/* Set this core's clock, for all the cores that share it. */
void hms_port_set_frequency(uint32_t core, uint64_t frequency_hz);

/* Suspend whatever the core runs; then resume this job, or start it from its beginning. */
void hms_port_run(uint32_t core, uint32_t task, uint32_t job, bool resume);

/* Suspend whatever the core runs, and idle. */
void hms_port_idle(uint32_t core);

/*
 * The job will not be done within its slices. If its task's state says `skipping`, it will never start, because of a
 * late job. Otherwise it is late, and goes on in the task's later slices unless the hook discards it.
 */
void hms_port_overrun(uint32_t task, uint32_t job);

/*
 * Only for a table that sleeps. Such a table also sets the timers of clusters, and sets that of a domain that sleeps
 * for the whole horizon to HMS_NEVER. Whatever the order of the timers, a cluster sleeps only after its cores have
 * stopped, and wakes before one of them runs.
 */

/* Put this idle core or cluster into one of its domain's states. Its timer must still be able to wake it. */
void hms_port_sleep(uint32_t domain, uint32_t state);

/* Bring it out of that state. Its timer expired early by the state's exit time, rounded up to a tick. */
void hms_port_wake(uint32_t domain);

#ifdef __cplusplus
}
#endif

#endif
