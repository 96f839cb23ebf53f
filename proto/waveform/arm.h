/* A simulated arm in a cuff: a heart, and an artery whose volume follows the pressure across its
 * wall. It knows nothing of the analysis. The same settings give the same signals on every run.
 * No heap, no OS and no libm, so that it also runs on a bare processor. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum arm_rhythm { ARM_REGULAR, ARM_FIBRILLATION, ARM_ECTOPIC };

struct arm_settings {
    uint32_t seed;  /* also chooses the artery's stiffness */
    float sys, dia; /* mmHg, as averages over beats; sys > dia */
    float pulse;    /* a minute; above 0 */
    enum arm_rhythm rhythm;
    float strength;  /* 1 gives pulses of about 2.5 mmHg in the cuff, 0 gives none */
    float movement;  /* 1 is moderate: a jolt of 2 to 8 mmHg, for 0.5 to 2 s, about every 15 s */
    float vibration; /* 1 is moderate: a vehicle, 0.3 mmHg RMS between 1.5 and 23 Hz */
    float noise;     /* the sensor's, mmHg RMS */
};

enum { ARM_TONES = 4 };

/* `settings` may be changed between steps. The rest is private. */
struct arm {
    struct arm_settings settings;
    uint32_t random;
    float collapse, distension; /* the artery's own departure from the usual stiffness */
    struct arm_beat {
        float age, period;      /* seconds */
        float start, peak, end; /* arterial pressure */
        bool ectopic, next_ectopic;
    } beat;
    float arterial, breath;
    struct arm_jolt {
        float age, length, size, wobble_hz; /* the age is negative while it is still to come */
    } jolt;
    float tones[ARM_TONES];
};

/* 120/80 with a regular pulse of 72, at rest, on a good sensor. */
struct arm_settings arm_defaults(void);

void arm_start(struct arm *arm, const struct arm_settings *settings);

/* Moves on by `seconds` (at most 0.04) with the air in the cuff at `cuff_mmhg`. Returns what a
 * sensor there reads: that pressure with pulses, movement, vibration and noise. */
float arm_step(struct arm *arm, float seconds, float cuff_mmhg);

/* The ECG in mV, and a finger's PPG from about 0 to 1, at the present moment. */
float arm_ecg(const struct arm *arm);
float arm_ppg(const struct arm *arm);

/* The true mean arterial pressure. */
float arm_map(const struct arm_settings *settings);

enum arm_sweep { ARM_STEADY, ARM_STEPPED, ARM_INFLATION };

/* How a cuff is driven. All but the rate may be left zero. */
struct arm_recording {
    float rate_hz;
    enum arm_sweep sweep;
    float top;    /* the highest pressure; by default 30 to 45 mmHg above systolic */
    float bottom; /* where a deflation ends in release; by default well below diastolic */
    float speed;  /* mmHg/s; by default 3, or 4 on inflation. Steps are 6 mmHg and last two beats */
};

/* Records a whole measurement, from rest to release. Returns the number of samples written,
 * which is `capacity` if they did not all fit. With the defaults, 180 seconds always fit. */
size_t arm_record(const struct arm_settings *settings, const struct arm_recording *recording,
                  float *samples, size_t capacity);
