#include "hms_channels.h"

/* The release of the job that opens on this core, or its deadline. */
static void find_instant(const hms_table *table, uint32_t core, bool deadline, hms_instant *instant) {
    const hms_timing *timing = &table->timings[table->core_states[core].slice.task];
    uint64_t parts =
        timing->phase + hms_release_index(table, core) * timing->period + (deadline ? timing->deadline : 0u);
    instant->whole = table->core_states[core].pass + parts / timing->parts - 2u * table->horizon;
    instant->part = parts % timing->parts;
    instant->parts = timing->parts;
}

static bool is_after(const hms_instant *one, const hms_instant *other) {
    return one->whole != other->whole ? one->whole > other->whole : one->part * other->parts > other->part * one->parts;
}

static bool is_held(const hms_channel *channel, uint32_t buffer) {
    bool held = false;
    for (uint32_t reader = 0u; reader < channel->reader_count; reader++) {
        held = held || channel->held[reader] == buffer;
    }
    return held;
}

/* The writer goes on to the oldest buffer that no reader holds. There are so many that no reader will want it. */
static void publish(const hms_channel *channel) {
    hms_channel_state *state = channel->state;
    hms_buffer *buffers = channel->buffers;
    buffers[state->writing].sequence = ++state->sequence;
    buffers[state->writing].visible = state->due;
    for (uint32_t buffer = 0u; buffer < channel->buffer_count; buffer++) {
        if (buffers[buffer].sequence < buffers[state->writing].sequence && !is_held(channel, buffer)) {
            state->writing = buffer;
        }
    }
    state->written = false;
}

static void hear_writer(const hms_table *table, const hms_channel *channel, hms_job_event event, uint32_t core) {
    hms_channel_state *state = channel->state;
    if (event == HMS_JOB_RETURNS) {
        state->returned = true;
    } else if (event == HMS_SLICES_END) {
        if (state->returned && state->written) {
            publish(channel);
        }
    } else {
        state->returned = state->written = false;
        if (channel->logical) {
            find_instant(table, core, true, &state->due);
        }
    }
}

static void open_reader(const hms_table *table, const hms_channel *channel, uint32_t reader, uint32_t core) {
    hms_instant release = {HMS_NEVER, 0u, 1u};
    uint32_t best = HMS_NONE;
    if (channel->logical) {
        find_instant(table, core, false, &release);
    }
    for (uint32_t buffer = 0u; buffer < channel->buffer_count; buffer++) {
        if (buffer != channel->state->writing && !is_after(&channel->buffers[buffer].visible, &release) &&
            (best == HMS_NONE || channel->buffers[buffer].sequence > channel->buffers[best].sequence)) {
            best = buffer;
        }
    }
    channel->held[reader] = best;
}

void hms_channels_hear(const hms_table *table, hms_job_event event, uint32_t task, uint32_t core) {
    const hms_channels *all = (const hms_channels *)table->listener;
    for (uint32_t i = all->first_ends[task]; i < all->first_ends[task + 1u]; i++) {
        const hms_channel_end *end = &all->ends[i];
        if (end->reader == HMS_NONE) {
            hear_writer(table, end->channel, event, core);
        } else if (event == HMS_JOB_OPENS) {
            open_reader(table, end->channel, end->reader, core);
        }
    }
}
