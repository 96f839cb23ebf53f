/* The signals are drawn here, from beats at known times, so that each test can choose their shape.
 */
#include "proto/waveform/strip.h"

#include "proto/waveform/arm.h"

#include <math.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

enum { BEATS_MAX = 400 };

struct scene {
    enum signal_kind signal;
    int rate;
    double seconds, pulse;
    double scatter;    /* each interval is off by up to this share */
    int ectopic_every; /* an early beat, wide and thrice as tall, then a pause */
    double gain, offset;
    double echo;                 /* the T wave or the reflected wave, as a share of the beat */
    double noise, hum, wander;   /* as shares of the beat */
    double quiet_from, quiet_to; /* seconds with no beats */
    double burst_from, burst_to; /* seconds of heavy noise */
};

struct beats {
    double time[BEATS_MAX];
    bool ectopic[BEATS_MAX];
    int count;
};

static struct beats drawn, found;
static uint32_t seed = 1;

/* From -1 to 1. */
static double random_share(void)
{
    seed = seed * 1664525 + 1013904223;
    return seed / 2147483648.0 - 1;
}

static double bump(double time, double width)
{
    return exp(-time * time / (2 * width * width));
}

static struct scene scene_of(int signal, double pulse)
{
    return (struct scene){.signal = (enum signal_kind)signal,
                          .rate = 250,
                          .seconds = 30,
                          .pulse = pulse,
                          .gain = 1,
                          .echo = 0.3,
                          .noise = 0.01};
}

static void beats_draw(const struct scene *scene)
{
    drawn.count = 0;
    double period = 60 / scene->pulse;
    for (int n = 1; (n - 0.5) * period < scene->seconds - 0.3; n++) {
        bool ectopic = scene->ectopic_every && n % scene->ectopic_every == 0;
        double time = (n - 0.5 - 0.35 * ectopic + scene->scatter / 2 * random_share()) * period;
        if (time >= scene->quiet_from && time < scene->quiet_to)
            continue;
        drawn.ectopic[drawn.count] = ectopic;
        drawn.time[drawn.count++] = time;
    }
}

static double beat_shape(const struct scene *scene, double age, bool ectopic)
{
    double pace = sqrt(fmin(60 / scene->pulse, 1.3)); /* waves crowd together at speed */
    if (scene->signal == SIGNAL_PPG)
        return bump(age - 0.04, (age < 0.04 ? 0.045 : 0.14) * pace) +
               scene->echo * bump(age - 0.38 * pace, 0.06 * pace);
    if (ectopic)
        return 3 * bump(age, 0.03) - bump(age - 0.28, 0.06);
    return 0.15 * bump(age + 0.16 * pace, 0.025) + bump(age, 0.011) -
           0.25 * bump(age - 0.03, 0.01) + scene->echo * bump(age - 0.28 * pace, 0.05 * pace);
}

static void on_beat(void *context, uint32_t time_ms, bool distinct)
{
    struct beats *beats = context;
    if (distinct && beats->count < BEATS_MAX)
        beats->time[beats->count++] = time_ms / 1000.0;
}

static struct strip_result play(struct scene scene)
{
    beats_draw(&scene);
    found.count = 0;
    struct strip strip;
    strip_start(&strip, &(struct strip_settings){scene.signal, scene.rate, on_beat, &found});
    for (int i = 0; i < scene.seconds * scene.rate; i++) {
        double time = (double)i / scene.rate;
        double noise = time >= scene.burst_from && time < scene.burst_to ? 5 : scene.noise;
        double value = noise * random_share() + scene.hum * sin(2 * M_PI * 50 * time) +
                       scene.wander * sin(2 * M_PI * 0.25 * time);
        for (int beat = 0; beat < drawn.count; beat++)
            if (fabs(time - drawn.time[beat]) < 1)
                value += beat_shape(&scene, time - drawn.time[beat], drawn.ectopic[beat]);
        strip_add(&strip, (float)(scene.offset + scene.gain * value));
    }
    return strip_finish(&strip);
}

static void assert_pulse(struct scene scene, bool irregular)
{
    struct strip_result result = play(scene);
    if (fabs(result.pulse - scene.pulse) > 2 || result.irregular != irregular)
        fail_msg("%s of %g/min at %d Hz gave %d/min, irregular %d, refusal \"%s\"",
                 signal_name(scene.signal), scene.pulse, scene.rate, result.pulse, result.irregular,
                 strip_refusal_code(result.refusal));
}

static void every_pulse_is_counted_at_every_rate(void **state)
{
    (void)state;
    static const int pulses[] = {25, 40, 72, 120, 180, 240}, rates[] = {100, 360, 1000};
    for (int signal = SIGNAL_ECG; signal <= SIGNAL_PPG; signal++) {
        for (size_t i = 0; i < 18; i++) {
            int pulse = pulses[i / 3];
            struct scene scene = scene_of(signal, pulse);
            scene.rate = rates[i % 3];
            assert_pulse(scene, false);
        }
    }
    struct scene slowest = scene_of(SIGNAL_PPG, 90);
    slowest.rate = SIGNAL_RATE_MIN;
    assert_pulse(slowest, false);
}

static void beats_are_reported_where_they_are(void **state)
{
    (void)state;
    for (int signal = SIGNAL_ECG; signal <= SIGNAL_PPG; signal++) {
        struct scene scene = scene_of(signal, 70);
        scene.scatter = 0.4;
        play(scene);
        assert_int_equal(found.count, drawn.count);
        for (int i = 0; i < drawn.count; i++)
            assert_float_equal(found.time[i], drawn.time[i], 0.03);
    }
}

