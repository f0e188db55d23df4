/*
 * Chooses a sleep when a job has ended early, for a system with typical times. No slice moves, so the table stays
 * valid. Times are in ticks.
 */
#ifndef HMS_RESTS_H
#define HMS_RESTS_H

#include "hms_runtime.h"

typedef struct {
    hms_time start;
    hms_time end;
} hms_span;

typedef struct {
    hms_sleep_state state;
    hms_time residency;
    hms_time longest; /* or HMS_NEVER */
    uint32_t saving;  /* in proportion to the power that it saves; 0 if it would make an interrupt wait longer */
    uint32_t hold_count;
    const hms_span *holds; /* when a device forbids it: in order, apart, and within the horizon */
} hms_rest_state;

/* In the model's order. */
typedef struct {
    const hms_rest_state *states;
    uint32_t count;
} hms_rest_states;

typedef struct {
    hms_rest_states own;
    hms_rest_states cluster; /* none unless this is the cluster's only core */
    /* For each row, how long before it its job starts. Null if other cores depend on this one's frequency changes. */
    const uint32_t *leads;
    hms_time switch_ticks;
} hms_rest_core;

typedef struct {
    hms_rester rester; /* with the function below */
    const hms_rest_core *cores;
    hms_time dispatch_ticks;
} hms_rests;

void hms_rests_choose(const hms_rester *rester, const hms_table *table, uint32_t core, hms_time served, hms_time now,
                      hms_request *request);

#endif
