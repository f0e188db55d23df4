/*
 * The FreeRTOS port. It needs configSUPPORT_STATIC_ALLOCATION, INCLUDE_vTaskSuspend and INCLUDE_vTaskDelete, and takes
 * the two highest priorities. hms_mcu.h has the functions that a board supplies.
 */
#ifndef HMS_FREERTOS_H
#define HMS_FREERTOS_H

#include "hms_rtos.h"

#include "FreeRTOS.h"
#include "task.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Call it once, before or after the scheduler has started. The table starts as soon as that runs. */
void hms_freertos_start(void);

/*
 * The tickless hook. In FreeRTOSConfig.h:
 *
 *   void hms_freertos_sleep(unsigned long ticks);
 *   #define configPRE_SLEEP_PROCESSING(ticks) (hms_freertos_sleep(ticks), (ticks) = 0)
 */
void hms_freertos_sleep(unsigned long ticks);

/* The port's own */

typedef struct {
    TaskHandle_t handle;
    StaticTask_t control;
    StackType_t stack[HMS_STACK_BYTES / sizeof(StackType_t)];
} hms_freertos_thread;

extern hms_freertos_thread hms_freertos_threads[];

#define HMS_PORT_STORAGE(tasks, cores)                                                                                 \
    hms_rtos_task hms_rtos_tasks[tasks];                                                                               \
    hms_freertos_thread hms_freertos_threads[tasks]

#ifdef __cplusplus
}
#endif

#endif
