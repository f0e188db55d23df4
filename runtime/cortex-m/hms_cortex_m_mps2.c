/*
 * Arm's MPS2 board with a Cortex-M3, M4 or M7, as QEMU has it: start-up, two timers and a UART. For another board,
 * replace this file and its linker script.
 */
#include "hms_cortex_m.h"

#include <stddef.h>

typedef struct {
    uint32_t control;
    uint32_t value; /* counts down */
    uint32_t reload;
    uint32_t interrupt;
} timer;

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define CLOCK ((volatile timer *)0x40000000u)
#define ALARM ((volatile timer *)0x40001000u)
#define TIMER_HZ 25000000u
#define TIMER_ENABLE 1u
#define TIMER_INTERRUPT_ENABLE 8u
#define ALARM_INTERRUPT 9u
#define UART_DATA REGISTER(0x40004000u)
#define UART_FULL (REGISTER(0x40004004u) & 1u)
#define UART_CONTROL REGISTER(0x40004008u)
#define UART_DIVIDER REGISTER(0x40004010u)
#define NVIC_SET_ENABLE REGISTER(0xE000E100u)
#define NVIC_SET_PENDING REGISTER(0xE000E200u)
#define RESET_CONTROL REGISTER(0xE000ED0Cu)
#define RESET_REQUEST 0x05FA0004u
#define SYSTEM_CONTROL REGISTER(0xE000ED10u)
#define DEEP_SLEEP 4u
#define COPROCESSOR_ACCESS REGISTER(0xE000ED88u)

/* From the linker script. */
extern uint32_t hms_data_image[], hms_data_start[], hms_data_end[], hms_bss_start[], hms_bss_end[], hms_stack_end[];

void hms_reset(void);

const bool hms_board_sets_frequencies = false;

static uint64_t elapsed;
static uint32_t last_value;

void hms_board_start_clock(void) {
    CLOCK->reload = UINT32_MAX;
    CLOCK->value = last_value = UINT32_MAX;
    CLOCK->control = TIMER_ENABLE;
    ALARM->reload = UINT32_MAX;
    ALARM->control = TIMER_ENABLE | TIMER_INTERRUPT_ENABLE;
    NVIC_SET_ENABLE = 1u << ALARM_INTERRUPT;
}

/* The 32-bit timer is widened in software. No alarm is more than half a turn away, so no turn is missed. */
uint64_t hms_clock(void) {
    uint32_t masked;
    __asm__ volatile("mrs %0, primask\n cpsid i" : "=r"(masked) : : "memory");
    uint32_t value = CLOCK->value;
    elapsed += (uint32_t)(last_value - value);
    last_value = value;
    uint64_t now = elapsed;
    __asm__ volatile("msr primask, %0" : : "r"(masked) : "memory");
    return now;
}

uint64_t hms_clock_hz(void) {
    return TIMER_HZ;
}

void hms_board_set_alarm(uint64_t at) {
    uint64_t now = hms_clock();
    if (at <= now) {
        NVIC_SET_PENDING = 1u << ALARM_INTERRUPT;
    } else {
        ALARM->value = at - now < INT32_MAX ? (uint32_t)(at - now) : INT32_MAX;
    }
}

static void on_alarm(void) {
    ALARM->interrupt = 1u;
    hms_alarm_handler();
}

/* The MPS2 has one frequency. */
void hms_board_set_frequency(uint64_t frequency_hz) {
    (void)frequency_hz;
}

/* A real board picks its low-power mode by the state's name. */
void hms_board_idle(const hms_sleep_state *core_state, const hms_sleep_state *cluster_state) {
    SYSTEM_CONTROL = core_state != NULL || cluster_state != NULL ? DEEP_SLEEP : 0u;
    __asm__ volatile("dsb\n wfi" : : : "memory");
}

void hms_board_write(const char *text) {
    for (; *text != '\0'; text++) {
        while (UART_FULL != 0u) {
        }
        UART_DATA = (uint8_t)*text;
    }
}

/* With -no-reboot, QEMU exits. */
void hms_board_halt(void) {
    RESET_CONTROL = RESET_REQUEST;
    for (;;) {
    }
}

static void on_fault(void) {
    hms_board_write("error: a fault\n");
    hms_board_halt();
}

void hms_reset(void) {
#ifdef __ARM_FP
    COPROCESSOR_ACCESS = 0x00F00000u;
    __asm__ volatile("dsb\n isb");
#endif
    const uint32_t *from = hms_data_image;
    for (volatile uint32_t *word = hms_data_start; word < hms_data_end; word++) {
        *word = *from++;
    }
    for (volatile uint32_t *word = hms_bss_start; word < hms_bss_end; word++) {
        *word = 0u;
    }
    UART_DIVIDER = TIMER_HZ / 115200u;
    UART_CONTROL = 1u;
    hms_run();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*handlers[16u + ALARM_INTERRUPT])(void);
} vectors = {hms_stack_end, {hms_reset, on_fault, on_fault, [13] = PendSV_Handler, [15u + ALARM_INTERRUPT] = on_alarm}};
