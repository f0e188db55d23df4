/*
 * Hands out the buffers of channels, at the table's own times and under the dispatcher's lock. A job only copies to or
 * from the buffer that it was given when its first slice began, so it needs no lock and never sees half a value.
 *
 * A writer is given a buffer whose value no job has or may yet be given. HMS counts the buffers so that there is one
 * whenever jobs keep to the table. A late reader keeps its buffer, and the writer may then have to go without.
 */
#ifndef HMS_CHANNELS_H
#define HMS_CHANNELS_H

#include "hms_dispatch.h"

/* Whole ticks, and `part` over `parts` of another. */
typedef struct {
    hms_time whole;
    uint64_t part;
    uint64_t parts;
} hms_instant;

typedef struct {
    uint64_t sequence;   /* 0 while it has no value; the first buffer starts as 1, with zero bytes */
    hms_instant visible; /* on a logical channel, its writer's deadline */
} hms_buffer;

typedef struct {
    uint64_t sequence; /* of the latest value */
    hms_instant due;
    uint32_t writing; /* the writer's buffer, or HMS_NONE */
    bool written;
    bool returned;
} hms_channel_state;

typedef struct {
    uint32_t task;
    uint32_t buffer; /* of its latest job */
} hms_reader;

/* The jobs of one reader of a logical channel, in one mode, that have yet to start. Each claims a value. */
typedef struct {
    const hms_table *table;
    uint32_t task;
    hms_time longest_wait; /* from a release to its job's start; HMS_NEVER if the table is always obeyed */
    hms_instant next;      /* none is released before this */
} hms_claims;

typedef struct {
    hms_channel_state *state;
    hms_buffer *buffers;
    hms_reader *readers;
    hms_claims *claims; /* null unless it is logical */
    uint32_t buffer_count;
    uint32_t reader_count;
    uint32_t claims_count;
} hms_channel;

typedef struct {
    const hms_channel *channel;
    uint32_t reader; /* or HMS_NONE for the writer */
} hms_channel_end;

typedef struct {
    hms_listener listener; /* with the function below */
    const hms_channel_end *ends;
    const uint32_t *first_ends; /* of each task, and then their number */
} hms_channels;

void hms_channels_hear(const hms_table *table, hms_job_event event, uint32_t task, uint32_t core);

#endif
