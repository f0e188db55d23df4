/*
 * Watches the two limits that a run can break with no job overrunning: the deadlines of sporadic tasks, and `start
 * jitter`. It judges them as `hms verify --trace` does.
 */
#ifndef HMS_LIMITS_H
#define HMS_LIMITS_H

#include "hms_runtime.h"

typedef struct {
    uint64_t numerator;
    uint64_t denominator;
} hms_seconds;

/* Counts of the port's clock: whole ones, and `part` over `parts` of another. */
typedef struct {
    uint64_t whole;
    uint64_t part;
    uint64_t parts;
} hms_counts;

/* The sporadic jobs before `next_job` are due by then. */
typedef struct {
    uint64_t time;
    uint32_t next_job;
} hms_due;

typedef struct {
    hms_counts limit;
    hms_counts period;
    hms_counts release; /* of `job`, from that of the first job that was seen */
    uint64_t least_delay;
    uint64_t most_delay;
    uint32_t job; /* the first that has not been judged */
    uint32_t arrivals;
    uint32_t first; /* the queue's oldest entry */
    uint32_t length;
} hms_limit_state;

typedef struct {
    hms_seconds limit; /* a sporadic task's deadline, or how far another's starts may vary */
    hms_seconds period;
    hms_limit_state *state;
    hms_due *queue; /* null unless it is sporadic */
    uint32_t queue_size;
} hms_limit;

typedef struct {
    hms_watch watch;                /* with the two functions below */
    const hms_limit *const *limits; /* of each task, or null */
    uint32_t task_count;
} hms_limits;

bool hms_limits_start(const hms_watch *watch);
void hms_limits_see(const hms_watch *watch, hms_event_kind kind, uint32_t task, uint32_t job, uint64_t now);

#endif
