/*
 * Plays a table with threads. Each task has one, and each core has a timer thread of higher priority.
 *
 * A job is preempted by a signal, whose handler gives up the core and waits. A core is handed on only after that, so
 * two jobs never share a core and no job runs on two, whatever the kernel's scheduler does. The signal is blocked
 * everywhere but in a job's own code, which is why its handler may take the lock.
 */
#include "hms_linux_internal.h"

#include <errno.h>
#include <sched.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#ifndef HMS_STACK_BYTES
#define HMS_STACK_BYTES (256u * 1024u)
#endif

#define PREEMPT SIGRTMIN
#define SIGNAL_STACK_BYTES 65536u
#define SETTLING_NANOSECONDS 20000000u

typedef struct {
    pthread_t thread;
    sem_t go;
    sigjmp_buf discard;
    uint64_t since;
    uint32_t core; /* that it holds, or HMS_NONE */
    uint32_t job;  /* that it holds the core for */
    int cpu;
    bool migrated;
    bool signalled;
} task_thread;

typedef struct {
    pthread_t thread;
    pthread_mutex_t control; /* orders the writes to its sysfs files */
    uint64_t frequency_hz;   /* as last written */
    uint64_t sleep_limit;
    uint32_t holder; /* a task, or HMS_NONE */
} core_thread;

static const hms_program *program;
static hms_observer observe;
static task_thread *tasks;
static core_thread *cores;
static pthread_mutex_t lock;
static pthread_t main_thread;
static sem_t ready;
static sigset_t preempt_signal;
static uint64_t time_zero = HMS_NEVER;
static bool playing;
static __thread task_thread *self;

uint64_t hms_nanoseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (uint64_t)now.tv_sec * HMS_NANOSECONDS + (uint64_t)now.tv_nsec;
}

uint64_t hms_clock(void) {
    uint64_t now = hms_nanoseconds(CLOCK_MONOTONIC);
    return now > time_zero ? now - time_zero : 0u;
}

uint64_t hms_clock_hz(void) {
    return HMS_NANOSECONDS;
}

static struct timespec timespec_of(uint64_t nanoseconds) {
    return (struct timespec){.tv_sec = (time_t)(nanoseconds / HMS_NANOSECONDS),
                             .tv_nsec = (long)(nanoseconds % HMS_NANOSECONDS)};
}

static void wait_for(sem_t *semaphore) {
    while (sem_wait(semaphore) != 0) {
    }
}

static cpu_set_t only(int cpu) {
    cpu_set_t set;
    CPU_ZERO(&set);
    CPU_SET((size_t)cpu, &set);
    return set;
}

void hms_start_thread(pthread_t *thread, int cpu, int priority, void *(*body)(void *), void *argument) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, HMS_STACK_BYTES);
    int error = pthread_create(thread, &attributes, body, argument);
    pthread_attr_destroy(&attributes);
    if (error != 0) {
        hms_fail("Cannot start a thread: %s. If locked memory is the limit, raise 'ulimit -l'.", strerror(error));
    }
    cpu_set_t set = only(cpu);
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

static void hand_over(uint32_t core, const hms_request *request) {
    task_thread *task = &tasks[request->task];
    int cpu = hms_linux.cpus[core];
    task->migrated = task->cpu != cpu && task->job == request->job;
    if (task->cpu != cpu) {
        cpu_set_t set = only(cpu);
        int error = pthread_setaffinity_np(task->thread, sizeof set, &set);
        if (error != 0) {
            hms_fail("Cannot move a job to CPU %d: %s.", cpu, strerror(error));
        }
        task->cpu = cpu;
    }
    cores[core].holder = request->task;
    task->core = core;
    task->job = request->job;
    task->since = request->since;
    sem_post(&task->go);
}

/* Brings the threads one step closer to what the dispatcher wants. Called under the lock after every change. */
static void carry_out_requests(void) {
    for (uint32_t core = 0u; core < program->table->core_count; core++) {
        const hms_request *request = &program->requests[core];
        uint32_t wanted = playing ? request->task : HMS_NONE;
        uint32_t holder = cores[core].holder;
        if (holder == HMS_NONE) {
            if (wanted != HMS_NONE && tasks[wanted].core == HMS_NONE) {
                hand_over(core, request);
            }
        } else if ((holder != wanted || tasks[holder].job != request->job) && !tasks[holder].signalled) {
            tasks[holder].signalled = true;
            pthread_kill(tasks[holder].thread, PREEMPT);
        }
    }
}

/* Gives up the core and the lock. */
static void give_up_core(void) {
    cores[self->core].holder = HMS_NONE;
    self->core = HMS_NONE;
    self->signalled = false;
    carry_out_requests();
    pthread_mutex_unlock(&lock);
}

/* Returns the job that this thread is to run. */
static uint32_t wait_for_core(void) {
    for (;;) {
        wait_for(&self->go);
        pthread_mutex_lock(&lock);
        if (playing) {
            observe(hms_clock() - self->since, self->migrated);
        }
        if (!self->signalled) {
            break;
        }
        give_up_core();
    }
    uint32_t job = self->job;
    HMS_RECORD(HMS_EVENT_RUN, self->core, (uint32_t)(self - tasks), job);
    pthread_mutex_unlock(&lock);
    return job;
}

