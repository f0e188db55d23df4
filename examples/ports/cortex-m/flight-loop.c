/* One function for each task of flight-loop.hms. A made-up rate loop on one axis stands in for the real work. */
#include "FlightLoop.tasks.h"

/* No job is preempted and `after` orders them, so they share these without locks. */
static int32_t spin, measured, filtered, gravity, angle, stick, torque, millivolts;
static char display[2];

void task_gyro(uint32_t job) {
    (void)job;
    spin += torque / 64;
    measured = spin;
}

void task_filter(uint32_t job) {
    (void)job;
    filtered += (measured - filtered) / 4;
}

void task_pid(uint32_t job) {
    (void)job;
    torque = 2 * (stick - filtered);
}

void task_accel(uint32_t job) {
    (void)job;
    gravity += spin / 1000;
}

void task_attitude(uint32_t job) {
    (void)job;
    angle += filtered / 100 + (gravity - angle) / 50;
}

void task_radio(uint32_t job) {
    stick = job % 250u < 125u ? 2000 : -2000;
}

void task_osd(uint32_t job) {
    (void)job;
    display[0] = angle > 0 ? '>' : '<';
    display[1] = millivolts < 14000 ? '!' : ' ';
}

void task_battery(uint32_t job) {
    millivolts = 16800 - (int32_t)(job % 15000u) / 5;
}
