/* The jobs of LinuxPortTest. Each waits for an event and not for a time, and prints what it saw. */
#define _GNU_SOURCE
#include "S.schedule.h"
#include "S.tasks.h"
#include "hms_linux.h"

#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

ssize_t __real_write(int file, const void *text, size_t size);
ssize_t __wrap_write(int file, const void *text, size_t size);

static volatile uint32_t victim_steps, thefts, changes;
static const char *mode = "";
static bool measuring;
static int first_cpu, stolen[2];
static sem_t raised, served;

static bool is(const char *wanted) {
    return strcmp(mode, wanted) == 0;
}

static void spin_until(uint64_t milliseconds) {
    while (hms_clock() < milliseconds * 1000000u) {
    }
}

static void *serve_interrupts(void *unused) {
    while (sem_wait(&raised) == 0) {
        sem_post(&served);
    }
    return unused;
}

/* As PREEMPT_RT has them, on the CPU whose frequency changes. */
static void start_interrupt_thread(void) {
    struct sched_param priority = {50};
    pthread_t thread;
    cpu_set_t cpus;
    CPU_ZERO(&cpus);
    CPU_SET((size_t)first_cpu, &cpus);
    pthread_create(&thread, NULL, serve_interrupts, NULL);
    pthread_setaffinity_np(thread, sizeof cpus, &cpus);
    pthread_setschedparam(thread, SCHED_FIFO, &priority);
}

void hms_setup(void) {
    mode = getenv("MODE") == NULL ? "" : getenv("MODE");
    measuring = getenv("MEASURING") != NULL;
    first_cpu = atoi(getenv("FIRST_CPU"));
    sem_init(&raised, 0, 0u);
    sem_init(&served, 0, 0u);
    if (is("interrupt")) {
        start_interrupt_thread();
    }
    if (pipe(stolen) != 0 || (is("second run") && system("MODE= ./firmware --sysfs sys --passes 1") != 2 << 8)) {
        exit(9);
    }
}

bool hms_discards(uint32_t task) {
    return is("discard") && task == HMS_TASK_S__hog;
}

/* Stands in for a cpufreq driver. The first change of the run waits for an interrupt, or until after the next is due.
 */
ssize_t __wrap_write(int file, const void *text, size_t size) {
    bool is_change = hms_clock() > 0u && size >= 7u && memcmp((const char *)text + size - 6u, "00000\n", 6u) == 0;
    if (is_change && changes == 0u && is("interrupt")) {
        sem_post(&raised);
        sem_wait(&served);
    }
    while (is_change && changes == 0u && is("slow change") && hms_clock() < 460000000u) {
        usleep(1000u);
    }
    changes += is_change ? 1u : 0u;
    return __real_write(file, text, size);
}

void task_roamer(uint32_t job) {
    int first = sched_getcpu();
    while (sched_getcpu() == first && !measuring) {
    }
    dprintf(1, "roamer %u migrated under policy %d\n", job, sched_getscheduler(0));
}

/* It sleeps in the kernel, and must be suspended all the same. */
void task_victim(uint32_t job) {
    /* No signal ends the wait for a child that shares its memory. */
    if (is("blocked") && vfork() == 0) {
        char byte;
        _exit(read(stolen[0], &byte, 1u) != 1);
    }
    while (is("interrupt") && changes == 0u && thefts == 0u) {
    }
    if (is("interrupt") && thefts > 0u) {
        dprintf(1, "the change was starved\n");
    }
    while (thefts == job && !measuring) {
        victim_steps++;
        usleep(100);
    }
    while (is("slow change") && changes < 2u) {
        usleep(100);
    }
    dprintf(1, "victim %u resumed\n", job);
}

void task_thief(uint32_t job) {
    uint32_t before = victim_steps;
    usleep(3000);
    dprintf(1, "thief %u saw %u steps\n", job, victim_steps - before);
    thefts++;
    dprintf(stolen[1], "x");
    hms_release(HMS_TASK_S__alarm);
}

static uint32_t recurse(volatile uint32_t depth) {
    return depth == UINT32_MAX ? 0u : recurse(depth + 1u) ^ depth;
}

void task_hog(uint32_t job) {
    if (is("throttle")) {
        FILE *limit = fopen(getenv("LIMIT"), "w");
        fputs("750000\n", limit);
        fclose(limit);
    }
    if (job == 0u && (is("late") || is("discard") || is("throttle"))) {
        spin_until(900u);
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
    while (is("hang")) {
    }
    dprintf(1, "alarm %u\n", job);
}
