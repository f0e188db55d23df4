/*
 * Chooses a sleep when a job has ended early, for a system with typical times. No slice moves, so the table stays
 * valid. Times are in ticks.
 */
#ifndef HMS_RESTS_H
#define HMS_RESTS_H

#include "hms_runtime.h"

typedef struct {
    hms_sleep_state state;
    hms_time residency;
    hms_time longest; /* or HMS_NEVER */
    uint32_t saving;  /* in proportion to the power that it saves; 0 if it would make an interrupt wait longer */
    uint32_t hold_count;
    const void *holds;     /* when a device forbids it: in order, apart, and within the horizon */
    uint32_t *latest_hold; /* the one that was last found */
} hms_rest_state;

/* In the model's order. */
typedef struct {
    const hms_rest_state *states;
    uint32_t count;
} hms_rest_states;

typedef struct {
    hms_rest_states own;
    hms_rest_states cluster; /* none unless this is the cluster's only core */
    hms_time switch_ticks;
    bool skips; /* false if other cores count on this one's frequency changes */
} hms_rest_core;

typedef struct {
    hms_rester rester; /* with the function below */
    const hms_rest_core *cores;
    hms_time dispatch_ticks;
    void (*unpack_hold)(const void *rows, uint32_t row, hms_sleep *hold); /* only its start and length */
} hms_rests;

void hms_rests_choose(const hms_rester *rester, const hms_table *table, uint32_t core, hms_time served, hms_time now,
                      hms_request *request);

#endif
