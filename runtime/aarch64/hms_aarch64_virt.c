/*
 * QEMU's virt board, with a GICv2, PSCI and a PL011 UART. For another board, edit or replace this file and its linker
 * script. HMS keeps them once they are edited.
 */
#include "hms_aarch64.h"

#include <stddef.h>

#define REGISTER(address) (*(volatile uint32_t *)(uintptr_t)(address))
#define GIC_DISTRIBUTOR_CONTROL REGISTER(0x08000000u)
#define GIC_SET_ENABLE(word) REGISTER(0x08000100u + 4u * (word))
#define GIC_PRIORITY(id) (*(volatile uint8_t *)(uintptr_t)(0x08000400u + (id)))
#define GIC_TARGET(id) (*(volatile uint8_t *)(uintptr_t)(0x08000800u + (id)))
#define GIC_SOFTWARE_INTERRUPT REGISTER(0x08000F00u)
#define GIC_CORE_CONTROL REGISTER(0x08010000u)
#define GIC_PRIORITY_MASK REGISTER(0x08010004u)
#define GIC_ACKNOWLEDGE REGISTER(0x0801000Cu)
#define GIC_END_OF_INTERRUPT REGISTER(0x08010010u)
#define GIC_PRIORITY_STEP 0x10u
#define GIC_HIGHEST_RANK 7u
#define GIC_FIRST_SHARED 32u
#define GIC_FIRST_SPURIOUS 1020u
#define UART_DATA REGISTER(0x09000000u)
#define UART_FLAGS REGISTER(0x09000018u)
#define UART_FULL 0x20u

#define PSCI_CPU_SUSPEND 0xC4000001u
#define PSCI_CPU_ON 0xC4000003u
#define PSCI_SYSTEM_OFF 0x84000008u

/* The board's CPU, as PSCI and the GIC number them, that plays the table's core 0. The others follow it. */
#ifndef HMS_FIRST_CPU
#define HMS_FIRST_CPU 0u
#endif

/* From the linker script. */
extern char hms_thread_data[] __attribute__((weak));

const bool hms_board_sets_frequencies = false;

/* Two blocks of 1 GiB at their own addresses: devices, never executed, and then cached memory that the cores share. */
static const uint64_t translation_table[512] __attribute__((aligned(4096))) = {0x0060000000000401u, 0x40000705u};

static int64_t psci(uint64_t function, uint64_t first, uint64_t second, uint64_t third) {
    register uint64_t x0 __asm__("x0") = function;
    register uint64_t x1 __asm__("x1") = first;
    register uint64_t x2 __asm__("x2") = second;
    register uint64_t x3 __asm__("x3") = third;
    __asm__ volatile("dsb sy\n cbnz %w4, 1f\n hvc #0\n b 2f\n 1: smc #0\n 2:"
                     : "+r"(x0), "+r"(x1), "+r"(x2), "+r"(x3)
                     : "r"((uint32_t)hms_entered_at_el2)
                     : "x4", "x5", "x6", "x7", "x8", "x9", "x10", "x11", "x12", "x13", "x14", "x15", "x16", "x17",
                       "memory");
    return (int64_t)x0;
}

static uint32_t cpu_of(uint32_t core) {
    return core + HMS_FIRST_CPU;
}

/* QEMU boots on CPU 0. */
uint32_t hms_board_boot_core(void) {
    return cpu_of(0u) == 0u ? 0u : HMS_NONE;
}

void hms_board_init(uint32_t core) {
    const uint64_t device_and_cached = 0xFF00u;
    const uint64_t four_gibibytes_cached = 0x803520u;
    const uint64_t mmu_and_caches = 0x30D01805u;
    __asm__ volatile("msr mair_el1, %0\n msr tcr_el1, %1\n msr ttbr0_el1, %2\n tlbi vmalle1\n dsb sy\n isb\n"
                     "msr sctlr_el1, %3\n isb"
                     :
                     : "r"(device_and_cached), "r"(four_gibibytes_cached), "r"(translation_table), "r"(mmu_and_caches)
                     : "memory");
    /* A C library that was built for Linux keeps errno there. */
    __asm__ volatile("msr tpidr_el0, %0" : : "r"(hms_thread_data));
    (void)core;
    /* Below every rank. */
    GIC_PRIORITY(HMS_TIMER_INTERRUPT) = (GIC_HIGHEST_RANK + 1u) * GIC_PRIORITY_STEP;
    GIC_PRIORITY(HMS_CORE_INTERRUPT) = (GIC_HIGHEST_RANK + 1u) * GIC_PRIORITY_STEP;
    GIC_DISTRIBUTOR_CONTROL = 1u;
    GIC_PRIORITY_MASK = 0xFFu;
    GIC_CORE_CONTROL = 1u;
}

bool hms_board_start_core(uint32_t core, void (*entry)(void), uint64_t argument) {
    return psci(PSCI_CPU_ON, cpu_of(core), (uintptr_t)entry, argument) == 0;
}

/* A device's interrupt goes to the core that enables it. */
void hms_board_enable_interrupt(uint32_t id) {
    if (id >= GIC_FIRST_SHARED) {
        GIC_TARGET(id) = (uint8_t)(1u << cpu_of(hms_this_core()));
    }
    GIC_SET_ENABLE(id / 32u) = 1u << id % 32u;
}

void hms_board_rank_interrupt(uint32_t id, uint32_t rank) {
    if (rank > GIC_HIGHEST_RANK) {
        hms_board_write("error: give hms_board_rank_interrupt a rank from 0 to 7\n");
        hms_board_halt();
    }
    GIC_PRIORITY(id) = (uint8_t)((GIC_HIGHEST_RANK - rank) * GIC_PRIORITY_STEP);
}

void hms_board_interrupt_core(uint32_t core) {
    __asm__ volatile("dsb ishst" : : : "memory");
    GIC_SOFTWARE_INTERRUPT = 1u << (16u + cpu_of(core)) | HMS_CORE_INTERRUPT;
}

uint32_t hms_board_take_interrupt(uint32_t *token) {
    *token = GIC_ACKNOWLEDGE;
    uint32_t id = *token & 0x3FFu;
    return id < GIC_FIRST_SPURIOUS ? id : HMS_NONE;
}

void hms_board_end_interrupt(uint32_t token) {
    GIC_END_OF_INTERRUPT = token;
}

/* QEMU has no clock to set. */
void hms_board_set_frequency(uint32_t clock, uint64_t frequency_hz) {
    (void)clock;
    (void)frequency_hz;
}

/* QEMU has one suspend state, which keeps the core's registers. A real board picks PSCI's by the state's name. */
void hms_board_idle(const hms_sleep_state *core_state, const hms_sleep_state *cluster_state) {
    if (core_state != NULL || cluster_state != NULL) {
        psci(PSCI_CPU_SUSPEND, 0u, 0u, 0u);
    } else {
        __asm__ volatile("dsb sy\n wfi");
    }
}

void hms_board_write(const char *text) {
    for (; *text != '\0'; text++) {
        while ((UART_FLAGS & UART_FULL) != 0u) {
        }
        UART_DATA = (uint8_t)*text;
    }
}

void hms_board_halt(void) {
    for (;;) {
        psci(PSCI_SYSTEM_OFF, 0u, 0u, 0u);
        __asm__ volatile("wfi");
    }
}
