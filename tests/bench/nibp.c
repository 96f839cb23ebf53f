/* The processor time that the cuff analysis takes for a minute of signal at 100 Hz. */
#include "proto/waveform/nibp.h"
#include "proto/waveform/arm.h"

#include <stdio.h>
#include <time.h>

enum { RATE = 100, MINUTE = 60 * RATE, ROUNDS = 500 };
#define BUDGET_MS 2.0

static double milliseconds_for(float pulse)
{
    static float samples[MINUTE];
    struct arm_settings arm = arm_defaults();
    arm.pulse = pulse;
    size_t count = arm_record(
        &arm, &(struct arm_recording){.rate_hz = RATE, .top = 180, .speed = 2.4f}, samples, MINUTE);
    clock_t began = clock();
    for (int round = 0; round < ROUNDS; round++) {
        struct nibp nibp;
        nibp_start(&nibp, &(struct nibp_settings){.rate_hz = RATE});
        for (size_t i = 0; i < count; i++)
            nibp_add(&nibp, samples[i]);
        if (count != MINUTE || nibp_measure(&nibp).error != NIBP_OK)
            return -1;
    }
    return 1000.0 * (double)(clock() - began) / CLOCKS_PER_SEC / ROUNDS;
}

int main(void)
{
    static const float pulses[] = {72, 200};
    int status = 0;
    for (size_t i = 0; i < sizeof pulses / sizeof *pulses; i++) {
        double taken = milliseconds_for(pulses[i]);
        printf("a minute at 100 Hz, pulse %.0f: %.2f ms (budget %.0f)\n", pulses[i], taken,
               BUDGET_MS);
        status |= taken < 0 || taken >= BUDGET_MS;
    }
    return status;
}
