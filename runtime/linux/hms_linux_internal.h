/* What the files of the Linux port share. Include it first. */
#ifndef HMS_LINUX_INTERNAL_H
#define HMS_LINUX_INTERNAL_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include "hms_linux.h"

#include <pthread.h>
#include <stddef.h>
#include <time.h>

#define HMS_NO_CPU (-1)
#define HMS_NANOSECONDS 1000000000u

typedef struct {
    const char *sysfs;
    int *cpus; /* of each core of the table */
    int priority;
    bool realtime;
    bool cpufreq;
    bool cpuidle;
} hms_options;

extern hms_options hms_linux;

/* hms_linux_main.c */

/* Prints the message and exits with status 2. */
__attribute__((noreturn, format(printf, 1, 2))) void hms_fail(const char *format, ...);
void *hms_allocate(size_t count, size_t size);

/* hms_linux_cpus.c */

/* Reads a list such as "0-3,6" or "0 1", and returns how many numbers it has, or -1 if it is no list or too long. */
int hms_parse_cpus(const char *text, int *cpus, int most);

/* Follows an option such as "big=4,5". */
void hms_assign_cpus(const char *option);

/* Gives a CPU to each core that the table uses and that has none yet. */
void hms_choose_cpus(void);

/* hms_linux_power.c */

/* Reads the first line of a file under the CPU's sysfs folder. */
bool hms_read_cpu_file(int cpu, const char *name, char *text, size_t size);

/* The number in such a file, or 0. */
uint64_t hms_read_cpu_number(int cpu, const char *name);

/* Checks that the CPUs can do what the table asks, and takes control of them until the program ends. */
void hms_take_power_control(void);
void hms_restore_power_control(void);
void hms_set_frequency(uint32_t clock, uint64_t frequency_hz);

/* Lets the kernel use idle states that take up to this long to enter and leave. */
void hms_allow_sleep(uint32_t core, uint64_t nanoseconds);

/* hms_linux_threads.c */

/* Told how many nanoseconds late each job started or resumed. */
typedef void (*hms_observer)(uint64_t lateness, bool migrated);

uint64_t hms_nanoseconds(clockid_t clock);
void hms_start_thread(pthread_t *thread, int cpu, int priority, void *(*body)(void *), void *argument);

/*
 * Plays the table until its passes are over or a signal asks to stop, and returns the time, with every job suspended.
 * With `release_all`, a job of each sporadic task arrives at time 0.
 */
uint64_t hms_play(const hms_program *program, uint64_t passes, hms_observer observer, bool release_all);

/* hms_linux_calibrate.c */

void hms_calibrate(uint64_t seconds);
void hms_measure(uint64_t jobs);

#endif
