/* The Linux port. It supplies main(); run the program with --help. */
#ifndef HMS_LINUX_H
#define HMS_LINUX_H

#include "hms_runtime.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Reports the arrival of a sporadic task's job, from a job or any other thread, but not from a signal handler. */
void hms_release(uint32_t task);

/* Ends the run, as Ctrl-C does. */
void hms_stop(void);

#ifdef __cplusplus
}
#endif

/* The port allocates what else it needs before the table starts. */
#define HMS_PORT_STORAGE(tasks, cores) extern const hms_program hms_application

#endif
