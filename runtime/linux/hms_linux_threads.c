/*
 * Plays a table with threads. Each task has one. Each core has two of higher priority: a timer, and one that writes to
 * sysfs, since that may block for long.
 *
 * A job is suspended by a signal, whose handler waits until the job has a core again. The core is handed on at once:
 * the thread runs none of the job's code before its handler, even if it is in a system call that no signal ends. The
 * signal is blocked everywhere but in a job's own code, which is why its handler may take the lock.
 */
#include "hms_linux_internal.h"

#include <errno.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define PREEMPT SIGRTMIN
#define POKE (SIGRTMIN + 1)
#define SETTLING_NANOSECONDS 20000000u

/* PREEMPT_RT serves interrupts in threads of this priority, and a frequency change may wait for one. */
#define INTERRUPT_PRIORITY 50

typedef struct {
    pthread_t thread;
    pid_t id;
    sem_t go;
    sigjmp_buf discard;
    uint64_t since;
    uint32_t core;  /* that it holds, or HMS_NONE */
    uint32_t job;   /* that it holds the core for */
    uint32_t begun; /* the job whose function it has called, if `in_job` */
    int cpu;
    int priority;
    bool in_job;
    bool running; /* as the trace has it */
    bool migrated;
    bool signalled; /* and the handler has yet to be entered */
} task_thread;

typedef struct {
    pthread_t timer;
    pthread_t writer;
    sem_t write;
    pthread_cond_t earlier; /* an early sleep or a change of mode may need the timer sooner than it was set */
    uint64_t alarm;
    uint64_t frequency_hz; /* as last written, if this core sets its clock */
    uint64_t sleep_limit;
    uint64_t throttle_hz;
    uint32_t overruns; /* when it last looked for a throttle */
    uint32_t holder;   /* a task, or HMS_NONE */
    bool sets_clock;
    bool writing;
} core_thread;

static const hms_program *program;
static hms_observer observe;
static task_thread *tasks;
static core_thread *cores;
static pthread_mutex_t lock;
static pthread_t main_thread;
static sem_t ready;
static sigset_t preempt_signal;
static uint32_t changing_clocks;
static bool playing;
static __thread task_thread *self;

static void wait_for(sem_t *semaphore) {
    while (sem_wait(semaphore) != 0) {
    }
}

/* Handing out the cores. All of this is called under the lock. */

static void start_running(task_thread *task) {
    task->running = true;
    observe(hms_clock() - task->since, task->migrated);
    hms_runtime_run(task->core, (uint32_t)(task - tasks), task->job);
}

static void hand_over(uint32_t core, const hms_request *request) {
    task_thread *task = &tasks[request->task];
    int cpu = hms_linux.cpus[core];
    task->migrated = task->cpu != cpu && task->job == request->job;
    if (task->cpu != cpu) {
        cpu_set_t set;
        CPU_ZERO(&set);
        CPU_SET((size_t)cpu, &set);
        if (sched_setaffinity(task->id, sizeof set, &set) != 0) {
            hms_fail("Cannot move a job to CPU %d: %s.", cpu, strerror(errno));
        }
        task->cpu = cpu;
    }
    cores[core].holder = request->task;
    task->core = core;
    task->job = request->job;
    task->since = request->since;
    /* It has been in a system call since before it was suspended, and simply goes on. */
    if (task->signalled && task->in_job && task->begun == task->job) {
        start_running(task);
    }
    sem_post(&task->go);
}

static void free_core(task_thread *task) {
    cores[task->core].holder = HMS_NONE;
    task->core = HMS_NONE;
    task->running = false;
}

static void suspend(task_thread *task) {
    if (task->running) {
        HMS_RECORD(HMS_EVENT_STOP, task->core, (uint32_t)(task - tasks), task->job);
        if (!task->signalled) {
            task->signalled = true;
            pthread_kill(task->thread, PREEMPT);
        }
    }
    free_core(task);
}

/* While a clock changes, jobs give way to the interrupts' threads. */
static void prioritise(task_thread *task) {
    bool gives_way = changing_clocks > 0u && hms_linux.priority >= INTERRUPT_PRIORITY;
    struct sched_param wanted = {.sched_priority = gives_way ? INTERRUPT_PRIORITY - 1 : hms_linux.priority};
    if (hms_linux.realtime && task->priority != wanted.sched_priority) {
        task->priority = wanted.sched_priority;
        if (syscall(SYS_sched_setparam, task->id, &wanted) != 0) {
            hms_fail("Cannot give a job priority %d: %s.", task->priority, strerror(errno));
        }
    }
}

