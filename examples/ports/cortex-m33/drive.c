/* One function for each task of drive.hms. Made-up sums stand in for the real work. */
#include "Drive.tasks.h"

#include <math.h>

/* Each is one word with one writer, so a job that is suspended cannot tear it. */
static volatile float angle, velocity, amperes, wanted_amperes, wanted_velocity, heat, duty, reported;

void task_current(uint32_t job) {
    (void)job;
    amperes += 0.2f * (wanted_amperes - amperes);
    duty = amperes * sinf(angle);
}

void task_speed(uint32_t job) {
    (void)job;
    wanted_amperes = 0.5f * (wanted_velocity - velocity);
}

void task_observer(uint32_t job) {
    (void)job;
    velocity += 0.01f * amperes;
    angle = fmodf(angle + 0.001f * velocity, 6.2831853f);
}

void task_report(uint32_t job) {
    (void)job;
    reported = velocity;
}

void task_torque(uint32_t job) {
    wanted_velocity = heat > 80.0f || job % 200u >= 100u ? 10.0f : 50.0f;
}

void task_thermal(uint32_t job) {
    (void)job;
    heat += 0.001f * (amperes * amperes - heat);
}
