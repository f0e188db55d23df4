/*
 * Arm's MPS2 board as QEMU has it: start-up, timers and a UART. Built for a Cortex-M33 it is the AN521, with two cores,
 * and otherwise the AN385, AN386 or AN500, with one. For another board, edit or replace this file and its linker
 * script. HMS keeps them once they are edited.
 */
#include "hms_cortex_m.h"

#include <stddef.h>

#define REGISTER(address) (*(volatile uint32_t *)(address))

#ifdef __ARM_ARCH_8M_MAIN__
#define CORES 2u
#define THIS_CORE REGISTER(0x5001F000u)
#define TIMER_HZ 20000000u
#define CLOCK_CONTROL REGISTER(0x40002008u)
#define CLOCK_RELOAD REGISTER(0x40002000u)
#define CLOCK_ENABLE 0x82u
#define CLOCK_VALUE REGISTER(0x40002004u)
#define ALARM_INTERRUPT 4u
#define CORE_INTERRUPT 6u
#define UART 0x40200000u
#define MESSAGE_SET(core) REGISTER(0x40003004u + 16u * (core))
#define MESSAGE_CLEAR(core) REGISTER(0x40003008u + 16u * (core))
#define SECOND_VECTORS REGISTER(0x50021114u)
#define WAITING_CORES REGISTER(0x50021118u)
#else
#define CORES 1u
#define THIS_CORE 0u
#define TIMER_HZ 25000000u
#define CLOCK_CONTROL REGISTER(0x40000000u)
#define CLOCK_RELOAD REGISTER(0x40000008u)
#define CLOCK_ENABLE 1u
#define CLOCK_VALUE REGISTER(0x40000004u)
#define ALARM_INTERRUPT 9u
#define UART 0x40004000u
#endif

typedef struct {
    uint32_t control;
    uint32_t value; /* counts down */
    uint32_t reload;
    uint32_t interrupt;
} timer;

/* The second core has the timer, and the interrupt, before the first core's. */
#define ALARM ((volatile timer *)(0x40001000u - 0x1000u * THIS_CORE))
#define ALARM_BIT (1u << (ALARM_INTERRUPT - THIS_CORE))
#define ALARM_ENABLE 9u
#define UART_DATA REGISTER(UART)
#define UART_FULL (REGISTER(UART + 4u) & 1u)
#define UART_CONTROL REGISTER(UART + 8u)
#define UART_DIVIDER REGISTER(UART + 16u)
#define NVIC_SET_ENABLE REGISTER(0xE000E100u)
#define NVIC_SET_PENDING REGISTER(0xE000E200u)
#define RESET_CONTROL REGISTER(0xE000ED0Cu)
#define RESET_REQUEST 0x05FA0004u
#define SYSTEM_CONTROL REGISTER(0xE000ED10u)
#define DEEP_SLEEP 4u
#define STACK_OVERFLOWED ((REGISTER(0xE000ED28u) & 0x00100000u) != 0u)
#define COPROCESSOR_ACCESS REGISTER(0xE000ED88u)

typedef void (*handler)(void);

typedef struct {
    uint32_t *stack;
    handler handlers[16u + ALARM_INTERRUPT + CORES];
} vector_table;

/* From the linker script. */
extern uint32_t hms_data_image[], hms_data_start[], hms_data_end[], hms_bss_start[], hms_bss_end[], hms_stack_end[];
extern const handler __init_array_start[] __attribute__((weak)), __init_array_end[] __attribute__((weak));

void hms_reset(void);

/* For the application, if it wants them. */
void SVC_Handler(void) __attribute__((weak));
void SysTick_Handler(void) __attribute__((weak));

const bool hms_board_sets_frequencies = false;

static struct {
    uint64_t elapsed;
    uint32_t last_value;
} clocks[CORES];

static volatile bool counting;

void hms_board_start_clock(void) {
    for (uint32_t core = 0u; core < CORES; core++) {
        clocks[core].last_value = UINT32_MAX;
    }
    CLOCK_RELOAD = UINT32_MAX;
    CLOCK_CONTROL = CLOCK_ENABLE;
    counting = true;
}

