/* Both forms of the Cortex-M port switch contexts in PendSV, which a vendor's project may have given to another. */
#include "hms_cortex_m.h"

#define VECTORS (*(void (*const *const volatile *)(void))0xE000ED08u)
#define PENDSV 14
#define SYSTEM_PRIORITIES_3 (*(volatile uint32_t *)0xE000ED20u)
#define PENDSV_LOWEST 0x00FF0000u

void hms_claim_pendsv(void) {
    if (VECTORS[PENDSV] != hms_switch_handler) {
        hms_fail("put hms_switch_handler into the vector table, in place of ", "PendSV_Handler");
    }
    SYSTEM_PRIORITIES_3 |= PENDSV_LOWEST;
}
