/*
 * Records a run in a fixed buffer, and writes it as the text that `hms verify --trace` reads. Any port may use it.
 * Calls must not overlap, and times must not go backwards: record under the dispatcher's lock.
 *
 * A trace is ASCII text, with one record on each line and numbers in decimal. Times are counts of the port's clock
 * since the table's time 0. Cores and tasks are numbered as in <System>.schedule.h. The lines come in this order:
 *
 *   hms-trace/2
 *   table N                       The C table's `fingerprint`.
 *   clock N                       Counts in a second.
 *   frequencies set               Or `frequencies ignored`, if the processor did not follow the frequency events.
 *   KIND TIME NUMBER...           Each event, in order of time. KIND is the last word of an hms_event_kind in lower
 *                                 case, and the numbers are those that its comment lists: `run TIME CORE TASK JOB`.
 *   end TIME                      Or `full TIME`, if the buffer filled.
 *   totals OVERRUNS SKIPS FAULTS  Of the whole run, also after the buffer filled.
 *   crc N                         The CRC-32, as in zip files, of all lines above, each with single spaces and one
 *                                 line feed.
 *
 * A stored hms-trace/1 has no totals, and each overrun in it was discarded.
 */
#ifndef HMS_TRACE_H
#define HMS_TRACE_H

#include "hms_dispatch.h"

/* The buffer's size, at 24 bytes an event. With 0, nothing is recorded. */
#ifndef HMS_TRACE_EVENTS
#ifdef __linux__
#define HMS_TRACE_EVENTS 65536
#else
#define HMS_TRACE_EVENTS 0
#endif
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    HMS_EVENT_RUN,       /* core, task, job: it starts or resumes */
    HMS_EVENT_STOP,      /* core, task, job: it is suspended or discarded */
    HMS_EVENT_DONE,      /* core, task, job: it has returned */
    HMS_EVENT_OVERRUN,   /* task, job: its slices are over, and it has not returned */
    HMS_EVENT_ARRIVE,    /* task */
    HMS_EVENT_FREQUENCY, /* core, hertz */
    HMS_EVENT_SLEEP,     /* domain, state */
    HMS_EVENT_WAKE,      /* domain */
    HMS_EVENT_DISCARD,   /* task, job: after its overrun, it will never be resumed */
    HMS_EVENT_SKIP,      /* task, job: it will never start, because of a late job */
    HMS_EVENT_FAULT,     /* task, job: it has missed a sporadic task's deadline, or broken `start jitter` */
    HMS_EVENT_THROTTLE,  /* core, hertz: something else holds its clock down to that */
    HMS_EVENT_REQUEST,   /* mode: the dispatcher has heard that it is wanted */
    HMS_EVENT_MODE       /* mode: its table is obeyed from here on */
} hms_event_kind;

typedef void (*hms_writer)(const char *text);

/* `time` is in counts of the port's clock since the table's time 0. Once the buffer is full, events are only counted.
 */
void hms_trace_record(uint64_t time, hms_event_kind kind, uint32_t core, uint32_t task, uint64_t value);

bool hms_trace_is_full(void);

/* Writes the run up to `end`, or as far as the buffer reached. `frequencies_set` says whether the clocks obeyed. */
void hms_trace_write(const hms_table *table, uint64_t counts_per_second, uint64_t end, bool frequencies_set,
                     hms_writer write);

/* Writes a number in decimal. */
void hms_write_number(uint64_t number, hms_writer write);

#ifdef __cplusplus
}
#endif

#endif