/* Each core widens the 32-bit timer for itself. No alarm is more than half a turn away, so no turn is missed. */
uint64_t hms_clock(void) {
    if (!counting) {
        return 0u;
    }
    uint32_t before = hms_mask_interrupts();
    uint32_t core = THIS_CORE;
    uint32_t value = CLOCK_VALUE;
    uint64_t now = clocks[core].elapsed += (uint32_t)(clocks[core].last_value - value);
    clocks[core].last_value = value;
    hms_restore_interrupts(before);
    return now;
}

uint64_t hms_clock_hz(void) {
    return TIMER_HZ;
}

/* An interrupt between reading the clock and setting the timer would make the alarm late. */
void hms_board_set_alarm(uint64_t at) {
    uint32_t before = hms_mask_interrupts();
    uint64_t now = hms_clock();
    if (at <= now) {
        NVIC_SET_PENDING = ALARM_BIT;
    } else {
        ALARM->value = at - now < INT32_MAX ? (uint32_t)(at - now) : INT32_MAX;
        ALARM->control = ALARM_ENABLE;
    }
    hms_restore_interrupts(before);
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
    hms_board_write(CORES > 1u && STACK_OVERFLOWED ? "error: raise HMS_STACK_BYTES: the stack overflowed\n"
                                                   : "error: a fault\n");
    hms_board_halt();
}

static void prepare_core(void) {
#ifdef __ARM_FP
    COPROCESSOR_ACCESS = 0x00F00000u;
    __asm__ volatile("dsb\n isb");
#endif
    ALARM->reload = UINT32_MAX;
    NVIC_SET_ENABLE = ALARM_BIT;
#if CORES > 1
    NVIC_SET_ENABLE = 1u << CORE_INTERRUPT;
#endif
}

void hms_reset(void) {
    prepare_core();
    const uint32_t *from = hms_data_image;
    for (volatile uint32_t *word = hms_data_start; word < hms_data_end; word++) {
        *word = *from++;
    }
    for (volatile uint32_t *word = hms_bss_start; word < hms_bss_end; word++) {
        *word = 0u;
    }
    __asm__ volatile("" : : : "memory");
    UART_DIVIDER = TIMER_HZ / 115200u;
    UART_CONTROL = 1u;
    for (const handler *constructor = __init_array_start; constructor < __init_array_end; constructor++) {
        (*constructor)();
    }
    hms_run();
}

#define SYSTEM_HANDLERS on_fault, on_fault, [10] = SVC_Handler, [13] = PendSV_Handler, SysTick_Handler

#if CORES == 1

__attribute__((section(".vectors"), used)) static const vector_table vectors = {
    hms_stack_end, {hms_reset, SYSTEM_HANDLERS, [15u + ALARM_INTERRUPT] = on_alarm}};

#else

static uint32_t second_stack[1024] __attribute__((aligned(8)));
static bool locked;

static void on_message(void) {
    MESSAGE_CLEAR(THIS_CORE) = 1u;
    hms_alarm_handler();
}

static void reset_second_core(void) {
    prepare_core();
    hms_run();
}

#define HANDLERS SYSTEM_HANDLERS, [14u + ALARM_INTERRUPT] = on_alarm, on_alarm, [15u + CORE_INTERRUPT] = on_message

__attribute__((section(".secure_vectors"), used)) static const vector_table vectors = {hms_stack_end,
                                                                                       {hms_reset, HANDLERS}};
__attribute__((aligned(1024))) static const vector_table second_vectors = {second_stack + 1024,
                                                                           {reset_second_core, HANDLERS}};

uint32_t hms_board_core(void) {
    return THIS_CORE;
}

bool hms_board_start_core(uint32_t core) {
    if (core == 1u) {
        SECOND_VECTORS = (uint32_t)&second_vectors;
        WAITING_CORES = 0u;
    }
    return core == 1u;
}

void hms_board_interrupt_core(uint32_t core) {
    __asm__ volatile("dmb" : : : "memory");
    MESSAGE_SET(core) = 1u;
}

void hms_board_lock(void) {
    while (__atomic_test_and_set(&locked, __ATOMIC_ACQUIRE)) {
        __asm__ volatile("yield");
    }
}

void hms_board_unlock(void) {
    __atomic_clear(&locked, __ATOMIC_RELEASE);
}

#endif
