/* What the Linux port needs of the C library and sysfs, with its errors in the user's words. */
#include "hms_linux_internal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifndef HMS_STACK_BYTES
#define HMS_STACK_BYTES (256u * 1024u)
#endif

/* The default of one page is less than a large local array, which would then reach another thread's stack. */
#define STACK_GUARD_BYTES (1024u * 1024u)
#define SIGNAL_STACK_BYTES 65536u

hms_options hms_linux = {"/sys/devices/system/cpu", NULL, 0u, 80, true, true, true};

void hms_fail(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    dprintf(2, "error: ");
    vdprintf(2, format, arguments);
    dprintf(2, "\n");
    va_end(arguments);
    exit(2);
}

void *hms_allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (memory == NULL) {
        hms_fail("There is not enough memory.");
    }
    return memory;
}

uint64_t hms_nanoseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * HMS_NANOSECONDS + (uint64_t)now.tv_nsec;
}

const hms_program *hms_program_of(uint32_t mode) {
    const hms_modes *modes = hms_application.modes;
    return mode == 0u ? &hms_application : modes != NULL && mode < modes->mode_count ? modes->programs[mode] : NULL;
}

bool hms_is_used(uint32_t core) {
    bool used = false;
    for (uint32_t mode = 0u; hms_program_of(mode) != NULL; mode++) {
        used = used || hms_program_of(mode)->table->cores[core].row_count > 0u;
    }
    return used;
}

void hms_add_signal_stack(void) {
    stack_t stack;
    if (sigaltstack(NULL, &stack) == 0 && (stack.ss_flags & SS_DISABLE) != 0) {
        stack = (stack_t){.ss_sp = hms_allocate(1u, SIGNAL_STACK_BYTES), .ss_size = SIGNAL_STACK_BYTES};
        sigaltstack(&stack, NULL);
    }
}

void hms_start_thread(pthread_t *thread, int cpu, int priority, void *(*body)(void *), void *argument) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, HMS_STACK_BYTES);
    pthread_attr_setguardsize(&attributes, STACK_GUARD_BYTES);
    int error = pthread_create(thread, &attributes, body, argument);
    pthread_attr_destroy(&attributes);
    if (error != 0) {
        hms_fail("Cannot start a thread: %s. If locked memory is the limit, raise 'ulimit -l'.", strerror(error));
    }
    cpu_set_t set;
    CPU_ZERO(&set);
    CPU_SET((size_t)cpu, &set);
    if ((error = pthread_setaffinity_np(*thread, sizeof set, &set)) != 0) {
        hms_fail("Cannot move a thread to CPU %d: %s.", cpu, strerror(error));
    }
    struct sched_param parameters = {.sched_priority = priority};
    if (hms_linux.realtime && (error = pthread_setschedparam(*thread, SCHED_FIFO, &parameters)) != 0) {
        hms_fail("Cannot use SCHED_FIFO at priority %d: %s. Run as root or with CAP_SYS_NICE, or try the table with "
                 "--no-realtime.",
                 priority, strerror(error));
    }
}

void hms_cpu_path(int cpu, const char *name, char *path) {
    if ((cpu == HMS_NO_CPU ? snprintf(path, PATH_MAX, "%s/%s", hms_linux.sysfs, name)
                           : snprintf(path, PATH_MAX, "%s/cpu%d/%s", hms_linux.sysfs, cpu, name)) >= PATH_MAX) {
        hms_fail("The path %s is too long.", hms_linux.sysfs);
    }
}

bool hms_read_file(const char *path, char *text, size_t size) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t length = file < 0 ? 0 : read(file, text, size - 1u);
    if (file >= 0) {
        close(file);
    }
    text[length > 0 ? length : 0] = '\0';
    text[strcspn(text, "\n")] = '\0';
    return length > 0;
}

bool hms_read_cpu_file(int cpu, const char *name, char *text, size_t size) {
    char path[PATH_MAX];
    hms_cpu_path(cpu, name, path);
    return hms_read_file(path, text, size);
}

uint64_t hms_read_cpu_number(int cpu, const char *name) {
    char text[32];
    return hms_read_cpu_file(cpu, name, text, sizeof text) ? strtoull(text, NULL, 10) : 0u;
}

int hms_parse_cpus(const char *text, int *cpus, int most) {
    int count = 0;
    while (*text != '\0') {
        char *rest;
        if (*text < '0' || *text > '9') {
            return -1;
        }
        long first = strtol(text, &rest, 10);
        long last = *rest == '-' ? strtol(rest + 1, &rest, 10) : first;
        if (last < first || last >= CPU_SETSIZE || last - first >= most - count) {
            return -1;
        }
        while (first <= last) {
            cpus[count++] = (int)first++;
        }
        text = rest + strspn(rest, ", ");
    }
    return count;
}

cpu_set_t hms_read_cpu_set(int cpu, const char *name) {
    char text[4096];
    int listed[CPU_SETSIZE];
    cpu_set_t set;
    CPU_ZERO(&set);
    hms_read_cpu_file(cpu, name, text, sizeof text);
    for (int i = hms_parse_cpus(text, listed, CPU_SETSIZE); i-- > 0;) {
        CPU_SET((size_t)listed[i], &set);
    }
    return set;
}
