#include "tests/unit/support/tape.h"

struct tape tape;

void tape_record(struct arm_settings arm, struct arm_recording recording)
{
    recording.rate_hz = recording.rate_hz > 0 ? recording.rate_hz : RATE;
    tape.count = arm_record(&arm, &recording, tape.samples, CAPACITY);
}

void tape_record_ordinary(void)
{
    tape_record(arm_defaults(), (struct arm_recording){0});
}

void tape_start(struct nibp_settings settings)
{
    settings.rate_hz = settings.rate_hz > 0 ? settings.rate_hz : RATE;
    assert_true(nibp_start(&tape.nibp, &settings));
}

void tape_feed(size_t from, size_t to)
{
    for (size_t i = from; i < to; i++)
        nibp_add(&tape.nibp, tape.samples[i]);
}

struct nibp_result tape_measure_with(struct nibp_settings settings)
{
    tape_start(settings);
    tape_feed(0, tape.count);
    return nibp_measure(&tape.nibp);
}

struct nibp_result tape_measure(void)
{
    return tape_measure_with((struct nibp_settings){0});
}

size_t tape_passing(float mmhg)
{
    size_t i = tape.count - 1;
    while (tape.samples[i] < mmhg)
        i--;
    return i;
}

void tape_ramp(float from, float to, float seconds)
{
    for (int i = 0; i < (int)(seconds * RATE); i++)
        nibp_add(&tape.nibp, from + (to - from) * (float)i / (seconds * RATE));
}

void assert_reads(struct nibp_result result, float sys, float dia)
{
    assert_string_equal(nibp_error_name(result.error), "ok");
    assert_near(result.sys, sys, 8);
    assert_near(result.dia, dia, 8);
}

int tape_beats_judged(enum nibp_verdict verdict, float from_s, float to_s)
{
    int found = 0;
    struct nibp_beat beat;
    for (size_t i = 0; nibp_beat(&tape.nibp, i, &beat); i++)
        found += beat.verdict == verdict && beat.seconds >= from_s && beat.seconds <= to_s;
    return found;
}
