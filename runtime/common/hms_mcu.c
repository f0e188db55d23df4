#include "hms_mcu.h"

void hms_fail(const char *message, const char *subject) {
    hms_board_write("error: ");
    hms_board_write(message);
    hms_board_write(subject);
    hms_board_write("\n");
    hms_board_halt();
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
