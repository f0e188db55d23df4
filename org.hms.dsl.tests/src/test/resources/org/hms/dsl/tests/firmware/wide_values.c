/* Jobs that keep writing and reading values of many words for as long as they run. Some are late. */
#include "S.channels.h"
#include "S.tasks.h"
#include "hms_linux.h"

#include <stdio.h>
#include <stdlib.h>

#define WORDS (sizeof(wide) / sizeof(uint32_t))
#define MILLISECOND 1000000u

static uint32_t refused;

static void require(bool holds, const char *what) {
    if (!holds) {
        puts(what);
        exit(3);
    }
}

static void write_both(uint32_t number) {
    wide value;
    for (uint32_t i = 0u; i < WORDS; i++) {
        value.words[i] = number;
    }
    refused += hms_write_x__w(&value) ? 0u : 1u;
    refused += hms_write_y__w(&value) ? 0u : 1u;
    require(refused == hms_lost_x__w() + hms_lost_y__w(), "a loss was not counted");
}

/* It ends the run once late readers have cost it values, and it has written many more. */
void task_w(uint32_t job) {
    static uint32_t jobs;
    uint64_t until = hms_clock() + (++jobs % 7u == 0u ? 12u : 3u) * MILLISECOND;
    while (hms_clock() < until) {
        write_both(UINT32_MAX);
    }
    write_both(job + 1u);
    if (jobs >= 40u && refused > 0u) {
        hms_stop();
    }
}

static void keep_reading(const wide *const values[2], uint32_t latest[2], uint64_t milliseconds) {
    uint64_t until = hms_clock() + milliseconds * MILLISECOND;
    for (int i = 0; i < 2; i++) {
        require(values[i]->words[0] != UINT32_MAX, "a value was read before its job had returned");
        require(values[i]->words[0] >= latest[i], "a value was older than the one before");
        latest[i] = values[i]->words[0];
    }
    do {
        for (uint32_t i = 0u; i < 2u * WORDS; i++) {
            require(values[i % 2u]->words[i / 2u] == latest[i % 2u], "a value was torn");
        }
    } while (hms_clock() < until);
}

void task_a(uint32_t job) {
    static uint32_t latest[2];
    keep_reading((const wide *[]){hms_read_x__a(), hms_read_y__a()}, latest, job % 5u == 0u ? 45u : 3u);
}

void task_b(uint32_t job) {
    static uint32_t latest[2];
    keep_reading((const wide *[]){hms_read_x__b(), hms_read_y__b()}, latest, job % 3u == 0u ? 80u : 15u);
}

__attribute__((destructor)) static void conclude(void) {
    puts("every value was whole and in order, and each loss was counted");
}
