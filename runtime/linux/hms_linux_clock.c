/* The table's clock. It is the kernel's monotonic one, unless the table is played in slow motion. */
#include "hms_linux_internal.h"

static uint64_t time_zero = HMS_NEVER;
static uint64_t skipped;

static uint64_t slowness(void) {
    return hms_linux.slow_motion == 0u ? 1u : hms_linux.slow_motion;
}

uint64_t hms_clock(void) {
    uint64_t jumps = __atomic_load_n(&skipped, __ATOMIC_ACQUIRE);
    uint64_t now = hms_nanoseconds(CLOCK_MONOTONIC);
    return jumps + (now > time_zero ? (now - time_zero) / slowness() : 0u);
}

uint64_t hms_clock_hz(void) {
    return HMS_NANOSECONDS;
}

void hms_start_clock(uint64_t delay) {
    time_zero = hms_nanoseconds(CLOCK_MONOTONIC) + delay;
}

bool hms_clock_has_started(void) {
    return hms_nanoseconds(CLOCK_MONOTONIC) >= time_zero;
}

struct timespec hms_moment_of(uint64_t time) {
    uint64_t played = time > skipped ? time - skipped : 0u;
    uint64_t most = (INT64_MAX - time_zero) / slowness();
    uint64_t at = time_zero + (played < most ? played : most) * slowness();
    return (struct timespec){.tv_sec = (time_t)(at / HMS_NANOSECONDS), .tv_nsec = (long)(at % HMS_NANOSECONDS)};
}

bool hms_skip_to(uint64_t time) {
    uint64_t now = hms_clock();
    bool ahead = time > now && time != HMS_NEVER;
    if (ahead) {
        __atomic_store_n(&skipped, skipped + (time - now), __ATOMIC_RELEASE);
    }
    return ahead;
}
