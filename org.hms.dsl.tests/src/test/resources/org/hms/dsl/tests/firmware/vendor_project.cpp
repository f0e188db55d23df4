// A project as a chip's vendor makes it: its own start-up, vectors, C library and main, with the board's functions added.
#include "S.schedule.h"
#include "S.tasks.h"
#include "hms_cortex_m.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static volatile uint32_t &at(uint32_t address) {
    return *reinterpret_cast<volatile uint32_t *>(address);
}

static const uint32_t CLOCK = 0x40000000u, ALARM = 0x40001000u, UART = 0x40004000u, SYSTICK = 0xE000E010u;

static struct Gain {
    float value;
    Gain() : value(sinf(static_cast<float>(at(UART + 4u) & 1u) + 0.5f)) {
    }
} gain;

static volatile uint32_t interrupts_in_dispatcher;
static bool counting;

extern "C" {

extern char image[], data_start[], data_end[], bss_end[], stack_end[];
void __libc_init_array(void);

static void unexpected(void) {
    hms_board_write("error: an unexpected exception\n");
    hms_board_halt();
}

void Default_Handler(void) {
    unexpected();
}

void PendSV_Handler(void) __attribute__((weak, alias("Default_Handler")));

// It comes every 7 us, and releases a job each millisecond and a half.
static void SysTick_Handler(void) {
    static uint64_t next;
    const uint32_t pendsv_is_active = 1u << 10;
    interrupts_in_dispatcher = interrupts_in_dispatcher + ((at(0xE000ED24u) & pendsv_is_active) != 0u ? 1u : 0u);
    if (hms_clock() >= next) {
        next += hms_clock_hz() * 3u / 2000u;
        hms_release(HMS_TASK_S__event);
    }
}

static void Timer1_Handler(void) {
    at(ALARM + 12u) = 1u;
    hms_alarm_handler();
}

void _init(void) {
}

void Reset_Handler(void) {
    at(0xE000ED88u) = 0x00F00000u;
    __asm__ volatile("dsb\n isb" : : : "memory");
    memcpy(data_start, image, static_cast<size_t>(data_end - data_start));
    memset(data_end, 0, static_cast<size_t>(bss_end - data_end));
    __libc_init_array();
    at(UART + 16u) = 16u;
    at(UART + 8u) = 1u;
    hms_run();
}

__attribute__((section(".isr_vector"), used)) static void (*const vectors[])(void) = {
    reinterpret_cast<void (*)(void)>(stack_end), Reset_Handler, unexpected, unexpected, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0,
    PendSV_Handler, SysTick_Handler, 0, 0, 0, 0, 0, 0, 0, 0, 0, Timer1_Handler};
}

const bool hms_board_sets_frequencies = false;

void hms_board_start_clock(void) {
    at(CLOCK + 8u) = at(ALARM + 8u) = UINT32_MAX;
    at(CLOCK) = 1u;
    at(ALARM) = 9u;
    at(0xE000E100u) = 1u << 9;
    at(SYSTICK + 4u) = 174u;
    at(SYSTICK) = 7u;
    counting = true;
}

uint64_t hms_clock(void) {
    return counting ? ~at(CLOCK + 4u) : 0u;
}

uint64_t hms_clock_hz(void) {
    return 25000000u;
}

void hms_board_set_alarm(uint64_t when) {
    uint64_t now = hms_clock();
    at(ALARM + 4u) = when > now ? static_cast<uint32_t>(when - now) : 1u;
}

void hms_board_set_frequency(uint64_t) {
}

void hms_board_idle(const hms_sleep_state *, const hms_sleep_state *) {
    __asm__ volatile("wfi");
}

void hms_board_write(const char *text) {
    while (*text != '\0') {
        at(UART) = static_cast<uint8_t>(*text++);
    }
}

void hms_board_halt(void) {
    char line[64];
    snprintf(line, sizeof line, "gain %d, dispatcher %s\n", static_cast<int>(1000.0f * gain.value),
             interrupts_in_dispatcher > 0u ? "interrupted" : "never interrupted");
    hms_board_write(line);
    for (;;) {
        at(0xE000ED0Cu) = 0x05FA0004u;
    }
}

void task_fast(uint32_t) {
}

void task_slow(uint32_t) {
    while (hms_job_time() < hms_clock_hz() / 1000u) {
    }
}

void task_event(uint32_t) {
}
