/*
 * Maps each task's stack into the upper address range, which boards leave unused, with at least 2 MiB of nothing below
 * it. So an overflow faults at once, even by a large array that is barely touched.
 */
#include "hms_aarch64.h"

#include <stddef.h>

#define UPPER_RANGE 0xFFFFFF8000000000u
#define ENTRIES 512u
#define PAGE_BYTES 4096u
#define SLOT_BYTES ((uint64_t)(HMS_STACK_TABLES + 1u) * ENTRIES * PAGE_BYTES)
#define ADDRESS_BITS 0x0000FFFFFFFFF000u
#define TABLE 3u
#define DATA_PAGE 0x0060000000000403u /* accessed, and never executed */

#define MMU_ON 1u
#define UPPER_CONTROLS 0xFFBF0000u /* of TCR_EL1 */
#define WALK_ATTRIBUTES 0x3F00u    /* the lower range's */
#define SMALL_PAGES_39_BITS 0x80190000u

/* The physical address, and how the board has mapped it. */
static uint64_t translate(const hms_page *page) {
    uint64_t result;
    __asm__ volatile("at s1e1w, %1\n isb\n mrs %0, par_el1" : "=r"(result) : "r"(page));
    return result;
}

static uint64_t table_entry(const hms_page *table) {
    return (translate(table) & ADDRESS_BITS) | TABLE;
}

static uint64_t page_entry(const hms_page *page) {
    uint64_t found = translate(page);
    uint64_t types;
    uint64_t type = 0u;
    __asm__ volatile("mrs %0, mair_el1" : "=r"(types));
    /* Processors may report a type without its allocation hints, so the nearest one is taken. */
    for (uint64_t other = 1u; other < 8u; other++) {
        if (((types >> 8u * other ^ found >> 56) & 0xFFu) < ((types >> 8u * type ^ found >> 56) & 0xFFu)) {
            type = other;
        }
    }
    return (found & ADDRESS_BITS) | (found >> 7 & 3u) << 8 | type << 2 | DATA_PAGE;
}

uint64_t hms_stack_top(uint32_t task) {
    return UPPER_RANGE + task * SLOT_BYTES + (uint64_t)(ENTRIES + HMS_STACK_PAGES) * PAGE_BYTES;
}

bool hms_is_beside_stack(uint64_t address) {
    return address >= UPPER_RANGE && address < hms_stack_top(hms_application.table->task_count - 1u);
}

const char *hms_map_stacks(void) {
    uint32_t tasks = hms_application.table->task_count;
    hms_page *middle = &hms_pages[1];
    hms_page *next = middle + HMS_MIDDLE_TABLES(tasks);
    if ((int64_t)(uintptr_t)hms_pages < 0) {
        return "link the program into the lower address range: the upper one is for the stacks";
    }
    for (uint32_t i = 0u; i < HMS_MIDDLE_TABLES(tasks); i++) {
        hms_pages[0].words[i] = table_entry(&middle[i]);
    }
    for (uint32_t task = 0u; task < tasks; task++) {
        hms_page *tables = next;
        next += HMS_STACK_TABLES;
        for (uint32_t i = 0u; i < HMS_STACK_TABLES; i++) {
            uint32_t index = task * (HMS_STACK_TABLES + 1u) + 1u + i;
            middle[index / ENTRIES].words[index % ENTRIES] = table_entry(&tables[i]);
        }
        for (uint32_t i = 0u; i < HMS_STACK_PAGES; i++) {
            tables[i / ENTRIES].words[i % ENTRIES] = page_entry(next++);
        }
    }
    return NULL;
}

const char *hms_use_stacks(void) {
    uint64_t system;
    uint64_t controls;
    __asm__ volatile("mrs %0, sctlr_el1\n mrs %1, tcr_el1" : "=r"(system), "=r"(controls));
    if ((system & MMU_ON) == 0u) {
        return "hms_board_init must turn the MMU on";
    }
    controls = (controls & ~(uint64_t)UPPER_CONTROLS) | (controls & WALK_ATTRIBUTES) << 16 | SMALL_PAGES_39_BITS;
    __asm__ volatile("dsb ish\n msr ttbr1_el1, %0\n msr tcr_el1, %1\n isb\n tlbi vmalle1\n dsb nsh\n isb"
                     :
                     : "r"(translate(hms_pages) & ADDRESS_BITS), "r"(controls)
                     : "memory");
    return NULL;
}
