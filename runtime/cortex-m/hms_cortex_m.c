/* What the two forms of the Cortex-M port share. */
#include "hms_cortex_m.h"

#define VECTORS (*(void (*const *const volatile *)(void))0xE000ED08u)
#define PENDSV 14
#define SYSTEM_PRIORITIES_3 (*(volatile uint32_t *)0xE000ED20u)
#define PENDSV_LOWEST 0x00FF0000u

void hms_fail(const char *message, const char *subject) {
    hms_board_write("error: ");
    hms_board_write(message);
    hms_board_write(subject);
    hms_board_write("\n");
    hms_board_halt();
}

void hms_claim_pendsv(void) {
    if (VECTORS[PENDSV] != hms_switch_handler) {
        hms_fail("put hms_switch_handler into the vector table, in place of ", "PendSV_Handler");
    }
    SYSTEM_PRIORITIES_3 |= PENDSV_LOWEST;
}

void hms_start_table(void) {
    if (!hms_runtime_start(&hms_application, HMS_PASSES)) {
        hms_fail("use rounder times: the tick or a limit cannot be counted by the timer within 64 bits", "");
    }
}

void hms_serve(bool stopping) {
    uint64_t now = hms_clock();
    hms_runtime_serve(now);
    if (stopping || now >= hms_runtime_end()) {
        hms_runtime_report(now, hms_board_sets_frequencies, hms_board_write);
        hms_board_halt();
    }
}
