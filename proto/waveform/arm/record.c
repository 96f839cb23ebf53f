/* An ideal pump and valve around the simulated arm. */
#include "proto/waveform/arm.h"

#define PUMP_SPEED 20.0f /* mmHg/s */
#define RELEASE_SPEED 60.0f
#define STEP_SPEED 40.0f
#define STEP_MMHG 6.0f

struct recorder {
    struct arm arm;
    float interval, cuff;
    float *samples;
    size_t count, capacity;
};

static void run(struct recorder *recorder, float seconds, float speed)
{
    for (int left = (int)(seconds / recorder->interval + 0.5f);
         left > 0 && recorder->count < recorder->capacity; left--) {
        recorder->cuff += speed * recorder->interval;
        recorder->samples[recorder->count++] =
            arm_step(&recorder->arm, recorder->interval, recorder->cuff);
    }
}

static void move_to(struct recorder *recorder, float target, float speed)
{
    float velocity = target > recorder->cuff ? speed : -speed;
    run(recorder, (target - recorder->cuff) / velocity, velocity);
}

/* The steps are not timed to the beats, so some beats fall on one. */
static void step_down_to(struct recorder *recorder, float bottom)
{
    float dwell = 0.6f + 2 * 60 / recorder->arm.settings.pulse;
    run(recorder, dwell, 0);
    while (recorder->cuff > bottom && recorder->count < recorder->capacity) {
        move_to(recorder, recorder->cuff - STEP_MMHG, STEP_SPEED);
        run(recorder, dwell, 0);
    }
}

static float or_default(float value, float fallback)
{
    return value > 0 ? value : fallback;
}

size_t arm_record(const struct arm_settings *settings, const struct arm_recording *recording,
                  float *samples, size_t capacity)
{
    struct recorder recorder = {.interval = 1 / recording->rate_hz, .capacity = capacity};
    recorder.samples = samples;
    arm_start(&recorder.arm, settings);
    float swing = settings->sys - settings->dia;
    float top = or_default(recording->top, settings->sys + 26 + swing / 6);
    float bottom = or_default(recording->bottom, 0.75f * settings->dia - swing / 4);

    run(&recorder, 1, 0);
    if (recording->sweep == ARM_INFLATION) {
        move_to(&recorder, top, or_default(recording->speed, 4));
    } else {
        move_to(&recorder, top, PUMP_SPEED);
        if (recording->sweep == ARM_STEPPED)
            step_down_to(&recorder, bottom);
        else
            move_to(&recorder, bottom, or_default(recording->speed, 3));
    }
    move_to(&recorder, 0, RELEASE_SPEED);
    run(&recorder, 2, 0);
    return recorder.count;
}
