/* What the files of the Linux port share. Include it first. */
#ifndef HMS_LINUX_INTERNAL_H
#define HMS_LINUX_INTERNAL_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include "hms_linux.h"

#include <pthread.h>
#include <sched.h>
#include <stddef.h>
#include <time.h>

#define HMS_NO_CPU (-1)
#define HMS_NANOSECONDS 1000000000u

typedef struct {
    const char *sysfs;
    int *cpus;            /* of each core of the table */
    uint32_t slow_motion; /* how many times slower the clock runs; 0 in a real run */
    int priority;
    bool realtime;
    bool cpufreq;
    bool cpuidle;
} hms_options;

/* Each file uses only those above it. */

/* hms_linux_system.c */

extern hms_options hms_linux;

/* Prints the message and exits with status 2. */
__attribute__((noreturn, format(printf, 1, 2))) void hms_fail(const char *format, ...);
void *hms_allocate(size_t count, size_t size);
uint64_t hms_nanoseconds(clockid_t clock);

/* The program of each mode in turn, or of the one system, and then null. */
const hms_program *hms_program_of(uint32_t mode);

/* Whether any mode has a slice on the core. */
bool hms_is_used(uint32_t core);

/* Gives the calling thread a stack on which its own overflow can be handled. */
void hms_add_signal_stack(void);
void hms_start_thread(pthread_t *thread, int cpu, int priority, void *(*body)(void *), void *argument);

/* The path of a file in the CPU's sysfs folder or, for HMS_NO_CPU, in that of all CPUs. It takes PATH_MAX bytes. */
void hms_cpu_path(int cpu, const char *name, char *path);

/* Reads a file's first line. It takes no lock, which a suspended job might hold. */
bool hms_read_file(const char *path, char *text, size_t size);
bool hms_read_cpu_file(int cpu, const char *name, char *text, size_t size);

/* The number in such a file, or 0. */
uint64_t hms_read_cpu_number(int cpu, const char *name);

/* Reads a list such as "0-3,6" or "0 1", and returns how many numbers it has, or -1 if it is no list or too long. */
int hms_parse_cpus(const char *text, int *cpus, int most);

/* The CPUs that such a file lists; none if it is missing. */
cpu_set_t hms_read_cpu_set(int cpu, const char *name);

/* hms_linux_clock.c. Calls of these must not overlap. */

/* Time 0 comes after so many nanoseconds. */
void hms_start_clock(uint64_t delay);
bool hms_clock_has_started(void);

/* When the clock will show that time, by CLOCK_MONOTONIC, if it skips nothing meanwhile. */
struct timespec hms_moment_of(uint64_t time);

/* Sets the clock forward, and returns whether that time was still to come. */
bool hms_skip_to(uint64_t time);

/* hms_linux_cpus.c */

/* Follows an option such as "big=4,5". */
void hms_assign_cpus(const char *option);

/* Gives a CPU to each core that the table uses and that has none yet. */
void hms_choose_cpus(void);

/* For slow motion: deals the CPUs that the program may use to the cores, as often as it takes. */
void hms_share_cpus(void);

/* hms_linux_load.c */

/* Warns of each setting by which the kernel would take time from a nearly full core. */
void hms_check_load(void);

/* hms_linux_settings.c */

/* Keeps other runs away from a file of the CPU's, and notes its value. `remedy` ends any error message. */
void hms_claim_setting(int cpu, const char *name, const char *remedy);

/* From now on, the claimed settings are put back however the program ends. */
void hms_guard_settings(void);
void hms_change_setting(int cpu, const char *name, const char *value, const char *remedy);
void hms_restore_settings(void);
bool hms_is_restoring(void);

/* hms_linux_power.c */

/* Checks that the CPUs can do what the table asks, and takes control of them until the program ends. */
void hms_take_power_control(void);
void hms_set_frequency(uint32_t clock, uint64_t frequency_hz);

/* The lower frequency at which the kernel holds a core that was set to this one, or 0 if it does not. */
uint64_t hms_throttled_hz(uint32_t core, uint64_t frequency_hz);

/* Lets the kernel use idle states that take up to this long to enter and leave. */
void hms_allow_sleep(uint32_t core, uint64_t nanoseconds);

/* hms_linux_threads.c */

/* Told how many nanoseconds late each job started or resumed. */
typedef void (*hms_observer)(uint64_t lateness, bool migrated);

/*
 * Plays the table until its passes are over or a signal asks to stop, and returns the time, with every job suspended.
 * With `release_all`, a job of each sporadic task arrives at time 0.
 */
uint64_t hms_play(const hms_program *program, uint64_t passes, hms_observer observer, bool release_all);

/* The frequency to which a core was found throttled after an overrun, or 0. */
uint64_t hms_throttle_seen(uint32_t core);

/* hms_linux_calibrate.c */

void hms_calibrate(uint64_t seconds);
void hms_measure(uint64_t jobs);

#endif
