/* Binds hms_rtos.c to FreeRTOS. */
#include "hms_freertos.h"

#if defined(configNUMBER_OF_CORES) && configNUMBER_OF_CORES > 1
#error "The port runs one core. For several, use the cortex-m port."
#endif

#if !configUSE_PREEMPTION || configMAX_PRIORITIES < 3
#error "The port needs configUSE_PREEMPTION, and two priorities above the idle task's."
#endif

/* Define it yourself if your FreeRTOS port lacks this function. */
#ifndef HMS_IN_INTERRUPT
#define HMS_IN_INTERRUPT() xPortIsInsideInterrupt()
#endif

static hms_freertos_thread dispatcher;

static void create(hms_freertos_thread *thread, TaskFunction_t body, const char *name, uint32_t argument,
                   UBaseType_t priority) {
    thread->handle = xTaskCreateStatic(body, name, sizeof thread->stack / sizeof *thread->stack,
                                       (void *)(uintptr_t)argument, priority, thread->stack, &thread->control);
}

static void dispatch(void *unused) {
    (void)unused;
    hms_rtos_dispatch();
}

static void work(void *task) {
    hms_rtos_work((uint32_t)(uintptr_t)task);
}

/* With the scheduler running, the new thread must not start before its handle is stored. */
void hms_freertos_start(void) {
    vTaskSuspendAll();
    create(&dispatcher, dispatch, "hms", 0u, configMAX_PRIORITIES - 1);
    xTaskResumeAll();
}

/* The present tick is partly over. */
void hms_freertos_sleep(unsigned long ticks) {
    hms_rtos_idle((uint64_t)(ticks - 1u) * hms_clock_hz() / configTICK_RATE_HZ);
}

void hms_kernel_create(uint32_t task, bool again) {
    hms_freertos_thread *thread = &hms_freertos_threads[task];
    if (again) {
        vTaskDelete(thread->handle);
    }
    create(thread, work, hms_application.table->tasks[task].name, task, configMAX_PRIORITIES - 2);
    vTaskSuspend(thread->handle);
}

void hms_kernel_suspend(uint32_t task) {
    vTaskSuspend(hms_freertos_threads[task].handle);
}

void hms_kernel_resume(uint32_t task) {
    vTaskResume(hms_freertos_threads[task].handle);
}

void hms_kernel_wait(void) {
    ulTaskNotifyTake(pdTRUE, portMAX_DELAY);
}

void hms_kernel_wake(void) {
    BaseType_t switches = pdFALSE;
    if (dispatcher.handle == NULL) {
        return;
    }
    if (HMS_IN_INTERRUPT()) {
        vTaskNotifyGiveFromISR(dispatcher.handle, &switches);
        portYIELD_FROM_ISR(switches);
    } else {
        xTaskNotifyGive(dispatcher.handle);
    }
}

uint32_t hms_kernel_mask(void) {
    return (uint32_t)taskENTER_CRITICAL_FROM_ISR();
}

void hms_kernel_unmask(uint32_t before) {
    taskEXIT_CRITICAL_FROM_ISR(before);
}
