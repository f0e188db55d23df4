/*
 * Puts the machine's settings back. The program does so itself when it exits or a signal ends it. For what it cannot
 * handle, such as SIGKILL, a small process waits for its end and does the same.
 */
#include "hms_linux_internal.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* A run that was killed a moment ago may still be putting its settings back. */
#define LOCK_TRIES 50
#define LOCK_PAUSE_MICROSECONDS 10000u

typedef struct setting {
    struct setting *earlier;
    struct stat file;
    int lock;
    char path[PATH_MAX];
    char value[64];
} setting;

static setting *latest;
static pid_t owner;
static int guardian = -1;
static bool restoring;
static bool restored;

static const char *remedy_for(int error, const char *otherwise) {
    return error == EACCES || error == EPERM ? "Run as root." : otherwise;
}

void hms_claim_setting(int cpu, const char *name, const char *remedy) {
    setting *claim = hms_allocate(1u, sizeof *claim);
    hms_cpu_path(cpu, name, claim->path);
    claim->lock = open(claim->path, O_RDWR | O_CLOEXEC);
    if (claim->lock < 0 || fstat(claim->lock, &claim->file) != 0) {
        hms_fail("Cannot write to %s: %s. %s", claim->path, strerror(errno), remedy_for(errno, remedy));
    }
    /* The CPUs of one policy share their files. */
    for (const setting *other = latest; other != NULL; other = other->earlier) {
        if (other->file.st_dev == claim->file.st_dev && other->file.st_ino == claim->file.st_ino) {
            close(claim->lock);
            free(claim);
            return;
        }
    }
    for (int tries = 0; flock(claim->lock, LOCK_EX | LOCK_NB) != 0; tries++) {
        if (tries == LOCK_TRIES) {
            hms_fail("Another run of a table controls CPU %d. Stop it, or choose other CPUs with --cpus.", cpu);
        }
        usleep(LOCK_PAUSE_MICROSECONDS);
    }
    if (!hms_read_file(claim->path, claim->value, sizeof claim->value)) {
        hms_fail("Cannot read %s. %s", claim->path, remedy);
    }
    claim->earlier = latest;
    latest = claim;
}

/* Safe in a signal handler. */
static bool write_file(const char *path, const char *text) {
    int file = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
    bool written = file >= 0 && write(file, text, strlen(text)) == (ssize_t)strlen(text);
    int cause = errno;
    if (file >= 0) {
        close(file);
    }
    errno = cause;
    return written;
}

void hms_change_setting(int cpu, const char *name, const char *value, const char *remedy) {
    char path[PATH_MAX];
    hms_cpu_path(cpu, name, path);
    if (!write_file(path, value)) {
        hms_fail("Cannot write '%s' to %s: %s. %s", value, path, strerror(errno), remedy_for(errno, remedy));
    }
}

static void put_back(void) {
    static const char warning[] = "warning: A governor, a frequency or a latency limit could not be put back.\n";
    bool whole = true;
    for (const setting *each = latest; each != NULL; each = each->earlier) {
        whole = write_file(each->path, each->value) && whole;
    }
    for (const setting *each = latest; each != NULL; each = each->earlier) {
        flock(each->lock, LOCK_UN);
    }
    if (!whole && write(2, warning, sizeof warning - 1u) < 0) {
        return;
    }
}

bool hms_is_restoring(void) {
    return __atomic_load_n(&restoring, __ATOMIC_ACQUIRE);
}

/* A process that a job has forked leaves it to the program. */
void hms_restore_settings(void) {
    if (getpid() == owner && !__atomic_load_n(&restored, __ATOMIC_ACQUIRE)) {
        __atomic_store_n(&restoring, true, __ATOMIC_RELEASE);
        put_back();
        send(guardian, "", 1u, MSG_NOSIGNAL);
        __atomic_store_n(&restored, true, __ATOMIC_RELEASE);
    }
}

static void restore_and_die(int number) {
    hms_restore_settings();
    raise(number);
}

static bool ends_the_program(int number) {
    return number != SIGCHLD && number != SIGCONT && number != SIGTSTP && number != SIGTTIN && number != SIGTTOU &&
           number != SIGURG && number != SIGWINCH;
}

static void restore_on_signals(void) {
    struct sigaction action = {.sa_handler = restore_and_die, .sa_flags = (int)(SA_RESETHAND | SA_ONSTACK)};
    sigfillset(&action.sa_mask);
    hms_add_signal_stack();
    for (int number = 1; number <= SIGRTMAX; number++) {
        struct sigaction before;
        if (ends_the_program(number) && sigaction(number, NULL, &before) == 0 && before.sa_handler == SIG_DFL) {
            sigaction(number, &action, NULL);
        }
    }
}

/* It is forked twice, so that it is no child of the program's, and gets none of the signals of its group. */
static void start_guardian(void) {
    int ends[2];
    int status = 0;
    pid_t child = socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0 ? fork() : -1;
    if (child == 0) {
        sigset_t all;
        char done;
        sigfillset(&all);
        sigprocmask(SIG_BLOCK, &all, NULL);
        setsid();
        close(ends[0]);
        child = fork();
        if (child == 0 && read(ends[1], &done, 1u) == 0) {
            put_back();
        }
        _exit(child < 0);
    }
    if (child < 0 || (waitpid(child, &status, 0) == child && status != 0)) {
        hms_fail("Cannot start the process that puts the governors back. Raise the limit on processes.");
    }
    close(ends[1]);
    guardian = ends[0];
}

void hms_guard_settings(void) {
    if (latest != NULL) {
        start_guardian();
        owner = getpid();
        atexit(hms_restore_settings);
        restore_on_signals();
    }
}