static uint64_t latency_of(const hms_sleep_state *state) {
    return state == NULL ? 0u : hms_runtime_counts(state->entry_ticks + state->exit_ticks);
}

static uint64_t wanted_sleep_limit(uint32_t core) {
    uint64_t own = latency_of(hms_runtime_core_sleep(core));
    uint64_t cluster = latency_of(hms_runtime_cluster_sleep(core));
    return !hms_linux.cpuidle ? 0u : own > cluster ? own : cluster;
}

static uint64_t wanted_frequency(uint32_t core) {
    return cores[core].sets_clock ? program->requests[program->table->cores[core].clock].frequency_hz : 0u;
}

static bool has_to_write(uint32_t core) {
    return playing && hms_linux.cpus[core] != HMS_NO_CPU &&
           (cores[core].frequency_hz != wanted_frequency(core) || cores[core].sleep_limit != wanted_sleep_limit(core) ||
            (cores[core].sets_clock && cores[core].overruns != hms_overruns));
}

/* In slow motion, the clock goes straight to the next alarm once no thread has anything left to do. */
static void skip_idle_time(void) {
    uint32_t count = program->table->core_count;
    uint64_t alarm = HMS_NEVER;
    bool idle = hms_linux.slow_motion != 0u && playing && hms_clock_has_started();
    for (uint32_t core = 0u; core < count && idle; core++) {
        idle = program->requests[core].task == HMS_NONE && !cores[core].writing;
        alarm = hms_runtime_alarm(core) < alarm ? hms_runtime_alarm(core) : alarm;
    }
    if (idle && hms_skip_to(alarm)) {
        for (uint32_t core = 0u; core < count; core++) {
            pthread_cond_signal(&cores[core].earlier);
        }
    }
}

/* Makes the threads do what the dispatcher wants. Called after every change. */
static void carry_out_requests(void) {
    uint32_t count = program->table->core_count;
    for (uint32_t core = 0u; core < count; core++) {
        const hms_request *request = &program->requests[core];
        uint32_t holder = cores[core].holder;
        if (holder != HMS_NONE && (!playing || holder != request->task || tasks[holder].job != request->job)) {
            suspend(&tasks[holder]);
        }
    }
    for (uint32_t core = 0u; core < count && playing; core++) {
        const hms_request *request = &program->requests[core];
        if (hms_linux.cpus[core] != HMS_NO_CPU) {
            if (hms_linux.cpuidle) {
                hms_runtime_rest(core);
            }
            if (hms_runtime_alarm(core) < cores[core].alarm) {
                cores[core].alarm = 0u;
                pthread_cond_signal(&cores[core].earlier);
            }
        }
        if (!cores[core].writing && has_to_write(core)) {
            cores[core].writing = true;
            sem_post(&cores[core].write);
        }
        if (request->task != HMS_NONE) {
            prioritise(&tasks[request->task]);
            if (cores[core].holder == HMS_NONE && tasks[request->task].core == HMS_NONE) {
                hand_over(core, request);
            }
        }
    }
    skip_idle_time();
}

/* A task's thread */

/* Called under the lock, which it frees while it waits. Returns the job that this thread is to run. */
static uint32_t wait_for_core(void) {
    while (self->core == HMS_NONE) {
        pthread_mutex_unlock(&lock);
        wait_for(&self->go);
        pthread_mutex_lock(&lock);
    }
    while (sem_trywait(&self->go) == 0) {
    }
    if (!self->running) {
        start_running(self);
    }
    return self->job;
}

static void on_preempt(int number) {
    int interrupted_errno = errno;
    (void)number;
    pthread_mutex_lock(&lock);
    self->signalled = false;
    bool goes_on = wait_for_core() == self->begun;
    pthread_mutex_unlock(&lock);
    if (!goes_on) {
        siglongjmp(self->discard, 1);
    }
    errno = interrupted_errno;
}

