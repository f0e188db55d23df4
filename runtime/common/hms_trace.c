/* hms_trace.h gives the format. */
#include "hms_trace.h"

void hms_write_number(uint64_t number, hms_writer write) {
    char digits[21];
    char *first = &digits[sizeof digits - 1];
    *first = '\0';
    do {
        *--first = (char)('0' + number % 10u);
        number /= 10u;
    } while (number != 0u);
    write(first);
}

#if HMS_TRACE_EVENTS > 0

typedef struct {
    uint64_t time;
    uint64_t value;
    uint32_t task;
    uint16_t core;
    uint8_t kind;
} event;

static event events[HMS_TRACE_EVENTS];
static uint32_t event_count;
static uint64_t full_since = HMS_NEVER;
static uint64_t totals[HMS_EVENT_MODE + 1];
static uint32_t crc;
static hms_writer destination;

void hms_trace_record(uint64_t time, hms_event_kind kind, uint32_t core, uint32_t task, uint64_t value) {
    totals[kind]++;
    if (event_count < HMS_TRACE_EVENTS) {
        event *next = &events[event_count++];
        next->time = time;
        next->value = value;
        next->task = task;
        next->core = (uint16_t)core;
        next->kind = (uint8_t)kind;
    } else if (full_since == HMS_NEVER) {
        full_since = time;
    }
}

bool hms_trace_is_full(void) {
    return full_since != HMS_NEVER;
}

/* Writes text, and adds it to the CRC-32. */
static void put(const char *text) {
    for (const char *c = text; *c != '\0'; c++) {
        crc ^= (uint8_t)*c;
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc >> 1) ^ ((crc & 1u) != 0u ? 0xEDB88320u : 0u);
        }
    }
    destination(text);
}

static void put_number(uint64_t number) {
    put(" ");
    hms_write_number(number, put);
}

static void put_event(const event *next) {
    static const struct {
        const char *name;
        bool core, task, value;
    } kinds[] = {{"run", true, true, true},       {"stop", true, true, true},     {"done", true, true, true},
                 {"overrun", false, true, true},  {"arrive", false, true, false}, {"frequency", true, false, true},
                 {"sleep", true, false, true},    {"wake", true, false, false},   {"discard", false, true, true},
                 {"skip", false, true, true},     {"fault", false, true, true},   {"throttle", true, false, true},
                 {"request", false, false, true}, {"mode", false, false, true}};
    put("\n");
    put(kinds[next->kind].name);
    put_number(next->time);
    if (kinds[next->kind].core) {
        put_number(next->core);
    }
    if (kinds[next->kind].task) {
        put_number(next->task);
    }
    if (kinds[next->kind].value) {
        put_number(next->value);
    }
}

void hms_trace_write(const hms_table *table, uint64_t counts_per_second, uint64_t end, bool frequencies_set,
                     hms_writer write) {
    destination = write;
    crc = UINT32_MAX;
    put("hms-trace/2\ntable");
    put_number(table->fingerprint);
    put("\nclock");
    put_number(counts_per_second);
    put(frequencies_set ? "\nfrequencies set" : "\nfrequencies ignored");
    for (uint32_t i = 0u; i < event_count; i++) {
        put_event(&events[i]);
    }
    put(hms_trace_is_full() ? "\nfull" : "\nend");
    put_number(full_since < end ? full_since : end);
    put("\ntotals");
    put_number(totals[HMS_EVENT_OVERRUN]);
    put_number(totals[HMS_EVENT_SKIP]);
    put_number(totals[HMS_EVENT_FAULT]);
    put("\n");
    write("crc ");
    hms_write_number((uint32_t)~crc, write);
    write("\n");
}

#else

bool hms_trace_is_full(void) {
    return false;
}

#endif
