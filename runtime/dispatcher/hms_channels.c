#include "hms_channels.h"

#include <stddef.h>

static void set_instant(hms_instant *instant, hms_time origin, uint64_t parts, const hms_timing *timing) {
    instant->whole = origin + parts / timing->parts;
    instant->part = parts % timing->parts;
    instant->parts = timing->parts;
}

/* So many parts of a tick after the release of the job whose first slice this core is in. */
static void after_release(const hms_table *table, uint32_t core, uint64_t parts, hms_instant *instant) {
    const hms_timing *timing = &table->timings[table->core_states[core].slice.task];
    set_instant(instant, table->core_states[core].pass - 2u * table->horizon,
                timing->phase + hms_release_index(table, core) * timing->period + parts, timing);
}

static bool is_after(const hms_instant *one, const hms_instant *other) {
    return one->whole != other->whole ? one->whole > other->whole : one->part * other->parts > other->part * one->parts;
}

/* Whether a job that may yet start is released at or after one instant, and before another. */
static bool is_claimed(const hms_claims *claims, const hms_instant *from, const hms_instant *until, hms_time now) {
    const hms_timing *timing = &claims->table->timings[claims->task];
    hms_instant release = {now > claims->longest_wait ? now - claims->longest_wait : 0u, 0u, 1u};
    const hms_instant *earliest = is_after(from, &release) ? from : &release;
    earliest = is_after(&claims->next, earliest) ? &claims->next : earliest;
    hms_time position = earliest->whole % claims->table->horizon;
    uint64_t parts =
        position * timing->parts + (earliest->part * timing->parts + earliest->parts - 1u) / earliest->parts;
    parts += (timing->phase + timing->period - parts % timing->period) % timing->period;
    set_instant(&release, earliest->whole - position, parts, timing);
    return is_after(until, &release);
}

/* The latest value is always wanted, since the writer's next job may not finish, or write nothing. */
static bool is_wanted(const hms_channel *channel, const hms_buffer *buffer, hms_time now) {
    const hms_instant *replaced = NULL;
    for (uint32_t i = 0u; i < channel->buffer_count; i++) {
        const hms_buffer *later = &channel->buffers[i];
        if (later->sequence > buffer->sequence && (replaced == NULL || is_after(replaced, &later->visible))) {
            replaced = &later->visible;
        }
    }
    bool wanted = replaced == NULL;
    for (uint32_t i = 0u; i < channel->claims_count && !wanted; i++) {
        wanted = is_claimed(&channel->claims[i], &buffer->visible, replaced, now);
    }
    return wanted;
}

static bool is_held(const hms_table *table, const hms_channel *channel, uint32_t buffer) {
    bool held = false;
    for (uint32_t i = 0u; i < channel->reader_count; i++) {
        held = held || (channel->readers[i].buffer == buffer && table->task_states[channel->readers[i].task].active);
    }
    return held;
}

static void open_writer(const hms_table *table, const hms_channel *channel, uint32_t task, uint32_t core) {
    hms_channel_state *state = channel->state;
    hms_time now = table->core_states[core].pass + table->core_states[core].slice.start;
    state->returned = state->written = false;
    state->writing = HMS_NONE;
    for (uint32_t i = 0u; i < channel->buffer_count && state->writing == HMS_NONE; i++) {
        hms_buffer *buffer = &channel->buffers[i];
        if (buffer->sequence == 0u || (!is_held(table, channel, i) && !is_wanted(channel, buffer, now))) {
            buffer->sequence = 0u;
            state->writing = i;
        }
    }
    if (channel->claims != NULL) {
        after_release(table, core, table->timings[task].deadline, &state->due);
    }
}

static void hear_writer(const hms_table *table, const hms_channel *channel, hms_job_event event, uint32_t task,
                        uint32_t core) {
    hms_channel_state *state = channel->state;
    if (event == HMS_JOB_OPENS) {
        open_writer(table, channel, task, core);
    } else if (event == HMS_JOB_RETURNS) {
        state->returned = true;
    } else if (event == HMS_SLICES_END && state->returned && state->written) {
        channel->buffers[state->writing].sequence = ++state->sequence;
        channel->buffers[state->writing].visible = state->due;
        state->written = false;
    }
}

static void open_reader(const hms_table *table, const hms_channel *channel, hms_reader *reader, uint32_t core) {
    hms_instant release = {HMS_NEVER, 0u, 1u};
    uint64_t latest = 0u;
    if (channel->claims != NULL) {
        after_release(table, core, 0u, &release);
    }
    for (uint32_t i = 0u; i < channel->buffer_count; i++) {
        if (channel->buffers[i].sequence > latest && !is_after(&channel->buffers[i].visible, &release)) {
            latest = channel->buffers[i].sequence;
            reader->buffer = i;
        }
    }
}

static void end_claim(const hms_table *table, const hms_channel *channel, uint32_t task, uint32_t core) {
    for (uint32_t i = 0u; i < channel->claims_count; i++) {
        if (channel->claims[i].table == table && channel->claims[i].task == task) {
            after_release(table, core, table->timings[task].period, &channel->claims[i].next);
        }
    }
}

void hms_channels_hear(const hms_table *table, hms_job_event event, uint32_t task, uint32_t core) {
    const hms_channels *all = (const hms_channels *)table->listener;
    for (uint32_t i = all->first_ends[task]; i < all->first_ends[task + 1u]; i++) {
        const hms_channel_end *end = &all->ends[i];
        if (end->reader == HMS_NONE) {
            hear_writer(table, end->channel, event, task, core);
        } else if (event == HMS_JOB_OPENS) {
            open_reader(table, end->channel, &end->channel->readers[end->reader], core);
            end_claim(table, end->channel, task, core);
        } else if (event == HMS_JOB_SKIPPED) {
            end_claim(table, end->channel, task, core);
        }
    }
}