static void on_preempt(int number) {
    int interrupted_errno = errno;
    (void)number;
    pthread_mutex_lock(&lock);
    if (self->signalled) {
        uint32_t job = self->job;
        HMS_RECORD(HMS_EVENT_STOP, self->core, (uint32_t)(self - tasks), job);
        give_up_core();
        if (wait_for_core() != job) {
            siglongjmp(self->discard, 1);
        }
    } else {
        /* The signal was meant for a job that returned first. */
        pthread_mutex_unlock(&lock);
    }
    errno = interrupted_errno;
}

static void *run_task(void *argument) {
    /* So that the governor is put back even when a job overflows its stack. */
    stack_t signal_stack = {.ss_sp = hms_allocate(1u, SIGNAL_STACK_BYTES), .ss_size = SIGNAL_STACK_BYTES};
    sigaltstack(&signal_stack, NULL);
    self = argument;
    sem_post(&ready);
    if (sigsetjmp(self->discard, 1) == 0) {
        wait_for_core();
    }
    for (;;) {
        uint32_t task = (uint32_t)(self - tasks);
        uint32_t job = self->job;
        pthread_sigmask(SIG_UNBLOCK, &preempt_signal, NULL);
        program->functions[task](job);
        pthread_sigmask(SIG_BLOCK, &preempt_signal, NULL);
        pthread_mutex_lock(&lock);
        hms_runtime_done(self->core, task, job);
        give_up_core();
        wait_for_core();
    }
    return NULL;
}

static uint64_t latency_of(const hms_sleep_state *state) {
    return state == NULL ? 0u : hms_runtime_counts(state->entry_ticks + state->exit_ticks);
}

/* Writes to sysfs, which may block, without the dispatcher's lock. */
static void apply_frequency(uint32_t clock) {
    pthread_mutex_lock(&cores[clock].control);
    pthread_mutex_lock(&lock);
    uint64_t wanted = program->requests[clock].frequency_hz;
    pthread_mutex_unlock(&lock);
    if (wanted != cores[clock].frequency_hz) {
        cores[clock].frequency_hz = wanted;
        hms_set_frequency(clock, wanted);
        pthread_mutex_lock(&lock);
        if (playing) {
            HMS_RECORD(HMS_EVENT_FREQUENCY, clock, 0u, wanted);
        }
        pthread_mutex_unlock(&lock);
    }
    pthread_mutex_unlock(&cores[clock].control);
}

static void apply_sleep(uint32_t core) {
    pthread_mutex_lock(&cores[core].control);
    pthread_mutex_lock(&lock);
    uint64_t own = latency_of(hms_runtime_core_sleep(core));
    uint64_t cluster = latency_of(hms_runtime_cluster_sleep(core));
    pthread_mutex_unlock(&lock);
    uint64_t wanted = own > cluster ? own : cluster;
    if (wanted != cores[core].sleep_limit) {
        cores[core].sleep_limit = wanted;
        hms_allow_sleep(core, wanted);
    }
    pthread_mutex_unlock(&cores[core].control);
}

/* No job starts in a slice that is over before its timer is served, so nothing else would report that lateness. */
static void observe_missed_slice(uint32_t core, uint64_t now) {
    const hms_core_state *state = &program->table->core_states[core];
    hms_slice next = state->slice;
    uint64_t due = program->requests[core].timer;
    if (state->in_slice) {
        const hms_core *layout = &program->table->cores[core];
        program->table->unpack(layout->rows, (state->row + 1u) % layout->row_count, &next);
    }
    if (program->table->cores[core].row_count > 0u && due < now && now - due > hms_runtime_counts(next.length)) {
        observe(now - due, false);
    }
}

static void *run_timer(void *argument) {
    const hms_table *table = program->table;
    uint32_t core = (uint32_t)((core_thread *)argument - cores);
    uint32_t first = core - table->cores[core].index;
    pthread_mutex_lock(&lock);
    while (playing) {
        uint64_t alarm = hms_runtime_alarm(core);
        /* The cluster's first core may have no thread, to look after the cluster's timer. */
        uint64_t of_first = hms_linux.cpus[first] == HMS_NO_CPU ? hms_runtime_alarm(first) : HMS_NEVER;
        alarm = of_first < alarm ? of_first : alarm;
        if (alarm == HMS_NEVER) {
            break;
        }
        pthread_mutex_unlock(&lock);
        struct timespec at = timespec_of(time_zero + alarm);
        while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &at, NULL) == EINTR) {
        }
        pthread_mutex_lock(&lock);
        if (playing) {
            uint64_t now = hms_clock();
            observe_missed_slice(core, now);
            hms_runtime_serve(now);
            if (now >= hms_runtime_end()) {
                playing = false;
                hms_stop();
            }
            carry_out_requests();
        }
        pthread_mutex_unlock(&lock);
        apply_frequency(table->cores[core].clock);
        for (uint32_t other = first;
             hms_linux.cpuidle && other < table->core_count && other - table->cores[other].index == first; other++) {
            apply_sleep(other);
        }
        pthread_mutex_lock(&lock);
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}