static void *run_task(void *argument) {
    hms_add_signal_stack();
    self = argument;
    self->id = (pid_t)syscall(SYS_gettid);
    sem_post(&ready);
    sigsetjmp(self->discard, 1);
    pthread_mutex_lock(&lock);
    for (;;) {
        uint32_t task = (uint32_t)(self - tasks);
        self->in_job = false;
        uint32_t job = self->begun = wait_for_core();
        self->in_job = true;
        pthread_mutex_unlock(&lock);
        pthread_sigmask(SIG_UNBLOCK, &preempt_signal, NULL);
        program->functions[task](job);
        pthread_sigmask(SIG_BLOCK, &preempt_signal, NULL);
        pthread_mutex_lock(&lock);
        if (wait_for_core() == job) {
            hms_runtime_done(self->core, task, job);
            free_core(self);
            self->in_job = false;
            carry_out_requests();
        }
    }
    return NULL;
}

/* A core's writer. Each step is called under the lock, and frees it while it is in sysfs. */

static void write_frequency(uint32_t core) {
    uint32_t clock = program->table->cores[core].clock;
    uint64_t wanted = cores[core].frequency_hz = wanted_frequency(core);
    if (hms_linux.cpufreq) {
        changing_clocks++;
        carry_out_requests();
        pthread_mutex_unlock(&lock);
        hms_set_frequency(clock, wanted);
        pthread_mutex_lock(&lock);
        changing_clocks--;
        carry_out_requests();
    }
    HMS_RECORD(HMS_EVENT_FREQUENCY, clock, 0u, wanted);
}

static void write_sleep_limit(uint32_t core) {
    uint64_t wanted = cores[core].sleep_limit = wanted_sleep_limit(core);
    pthread_mutex_unlock(&lock);
    hms_allow_sleep(core, wanted);
    pthread_mutex_lock(&lock);
}

/* A thermal limit makes jobs overrun, and cpufreq reports it to nobody. */
static void look_for_throttle(uint32_t core) {
    uint64_t written = cores[core].frequency_hz;
    cores[core].overruns = hms_overruns;
    pthread_mutex_unlock(&lock);
    uint64_t held = hms_throttled_hz(core, written);
    pthread_mutex_lock(&lock);
    if (held != 0u) {
        cores[core].throttle_hz = held;
        HMS_RECORD(HMS_EVENT_THROTTLE, core, 0u, held);
    }
}

static void *run_writer(void *argument) {
    core_thread *own = argument;
    uint32_t core = (uint32_t)(own - cores);
    for (;;) {
        wait_for(&own->write);
        pthread_mutex_lock(&lock);
        while (has_to_write(core)) {
            if (own->sets_clock && own->overruns != hms_overruns) {
                look_for_throttle(core);
            }
            if (own->frequency_hz != wanted_frequency(core)) {
                write_frequency(core);
            }
            if (own->sleep_limit != wanted_sleep_limit(core)) {
                write_sleep_limit(core);
            }
        }
        own->writing = false;
        skip_idle_time();
        pthread_mutex_unlock(&lock);
    }
    return NULL;
}

uint64_t hms_throttle_seen(uint32_t core) {
    return cores[core].throttle_hz;
}

/* A core's timer */

/* No job starts in a slice that is over before its timer is served, so nothing else would report that lateness. */
static void observe_missed_slice(uint32_t core, uint64_t now) {
    const hms_table *table = hms_runtime_table();
    const hms_core_state *state = &table->core_states[core];
    hms_slice next = state->slice;
    uint64_t due = program->requests[core].timer;
    if (state->in_slice) {
        const hms_core *layout = &table->cores[core];
        table->unpack(layout->rows, (state->row + 1u) % layout->row_count, &next);
    }
    if (table->cores[core].row_count > 0u && due < now && now - due > hms_runtime_counts(next.length)) {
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
        cores[core].alarm = alarm;
        if (alarm == HMS_NEVER) {
            pthread_cond_wait(&cores[core].earlier, &lock);
        } else {
            struct timespec at = hms_moment_of(alarm);
            pthread_cond_timedwait(&cores[core].earlier, &lock, &at);
        }
        if (playing && hms_clock_has_started()) {
            uint64_t now = hms_clock();
            if (program->requests[core].rest.until == 0u) {
                observe_missed_slice(core, now);
            }
            hms_runtime_serve(now);
            if (now >= hms_runtime_end()) {
                playing = false;
                hms_stop();
            }
            carry_out_requests();
        }
    }
    pthread_mutex_unlock(&lock);
    return NULL;
}

/* The run */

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

