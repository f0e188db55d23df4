/* One function for each task of rosace.hms. A made-up altitude hold stands in for ROSACE's own control laws. */
#ifdef BARE_METAL
#include "RosaceBareMetal.tasks.h"
#else
#include "Rosace.tasks.h"
#endif

/* Each has one writer. `after` puts a reader behind the job that wrote what it is meant to see. */
static volatile float h = 10000.0f, va = 230.0f, az, vz, q;
static volatile float h_seen = 10000.0f, va_seen = 230.0f, az_seen, vz_seen, q_seen;
static volatile float h_wanted, va_wanted, vz_wanted, elevator_wanted, throttle, elevator_angle, thrust;
static volatile float outputs[2], history[256];

void task_aircraft(uint32_t job) {
    (void)job;
    az = -40.0f * elevator_angle - 0.7f * vz;
    q = az / va;
    vz += 0.005f * az;
    h += 0.005f * vz;
    va += 0.005f * (thrust - 0.01f * va);
}

void task_h_filter(uint32_t job) {
    (void)job;
    h_seen += 0.25f * (h - h_seen);
}

void task_az_filter(uint32_t job) {
    (void)job;
    az_seen += 0.25f * (az - az_seen);
}

void task_vz_filter(uint32_t job) {
    (void)job;
    vz_seen += 0.25f * (vz - vz_seen);
}

void task_q_filter(uint32_t job) {
    (void)job;
    q_seen += 0.25f * (q - q_seen);
}

void task_va_filter(uint32_t job) {
    (void)job;
    va_seen += 0.25f * (va - va_seen);
}

void task_h_command(uint32_t job) {
    h_wanted = job < 50u ? 10000.0f : 10100.0f;
}

void task_va_command(uint32_t job) {
    (void)job;
    va_wanted = 230.0f;
}

void task_altitude_hold(uint32_t job) {
    (void)job;
    vz_wanted = 0.05f * (h_wanted - h_seen);
}

void task_vz_control(uint32_t job) {
    (void)job;
    elevator_wanted = 0.03f * (vz_seen - vz_wanted) + 0.002f * az_seen + 0.1f * q_seen;
}

void task_va_control(uint32_t job) {
    (void)job;
    throttle = 2.3f + 0.2f * (va_wanted - va_seen) + 0.04f * vz_seen + q_seen;
}

void task_elevator_out(uint32_t job) {
    (void)job;
    outputs[0] = elevator_wanted;
}

void task_throttle_out(uint32_t job) {
    (void)job;
    outputs[1] = throttle;
}

void task_elevator(uint32_t job) {
    (void)job;
    elevator_angle += 0.2f * (elevator_wanted - elevator_angle);
}

void task_engine(uint32_t job) {
    (void)job;
    thrust += 0.01f * (throttle - thrust);
}

void task_logging(uint32_t job) {
    history[job % 256u] = h;
}
