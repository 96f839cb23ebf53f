/* A simulated arm, and recordings of a cuff on it. */
#include "proto/waveform/arm.h"

/* Where the mean lies between diastolic and systolic, for the beat that arterial_pressure draws. */
#define MEAN_FRACTION 0.4f
#define BREATH_HZ 0.23f

/* e to the power of -x, for x >= 0, within 0.1% of full scale. */
static float decay(float x)
{
    float root = 1 / (1 + x / 8 * (1 + x / 16 * (1 + x / 24)));
    root *= root;
    root *= root;
    return root * root;
}

static float bell(float x, float centre, float width)
{
    float distance = (x - centre) / width;
    return decay(distance * distance / 2);
}

static float fraction(float x)
{
    return x - (float)(int)x;
}

/* The sine of `turns` >= 0 whole circles, by Bhaskara's approximation. */
static float sine(float turns)
{
    float half = fraction(2 * turns), arch = half * (1 - half);
    return (fraction(turns) < 0.5f ? 16 : -16) * arch / (5 - 4 * arch);
}

static float uniform(struct arm *arm, float low, float high)
{
    uint32_t bits = arm->random += 0x9e3779b9u;
    bits = (bits ^ bits >> 16) * 0x85ebca6bu;
    bits = (bits ^ bits >> 13) * 0xc2b2ae35u;
    return low + (high - low) * (float)(bits >> 8) / (1 << 24);
}

/* Nearly normal, with a standard deviation of 1, and never beyond 3. */
static float normal(struct arm *arm)
{
    float sum = 0;
    for (int i = 0; i < 3; i++)
        sum += uniform(arm, -1, 1);
    return sum;
}

/* The time to the next beat, as a multiple of the average. */
static float next_interval(struct arm *arm)
{
    struct arm_beat *beat = &arm->beat;
    beat->ectopic = beat->next_ectopic;
    beat->next_ectopic =
        arm->settings.rhythm == ARM_ECTOPIC && !beat->ectopic && uniform(arm, 0, 1) < 0.15f;
    if (beat->ectopic)
        return 1.35f;
    if (beat->next_ectopic)
        return 0.65f;
    if (arm->settings.rhythm == ARM_FIBRILLATION)
        return uniform(arm, 0.62f, 1.38f);
    return 1 + 0.025f * sine(arm->breath) + 0.01f * normal(arm);
}

/* A longer wait fills the heart more, so the next beat is stronger, and lets the pressure fall
 * further. Breathing moves the whole pressure up and down. */
static void begin_beat(struct arm *arm)
{
    const struct arm_settings *settings = &arm->settings;
    struct arm_beat *beat = &arm->beat;
    float usual = 60 / settings->pulse, swing = settings->sys - settings->dia;
    float filling = beat->period / usual - 1, interval = next_interval(arm);
    float breathing = 0.015f * settings->sys * sine(arm->breath);
    beat->age -= beat->period;
    beat->period = usual * interval;
    beat->start = beat->end;
    beat->peak = settings->sys + breathing + swing * (0.35f * filling + 0.015f * normal(arm));
    beat->end = settings->dia + breathing - 0.3f * swing * (interval - 1);
}

/* A quick upstroke, then a run-off with the dicrotic wave on it. */
static float arterial_pressure(const struct arm_beat *beat)
{
    float rise = beat->period < 0.4f ? 0.3f * beat->period : 0.12f;
    if (beat->age < rise) {
        float x = beat->age / rise;
        return beat->start + (beat->peak - beat->start) * x * x * (3 - 2 * x);
    }
    float x = (beat->age - rise) / (beat->period - rise);
    float left = (1 - x) * (1 - 0.85f * x) + 0.12f * bell(x, 0.38f, 0.07f);
    return beat->end + (beat->peak - beat->end) * left;
}

/* The artery's volume, from 0 to 1, with `across` mmHg more inside it than outside. It yields most
 * at zero, and exponentially less as it collapses or is stretched. The curve is wider for the
 * stiff arteries that go with a wide pulse pressure. */
static float artery_volume(const struct arm *arm, float across)
{
    float scale = 0.25f + 0.75f * (arm->settings.sys - arm->settings.dia) / 40;
    float collapse = 11 * scale * arm->collapse, distension = 19 * scale * arm->distension;
    float volume = across < 0 ? collapse * decay(-across / collapse)
                              : collapse + distension * (1 - decay(across / distension));
    return volume / (collapse + distension);
}

/* The pulse in the cuff. Even a closed artery knocks on the cuff's upper edge. */
static float cuff_pulse(const struct arm *arm, float cuff)
{
    const struct arm_settings *settings = &arm->settings;
    float under =
        artery_volume(arm, arm->arterial - cuff) - artery_volume(arm, settings->dia - cuff);
    return settings->strength * (3.1f * under + 0.2f * arm_ppg(arm));
}

