/*
 * The drive's two interrupts on the AN521's first core, each at its gap and for its wcet. One timer raises both. They
 * yield as they spin, since QEMU's cores take turns.
 */
#include "hms_cortex_m.h"

#define REGISTER(address) (*(volatile uint32_t *)(address))
#define VECTORS REGISTER(0xE000ED08u)
#define PRIORITY(line) (*(volatile uint8_t *)(0xE000E400u + (line)))
#define TIMER_LINE 5u
#define FIRST_LINE 8u
#define ONE_SHOT 0xA3u

/* For checked_jobs.c: the counts that interrupts have taken from the first core's jobs. */
extern volatile uint32_t stolen;
volatile uint32_t stolen;

void __real_hms_board_halt(void);
void __wrap_hms_board_halt(void);

/* In counts of 50 ns. */
static struct {
    uint32_t wcet, gap, deadline, next, arrived, served;
} sources[] = {{50u, 1000u, 200u, 1000u, 0u, 0u}, {60u, 2200u, 400u, 950u, 0u, 0u}};

static void (*vectors[32])(void) __attribute__((aligned(1024)));
static volatile uint32_t depth, nested, late;

static void on_timer(void) {
    uint32_t now = (uint32_t)hms_clock();
    uint32_t wait = UINT32_MAX;
    REGISTER(0x4000202Cu) = 1u;
    for (uint32_t i = 0u; i < 2u; i++) {
        if (now >= sources[i].next) {
            sources[i].arrived = sources[i].next;
            sources[i].next += sources[i].gap;
            REGISTER(0xE000E200u) = 1u << (FIRST_LINE + i);
        }
        wait = sources[i].next - now < wait ? sources[i].next - now : wait;
    }
    REGISTER(0x40002020u) = wait;
    REGISTER(0x40002028u) = ONE_SHOT;
}

static void serve(uint32_t i) {
    uint32_t before = stolen;
    uint32_t start = (uint32_t)hms_clock();
    nested += depth++;
    while ((uint32_t)hms_clock() - start < sources[i].wcet + (stolen - before) - 4u) {
        __asm__ volatile("yield");
    }
    depth--;
    stolen = before + (uint32_t)hms_clock() - start;
    late += (uint32_t)hms_clock() - sources[i].arrived > sources[i].deadline ? 1u : 0u;
    sources[i].served++;
}

static void on_adc(void) {
    serve(0u);
}

static void on_can(void) {
    serve(1u);
}

void hms_setup(void) {
    for (uint32_t i = 0u; i < 23u; i++) {
        vectors[i] = ((void (*const *)(void))VECTORS)[i];
    }
    vectors[16u + TIMER_LINE] = on_timer;
    vectors[16u + FIRST_LINE] = on_adc;
    vectors[17u + FIRST_LINE] = on_can;
    VECTORS = (uint32_t)vectors;
    PRIORITY(FIRST_LINE) = 0x40u;
    PRIORITY(FIRST_LINE + 1u) = 0x80u;
    REGISTER(0xE000E100u) = 1u << TIMER_LINE | 3u << FIRST_LINE;
    on_timer();
}

void __wrap_hms_board_halt(void) {
    const uint32_t counts[] = {sources[0].served, sources[1].served, nested, late};
    const char *const names[] = {"adc ", ", can ", ", nested ", ", late "};
    for (uint32_t i = 0u; i < 4u; i++) {
        hms_board_write(names[i]);
        hms_write_number(counts[i], hms_board_write);
    }
    __real_hms_board_halt();
}