void hms_release(uint32_t task) {
    sigset_t before;
    if (__atomic_load_n(&program, __ATOMIC_ACQUIRE) == NULL) {
        return;
    }
    pthread_sigmask(SIG_BLOCK, &preempt_signal, &before);
    pthread_mutex_lock(&lock);
    if (playing) {
        hms_runtime_arrive(task);
        carry_out_requests();
    }
    pthread_mutex_unlock(&lock);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

void hms_stop(void) {
    if (__atomic_load_n(&program, __ATOMIC_ACQUIRE) == NULL) {
        kill(getpid(), SIGTERM);
    } else {
        pthread_kill(main_thread, SIGTERM);
    }
}

static void make_lock(pthread_mutex_t *mutex) {
    pthread_mutexattr_t attributes;
    pthread_mutexattr_init(&attributes);
    pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
    int error = pthread_mutex_init(mutex, &attributes);
    pthread_mutexattr_destroy(&attributes);
    if (error != 0) {
        hms_fail("Cannot make a lock with priority inheritance: %s.", strerror(error));
    }
}

static void start_tasks(void) {
    const hms_table *table = program->table;
    uint32_t used = 0u;
    while (table->cores[used].row_count == 0u) {
        used++;
    }
    sem_init(&ready, 0, 0u);
    for (uint32_t i = 0u; i < table->task_count; i++) {
        tasks[i].core = HMS_NONE;
        tasks[i].job = HMS_NONE;
        tasks[i].cpu = hms_linux.cpus[used];
        sem_init(&tasks[i].go, 0, 0u);
        hms_start_thread(&tasks[i].thread, tasks[i].cpu, hms_linux.priority, run_task, &tasks[i]);
        wait_for(&ready);
    }
}

/* Stops the table, and waits for the jobs to be suspended, so that the trace is at rest. */
static uint64_t finish(void) {
    struct timespec pause = timespec_of(1000000u);
    pthread_mutex_lock(&lock);
    uint64_t now = hms_clock();
    playing = false;
    carry_out_requests();
    for (uint32_t core = 0u; core < program->table->core_count; core++) {
        while (cores[core].holder != HMS_NONE) {
            pthread_mutex_unlock(&lock);
            nanosleep(&pause, NULL);
            pthread_mutex_lock(&lock);
        }
    }
    pthread_mutex_unlock(&lock);
    return now < hms_runtime_end() ? now : hms_runtime_end();
}

uint64_t hms_play(const hms_program *played, uint64_t passes, hms_observer observer, bool release_all) {
    const hms_table *table = played->table;
    struct sigaction action = {.sa_handler = on_preempt, .sa_flags = SA_RESTART};
    struct sched_param above_jobs = {.sched_priority = hms_linux.priority + 1};
    sigset_t stop_signals;
    int number;

    observe = observer;
    main_thread = pthread_self();
    tasks = hms_allocate(table->task_count, sizeof *tasks);
    cores = hms_allocate(table->core_count, sizeof *cores);
    make_lock(&lock);
    sigemptyset(&preempt_signal);
    sigaddset(&preempt_signal, PREEMPT);
    sigemptyset(&stop_signals);
    sigaddset(&stop_signals, SIGINT);
    sigaddset(&stop_signals, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &preempt_signal, NULL);
    pthread_sigmask(SIG_BLOCK, &stop_signals, NULL);
    sigaction(PREEMPT, &action, NULL);
    __atomic_store_n(&program, played, __ATOMIC_RELEASE);
    if (!hms_runtime_start(program, passes)) {
        hms_fail("The tick cannot be counted in nanoseconds within 64 bits. Use a rounder tick.");
    }
    start_tasks();
    if (hms_linux.realtime) {
        /* Or jobs that fill every CPU would keep Ctrl-C waiting. The jobs' threads have shown that it is allowed. */
        pthread_setschedparam(main_thread, SCHED_FIFO, &above_jobs);
    }
    for (uint32_t core = 0u; core < table->core_count; core++) {
        cores[core].holder = HMS_NONE;
        make_lock(&cores[core].control);
        apply_frequency(core);
        if (cores[core].frequency_hz != 0u) {
            HMS_RECORD(HMS_EVENT_FREQUENCY, core, 0u, cores[core].frequency_hz);
        }
    }
    pthread_mutex_lock(&lock);
    for (uint32_t core = 0u; core < table->core_count; core++) {
        if (hms_linux.cpus[core] != HMS_NO_CPU) {
            hms_start_thread(&cores[core].thread, hms_linux.cpus[core], above_jobs.sched_priority, run_timer,
                             &cores[core]);
        }
    }
    for (uint32_t task = 0u; release_all && task < table->task_count; task++) {
        hms_runtime_arrive(task);
    }
    time_zero = hms_nanoseconds(CLOCK_MONOTONIC) + SETTLING_NANOSECONDS;
    playing = true;
    pthread_mutex_unlock(&lock);
    sigwait(&stop_signals, &number);
    return finish();
}
