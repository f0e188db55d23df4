/* The jobs of LinuxPortTest. Each waits for an event and not for a time, and prints what it saw. */
#define _GNU_SOURCE
#include "S.schedule.h"
#include "S.tasks.h"
#include "hms_linux.h"

#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static volatile uint32_t victim_steps, thefts;
static const char *mode = "";

void hms_setup(void) {
    mode = getenv("MODE") == NULL ? "" : getenv("MODE");
}

static bool is(const char *wanted) {
    return strcmp(mode, wanted) == 0;
}

void task_roamer(uint32_t job) {
    int first = sched_getcpu();
    while (sched_getcpu() == first && !is("measure")) {
    }
    dprintf(1, "roamer %u migrated under policy %d\n", job, sched_getscheduler(0));
}

/* It sleeps in the kernel, and must be suspended all the same. */
void task_victim(uint32_t job) {
    while (thefts == job && !is("measure")) {
        victim_steps++;
        usleep(100);
    }
    dprintf(1, "victim %u resumed\n", job);
}

void task_thief(uint32_t job) {
    uint32_t before = victim_steps;
    usleep(3000);
    dprintf(1, "thief %u saw %u steps\n", job, victim_steps - before);
    thefts++;
    hms_release(HMS_TASK_S__alarm);
}

static uint32_t recurse(volatile uint32_t depth) {
    return depth == UINT32_MAX ? 0u : recurse(depth + 1u) ^ depth;
}

void task_hog(uint32_t job) {
    while (job == 0u && is("overrun")) {
    }
    if (is("overflow")) {
        recurse(0u);
    } else if (is("exit")) {
        exit(7);
    } else if (atoi(mode) > 0) {
        kill(getpid(), atoi(mode));
    }
    dprintf(1, "hog %u\n", job);
}

void task_alarm(uint32_t job) {
    dprintf(1, "alarm %u\n", job);
}
