/*
 * Hands out the buffers of channels, at the table's own times and under the dispatcher's lock. A job only copies to or
 * from the buffer that it was given when its first slice began, so it needs no lock and never sees half a value.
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
    uint64_t sequence;   /* 0 while it holds the zero bytes that it began with */
    hms_instant visible; /* on a logical channel, its writer's deadline */
} hms_buffer;

typedef struct {
    uint64_t sequence;
    hms_instant due;
    uint32_t writing; /* the writer's buffer, which starts as 1 */
    bool written;
    bool returned;
} hms_channel_state;

typedef struct {
    hms_channel_state *state;
    hms_buffer *buffers;
    uint32_t *held; /* each reader's buffer */
    uint32_t buffer_count;
    uint32_t reader_count;
    bool logical;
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