static void tall_echoes_are_not_beats(void **state)
{
    (void)state;
    struct scene ecg = scene_of(SIGNAL_ECG, 60), ppg = scene_of(SIGNAL_PPG, 60);
    ecg.echo = 1.5;
    ppg.echo = 0.6;
    assert_pulse(ecg, false);
    assert_pulse(ppg, false);
}

static void size_offset_hum_and_wander_do_not_matter(void **state)
{
    (void)state;
    for (int signal = SIGNAL_ECG; signal <= SIGNAL_PPG; signal++) {
        struct scene scene = scene_of(signal, 84);
        scene.gain = signal == SIGNAL_ECG ? -0.2 : 900;
        scene.offset = signal == SIGNAL_ECG ? 300 : 2e6;
        scene.hum = 0.3;
        scene.wander = 1;
        assert_pulse(scene, false);
    }
}

static void uneven_rhythms_are_flagged_and_still_counted(void **state)
{
    (void)state;
    struct scene scene = scene_of(SIGNAL_ECG, 90);
    scene.scatter = 0.35;
    assert_pulse(scene, true);
    scene.scatter = 0.05;
    assert_pulse(scene, false);
    scene.ectopic_every = 30;
    assert_pulse(scene, false);
    scene.ectopic_every = 2;
    assert_pulse(scene, true);
}

static void a_burst_of_noise_is_left_out(void **state)
{
    (void)state;
    for (int signal = SIGNAL_ECG; signal <= SIGNAL_PPG; signal++) {
        struct scene scene = scene_of(signal, 72);
        scene.seconds = 60;
        scene.burst_from = 20;
        scene.burst_to = 24;
        assert_pulse(scene, false);
    }
}

static void a_long_pause_gains_no_beats_and_no_rate(void **state)
{
    (void)state;
    struct scene scene = scene_of(SIGNAL_ECG, 60);
    scene.quiet_from = 8;
    scene.quiet_to = 24;
    scene.noise = 0.05;
    assert_int_equal(play(scene).refusal, STRIP_PAUSE);
    assert_int_equal(found.count, drawn.count);
    scene.quiet_from = 26;
    scene.quiet_to = scene.seconds;
    assert_int_equal(play(scene).refusal, STRIP_PAUSE);
    scene.quiet_from = 0; /* the leads were put on late */
    scene.quiet_to = 6;
    scene.noise = 0;
    assert_pulse(scene, false);
}

static void what_holds_no_rhythm_is_refused(void **state)
{
    (void)state;
    for (int signal = SIGNAL_ECG; signal <= SIGNAL_PPG; signal++) {
        struct scene scene = scene_of(signal, 60);
        scene.quiet_to = scene.seconds;
        scene.noise = 0;
        assert_int_equal(play(scene).refusal, STRIP_FLAT);
        scene.hum = 1;
        assert_int_not_equal(play(scene).refusal, STRIP_ANSWERED);
        scene.hum = 0;
        scene.noise = 1;
        for (int round = 0; round < 50; round++)
            assert_int_equal(play(scene).refusal, STRIP_NOISY);
        scene = scene_of(signal, 120);
        scene.seconds = 4.9;
        assert_int_equal(play(scene).refusal, STRIP_TOO_SHORT);
    }
    struct scene coarse = scene_of(SIGNAL_ECG, 60);
    coarse.rate = 49;
    assert_int_equal(play(coarse).refusal, STRIP_TOO_COARSE);
}

static void the_simulated_arm_is_read_through_broken_samples(void **state)
{
    (void)state;
    for (int i = 0; i < 4; i++) {
        enum signal_kind signal = i % 2 ? SIGNAL_ECG : SIGNAL_PPG;
        struct arm_settings settings = arm_defaults();
        settings.rhythm = i / 2 ? ARM_FIBRILLATION : ARM_REGULAR;
        struct arm arm;
        arm_start(&arm, &settings);
        struct strip strip;
        strip_start(&strip, &(struct strip_settings){.signal = signal, .rate = 250});
        for (int sample = 0; sample < 250 * 120; sample++) {
            arm_step(&arm, 0.004f, 0);
            float value = signal == SIGNAL_ECG ? arm_ecg(&arm) : arm_ppg(&arm);
            strip_add(&strip, sample % 997 == 0 ? NAN : sample % 991 == 0 ? INFINITY : value);
        }
        struct strip_result result = strip_finish(&strip);
        assert_in_range(result.pulse, settings.pulse - 3, settings.pulse + 3);
        assert_int_equal(result.irregular, settings.rhythm == ARM_FIBRILLATION);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_pulse_is_counted_at_every_rate),
        cmocka_unit_test(beats_are_reported_where_they_are),
        cmocka_unit_test(tall_echoes_are_not_beats),
        cmocka_unit_test(size_offset_hum_and_wander_do_not_matter),
        cmocka_unit_test(uneven_rhythms_are_flagged_and_still_counted),
        cmocka_unit_test(a_burst_of_noise_is_left_out),
        cmocka_unit_test(a_long_pause_gains_no_beats_and_no_rate),
        cmocka_unit_test(what_holds_no_rhythm_is_refused),
        cmocka_unit_test(the_simulated_arm_is_read_through_broken_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