static void plan_jolt(struct arm *arm)
{
    arm->jolt.age = -uniform(arm, 2, 26);
    arm->jolt.length = uniform(arm, 0.5f, 2);
    arm->jolt.size = uniform(arm, 2, 8);
    arm->jolt.wobble_hz = uniform(arm, 1, 3);
    if (uniform(arm, 0, 1) < 0.25f)
        arm->jolt.size *= -1;
}

static float movement(struct arm *arm, float seconds)
{
    struct arm_jolt *jolt = &arm->jolt;
    jolt->age += seconds;
    if (jolt->age >= jolt->length)
        plan_jolt(arm);
    if (jolt->age < 0)
        return 0;
    float arch = sine(jolt->age / jolt->length / 2);
    return jolt->size * arch * arch * (0.7f + 0.3f * sine(jolt->age * jolt->wobble_hz));
}

/* A vehicle's body, the stretcher, the wheels and the engine, each wandering in frequency. */
static float vibration(struct arm *arm, float seconds)
{
    static const float hz[ARM_TONES] = {1.5f, 5, 11, 23};
    static const float mmhg[ARM_TONES] = {0.08f, 0.15f, 0.3f, 0.25f};
    float sum = 0;
    for (int i = 0; i < ARM_TONES; i++) {
        arm->tones[i] = fraction(arm->tones[i] + hz[i] * seconds * uniform(arm, 0.5f, 1.5f));
        sum += mmhg[i] * sine(arm->tones[i]);
    }
    return sum;
}

struct arm_settings arm_defaults(void)
{
    return (struct arm_settings){.sys = 120, .dia = 80, .pulse = 72, .strength = 1, .noise = 0.03f};
}

void arm_start(struct arm *arm, const struct arm_settings *settings)
{
    *arm = (struct arm){.settings = *settings, .random = settings->seed * 0x2545f491u};
    arm->collapse = uniform(arm, 0.8f, 1.2f);
    arm->distension = uniform(arm, 0.8f, 1.2f);
    arm->breath = uniform(arm, 0, 1);
    arm->beat.age = arm->beat.period = 60 / settings->pulse;
    arm->beat.end = settings->dia;
    begin_beat(arm);
    arm->beat.age = uniform(arm, 0, arm->beat.period);
    arm->arterial = arterial_pressure(&arm->beat);
    plan_jolt(arm);
}

float arm_step(struct arm *arm, float seconds, float cuff_mmhg)
{
    const struct arm_settings *settings = &arm->settings;
    arm->breath = fraction(arm->breath + BREATH_HZ * seconds);
    arm->beat.age += seconds;
    while (arm->beat.age >= arm->beat.period)
        begin_beat(arm);
    arm->arterial = arterial_pressure(&arm->beat);

    float felt = cuff_pulse(arm, cuff_mmhg);
    if (settings->movement > 0)
        felt += settings->movement * movement(arm, seconds);
    if (settings->vibration > 0)
        felt += settings->vibration * vibration(arm, seconds);
    /* A slack cuff passes little on. */
    float grip = cuff_mmhg <= 0 ? 0 : cuff_mmhg / (cuff_mmhg + 10);
    return cuff_mmhg + grip * felt + settings->noise * normal(arm);
}

float arm_ecg(const struct arm *arm)
{
    const struct arm_beat *beat = &arm->beat;
    float t = beat->age, squeeze = beat->period < 0.8f ? beat->period / 0.8f : 1;
    float t_wave = bell(t, 0.06f + 0.25f * squeeze, 0.045f * squeeze);
    float wander = 0.04f * sine(arm->breath);
    if (beat->ectopic)
        return wander + 1.3f * bell(t, 0.08f, 0.025f) - 0.4f * t_wave;
    float qrs = 1.1f * bell(t, 0.05f, 0.011f) - 0.1f * bell(t, 0.025f, 0.008f) -
                0.22f * bell(t, 0.078f, 0.009f);
    float atria = arm->settings.rhythm == ARM_FIBRILLATION
                      ? 0.04f * sine(28 * arm->breath)
                      : 0.13f * bell(t, beat->period - 0.11f * squeeze, 0.022f * squeeze);
    return wander + qrs + 0.27f * t_wave + (beat->next_ectopic ? 0 : atria);
}

float arm_ppg(const struct arm *arm)
{
    return (arm->arterial - arm->settings.dia) / (arm->settings.sys - arm->settings.dia);
}

float arm_map(const struct arm_settings *settings)
{
    return settings->dia + MEAN_FRACTION * (settings->sys - settings->dia);
}

/* An ideal pump and valve around the simulated arm. */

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