void hms_port_poke(void) {
    if (__atomic_load_n(&program, __ATOMIC_ACQUIRE) != NULL && program->modes != NULL) {
        pthread_kill(main_thread, POKE);
    }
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
    while (!hms_is_used(used)) {
        used++;
    }
    sem_init(&ready, 0, 0u);
    for (uint32_t i = 0u; i < table->task_count; i++) {
        tasks[i].core = HMS_NONE;
        tasks[i].job = HMS_NONE;
        tasks[i].cpu = hms_linux.cpus[used];
        tasks[i].priority = hms_linux.priority;
        sem_init(&tasks[i].go, 0, 0u);
        hms_start_thread(&tasks[i].thread, tasks[i].cpu, hms_linux.priority, run_task, &tasks[i]);
        wait_for(&ready);
    }
}

/* Each clock is set by the first of its cores that the table uses. */
static void start_cores(void) {
    const hms_table *table = program->table;
    uint32_t clock = HMS_NONE;
    for (uint32_t core = 0u; core < table->core_count; core++) {
        cores[core].holder = HMS_NONE;
    }
    for (uint32_t core = 0u; core < table->core_count; core++) {
        core_thread *own = &cores[core];
        if (hms_is_used(core) && table->cores[core].clock != clock) {
            clock = table->cores[core].clock;
            own->sets_clock = true;
        }
        if (wanted_frequency(core) != 0u) {
            write_frequency(core);
        }
        sem_init(&own->write, 0, 0u);
        pthread_condattr_t monotonic;
        pthread_condattr_init(&monotonic);
        pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
        pthread_cond_init(&own->earlier, &monotonic);
        pthread_condattr_destroy(&monotonic);
    }
    for (uint32_t core = 0u; core < table->core_count; core++) {
        int cpu = hms_linux.cpus[core];
        if (cpu != HMS_NO_CPU) {
            hms_start_thread(&cores[core].timer, cpu, hms_linux.priority + 1, run_timer, &cores[core]);
            hms_start_thread(&cores[core].writer, cpu, hms_linux.priority + 1, run_writer, &cores[core]);
            pthread_detach(cores[core].timer);
            pthread_detach(cores[core].writer);
        }
    }
}

/* Stops the table, and waits for the writers, so that the trace and the settings are at rest. */
static uint64_t finish(void) {
    struct timespec pause = {.tv_nsec = 1000000};
    pthread_mutex_lock(&lock);
    uint64_t now = hms_clock();
    playing = false;
    hms_runtime_finish(now);
    carry_out_requests();
    for (uint32_t core = 0u; core < program->table->core_count; core++) {
        while (cores[core].writing) {
            pthread_mutex_unlock(&lock);
            nanosleep(&pause, NULL);
            pthread_mutex_lock(&lock);
        }
        if (cores[core].sets_clock && cores[core].overruns != hms_overruns) {
            look_for_throttle(core);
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
    if (played->modes != NULL) {
        sigaddset(&stop_signals, POKE);
    }
    pthread_sigmask(SIG_BLOCK, &preempt_signal, NULL);
    pthread_sigmask(SIG_BLOCK, &stop_signals, NULL);
    sigaction(PREEMPT, &action, NULL);
    __atomic_store_n(&program, played, __ATOMIC_RELEASE);
    if (!hms_runtime_start(program, passes)) {
        hms_fail("The tick or a limit cannot be counted in nanoseconds within 64 bits. Use rounder times.");
    }
    start_tasks();
    if (hms_linux.realtime) {
        /* Or jobs that fill every CPU would keep Ctrl-C waiting. The jobs' threads have shown that it is allowed. */
        pthread_setschedparam(main_thread, SCHED_FIFO, &above_jobs);
    }
    pthread_mutex_lock(&lock);
    start_cores();
    for (uint32_t task = 0u; release_all && task < table->task_count; task++) {
        hms_runtime_arrive(task);
    }
    hms_start_clock(SETTLING_NANOSECONDS);
    playing = true;
    pthread_mutex_unlock(&lock);
    while (sigwait(&stop_signals, &number) == 0 && number == POKE) {
        pthread_mutex_lock(&lock);
        if (playing && hms_clock_has_started()) {
            hms_runtime_serve(hms_clock());
            carry_out_requests();
        }
        pthread_mutex_unlock(&lock);
    }
    return finish();
}
