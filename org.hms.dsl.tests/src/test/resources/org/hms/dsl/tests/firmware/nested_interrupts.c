/* An interrupt comes at 450 us of each pass and lasts until 550 us. It raises one of a higher rank, and one of its own.
 */
#include "S.tasks.h"
#include "hms_aarch64.h"

#define SOFTWARE_INTERRUPT (*(volatile uint32_t *)0x08000F00u)
#define TO_THIS_CORE 0x02000000u
#define LOW 27u /* the virtual timer */
#define HIGH 2u
#define LAST 3u

void hms_setup(void) {
    hms_board_rank_interrupt(LOW, 0u);
    hms_board_rank_interrupt(LAST, 0u);
    hms_board_rank_interrupt(HIGH, 1u);
    hms_board_enable_interrupt(LOW);
    hms_board_enable_interrupt(LAST);
    hms_board_enable_interrupt(HIGH);
#ifdef TIMER_RANK
    hms_board_rank_interrupt(HMS_TIMER_INTERRUPT, TIMER_RANK);
#endif
}

static void serve_low(void) {
    uint64_t until = hms_clock() + hms_clock_hz() / 10000u;
    uint64_t differs;
    hms_board_write("(low");
    SOFTWARE_INTERRUPT = TO_THIS_CORE | LAST;
    __asm__ volatile("msr cntv_ctl_el0, xzr\n mov x9, #42\n dup v8.2d, x9\n dup v31.2d, x9\n cmp x9, #42\n"
                     "str %w2, [%1]\n dsb sy\n isb\n"
                     "cset %0, ne\n mov x10, v8.d[1]\n eor x10, x10, x9\n orr %0, %0, x10\n"
                     "mov x10, v31.d[0]\n sub x10, x10, #42\n orr %0, %0, x10"
                     : "=&r"(differs)
                     : "r"(&SOFTWARE_INTERRUPT), "r"(TO_THIS_CORE | HIGH)
                     : "x9", "x10", "v8", "v31", "cc", "memory");
    while (hms_clock() < until) {
    }
    hms_board_write(differs == 0u ? "kept)" : "lost)");
}

void hms_interrupt(uint32_t id) {
    if (id == LOW) {
        serve_low();
    } else if (id == HIGH) {
        __asm__ volatile("mov x9, #1\n movi v8.2d, #0\n movi v31.2d, #0\n cmp x9, #0" : : : "x9", "v8", "v31", "cc");
        hms_board_write("(high)");
    } else {
        hms_board_write("(last)\n");
    }
}

void task_a(uint32_t job) {
    (void)job;
    __asm__ volatile("msr cntv_tval_el0, %0\n msr cntv_ctl_el0, %1" : : "r"(hms_clock_hz() * 45u / 100000u), "r"(1ul));
}

void task_b(uint32_t job) {
    (void)job;
}
