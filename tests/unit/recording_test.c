#include "proto/text/recording.h"

#include "proto/text/encoding.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static struct recording recording;

static bool read_at(const char *text, double rate)
{
    return recording_read(&recording, span_of(text), (struct recording_options){.rate = rate});
}

static void assert_reads(const char *text, double given, int rate, size_t count)
{
    if (!read_at(text, given))
        fail_msg("%.60s\nwas refused: %s", text, recording.problem);
    if (recording.rate != rate || recording.count != count)
        fail_msg("%.60s\ngave %zu samples at %d Hz", text, recording.count, recording.rate);
}

/* The text must hold 150.5, 149.25 and 148 mmHg at 100 Hz. */
static void assert_usual(const char *text, double given)
{
    assert_reads(text, given, 100, 3);
    const float *samples = recording.samples;
    if (samples[0] != 150.5f || samples[1] != 149.25f || samples[2] != 148 ||
        recording.signal != SIGNAL_CUFF || recording.bridged_s != 0)
        fail_msg("%s\ngave %g %g %g", text, samples[0], samples[1], samples[2]);
}

static void assert_refused(const char *text, double given, const char *cause)
{
    if (read_at(text, given) || !strstr(recording.problem, cause))
        fail_msg("%.60s\ngave \"%s\", not \"%s\"", text, recording.problem, cause);
}

/* Rows whose value is the true time, and whose time is that plus up to `jitter`, cut short. */
static char *ramp_text(double rate, size_t count, int decimals, double jitter)
{
    char *text = malloc(count * 24 + 1), *at = text;
    for (size_t i = 0; i < count; i++) {
        double time = (double)i / rate;
        double tick = pow(10, -decimals), late = jitter * (double)(i * i % 7) / 6;
        at += sprintf(at, "%.*f,%.4f\n", decimals, floor((time + late) / tick + 1e-6) * tick, time);
    }
    return text;
}

static void assert_ramp(char *text, int rate, size_t count, double within_s)
{
    assert_reads(text, 0, rate, count);
    for (size_t i = 0; i < count; i++)
        assert_float_equal(recording.samples[i], (float)i / (float)rate, within_s);
    free(text);
}

static void separators_and_decimal_marks(void **state)
{
    (void)state;
    assert_usual("t_s,cuff_mmhg\n0.00,150.5\n0.01,149.25\n0.02,148\n", 0);
    assert_usual("t_s;cuff_mmhg\n0;150,5\n0,01;149,25\n0,02;148", 0);
    assert_usual("0,00\t150,5\n0,01\t149,25\n0,02\t148\n", 0);
    assert_usual("  0,00   150,5\n  0,01   149,25\n  0,02   148\n", 0);
    assert_usual("0.00, 150.5,\n0.01, 149.25,\n0.02, 148,\n,,\n", 0);
    assert_usual("\"0,00\",\"150,5\"\n\"0,01\",\"149,25\"\n\"0,02\",\"148\"\n", 0);
    assert_usual("0|150.5\n1e-2|1.4925e2\n2e-2|148\n", 0);
}

static void titles_comments_and_headers(void **state)
{
    (void)state;
    assert_usual("sep=;\nVisit 2 of 12 03 2026\nRate;100\n\nZeit;Druck\ns;mmHg\n"
                 "0;150,5\n# pump off\n0,01;149,25\n\n0,02;148\n",
                 0);
    assert_usual("# cuff t\n150.5 0\n149.25 0.01\n148 0.02\n", 0);
    assert_usual("t,p\n0,150.5\nt,p\n0.01,149.25,released\n0.02,148\n", 0);
    assert_usual(",t_s,valve,cuff_mmhg\n0,0,on,150.5\n1,0.01,on,149.25\n2,0.02,off,148\n", 0);
    assert_usual("t,ecg,cuff\n0,1,150.5\n0.01,2,149.25\n0.02,3,148\n", 0);
}

static void times_in_any_unit(void **state)
{
    (void)state;
    assert_usual("5000,150.5\n5010,149.25\n5020,148\n", 0);
    assert_usual("0,150.5\n10000,149.25\n20000,148\n", 0);
    assert_usual("1772352900000,150.5\n1772352900010,149.25\n1772352900020,148\n", 0);
    assert_usual("08:14:59.99,150.5\n08:15:00.00,149.25\n08:15:00.01,148\n", 0);
    assert_usual("2026-03-01 08:15:00.00,150.5\n2026-03-01 08:15:00.01,149.25\n"
                 "2026-03-01 08:15:00.02,148\n",
                 0);
    assert_reads("time (ms),p\n0,1\n1,2\n2,3\n", 0, 1000, 3);
}

static void a_given_rate_serves_where_there_are_no_times(void **state)
{
    (void)state;
    assert_usual("150.5\n149.25\n148\n", 100);
    assert_usual("cuff\n150,5\n149,25\n148\n", 100);
    assert_usual("0,150.5\n1,149.25\n2,148\n", 100);
    assert_usual("0,150.5\n0.01,149.25\n0.02,148\n", 100);
    assert_refused("150.5\n149.25\n", 0, "--rate");
    assert_refused("0,150.5\n1,149.25\n2,148\n", 0, "ms or a count");
    assert_refused("0,150.5\n0.01,149.25\n", 50, "100.0 Hz, unlike --rate");
    assert_refused("150.5\n149.25\n", 24, "from 25 to 1,000 Hz");
}

static void whole_numbers_with_a_comma_are_told_from_decimals(void **state)
{
    (void)state;
    assert_reads("0,150\n10,149\n20,148\n", 0, 100, 3);
    assert_float_equal(recording.samples[1], 149, 0);
    assert_reads("150,5\n150,25\n150,125\n149,5\n", 50, 50, 4);
    assert_float_equal(recording.samples[1], 150.25, 0);
}

static void the_header_names_the_signal_and_its_unit(void **state)
{
    (void)state;
    assert_reads("time (s)  pressure (kPa)\n0 20\n0.01 10\n", 0, 100, 2);
    assert_float_equal(recording.samples[0], 150.0124, 0.001);
    assert_reads("t_s,ECG (µV)\n0,-235\n0.004,10\n", 0, 250, 2);
    assert_int_equal(recording.signal, SIGNAL_ECG);
    assert_float_equal(recording.samples[0], -0.235, 1e-6);
    struct recording_options ppg = {.signal = SIGNAL_PPG};
    assert_true(recording_read(&recording, span_of("t,cuff,pleth\n0,1,2\n0.01,1,2\n"), ppg));
    assert_int_equal(recording.signal, SIGNAL_PPG);
    assert_float_equal(recording.samples[0], 2, 0);
}

static void uneven_times_give_even_samples(void **state)
{
    (void)state;
    assert_ramp(ramp_text(360, 3601, 3, 0), 360, 3601, 0.001);     /* coarse */
    assert_ramp(ramp_text(500, 5001, 2, 0), 500, 5001, 0.0001);    /* repeated */
    assert_ramp(ramp_text(100, 1002, 4, 0.008), 100, 1002, 0.009); /* jittered */
    assert_ramp(ramp_text(62.4, 625, 5, 0), 62, 621, 0.005);       /* not a whole rate */
}

static void short_gaps_are_bridged_and_counted(void **state)
{
    (void)state;
    char text[4000], *at = text;
    for (int i = 0; i <= 300; i++)
        if (i < 100 || i >= 200)
            at += sprintf(at, i == 50 ? "%d,NaN\n" : "%d,%d\n", 10 * i, i);
    assert_reads(text, 0, 100, 301);
    assert_float_equal(recording.bridged_s, 1.01, 0.001);
    for (int i = 0; i <= 300; i++)
        assert_float_equal(recording.samples[i], i, 0.001);
    sprintf(at, "5100,1\n");
    assert_refused(text, 0, "line 202: a gap of more than 2 s");
}

static void errors_name_the_line(void **state)
{
    (void)state;
    assert_refused("t,cuff\n0,1\n\n0.01,12o.5\n", 0, "line 4: \"12o.5\" is not a number");
    assert_refused("t,cuff\nzero,1\n0.01,2\n0.02,3\n", 0, "line 2: \"zero\" is not a time");
    assert_refused("0,1.5\n0.02,2\n0.01,3\n", 0, "line 3: the time goes backwards");
    assert_refused("0,1.5\n0.01,1e30\n", 0, "line 2: \"1e30\" is too large");
    assert_refused("0,1.5\n0.01,2\n0.02,3\n0.03,4,5\n", 0, "line 4: \"0.03,4,5\" has more numbers");
    assert_refused("t,p\n0,00,150,5\n0,01,149,2\n", 0, "line 2: cannot tell which of 4 columns");
    assert_refused("0;998\n0,01;1.024\n", 0, "line 2: a number seems to have a thousands");
    assert_refused("", 0, "no rows of numbers");
    assert_refused("t_s,cuff_mmhg\n0.00,150\n", 0, "fewer than two samples");
    assert_refused("t;p\n1;150\n1;151\n", 0, "the same time");
}

static void limits_hold_at_their_edges(void **state)
{
    (void)state;
    assert_refused("t_s,p\n0,1\n0.05,2\n", 0, "20.0 Hz, outside");
    assert_refused("t_s,p\n0,1\n0.0005,2\n", 0, "2000.0 Hz, outside");
    assert_ramp(ramp_text(25, 15001, 2, 0), 25, 15000, 0.001);
    char *text = ramp_text(25, 15002, 2, 0);
    assert_refused(text, 0, "line 15002: this is past the limit of 10 minutes");
    free(text);

    size_t size = 2 * ((size_t)SIGNAL_SAMPLES_MAX + 2);
    text = calloc(size + 1, 1);
    for (size_t i = 0; i < size; i++)
        text[i] = "1\n"[i % 2];
    assert_refused(text, 1000, "line 600002: more samples than the limit");
    text[size - 4] = '\0';
    assert_reads(text, 1000, 1000, SIGNAL_SAMPLES_MAX);
    free(text);
}

static void damaged_files_are_read_within_the_limits_or_refused_with_a_reason(void **state)
{
    (void)state;
    static const char sound[] = "# a\nt_ms;cuff kPa\n0;20,5\n10;20\n20;\"19\"\n30;18\n40;17\n";
    static const char damage[] = "0019.,;;\t \n\n\"e-:#\377";
    uint32_t random = 1;
    int read = 0;
    for (int round = 0; round < 20000; round++) {
        char bytes[sizeof sound], text[TEXT_DECODED_SIZE(sizeof sound)];
        memcpy(bytes, sound, sizeof sound);
        for (int i = 0; i <= round % 8; i++) {
            random = random * 1664525 + 1013904223;
            bytes[(random >> 8) % (sizeof sound - 1)] =
                damage[(random >> 24) % (sizeof damage - 1)];
        }
        size_t length;
        assert_null(text_decode(bytes, sizeof sound - 1, text, &length));
        if (!read_at(text, round % 2 ? 100 : 0)) {
            assert_true(strlen(recording.problem) > 10);
            continue;
        }
        read++;
        assert_in_range(recording.rate, SIGNAL_RATE_MIN, SIGNAL_RATE_MAX);
        assert_in_range(recording.count, 2, SIGNAL_SAMPLES_MAX);
        for (size_t i = 0; i < recording.count; i++)
            assert_true(recording.samples[i] > -1e10f && recording.samples[i] < 1e10f);
    }
    assert_in_range(read, 1000, 19000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separators_and_decimal_marks),
        cmocka_unit_test(titles_comments_and_headers),
        cmocka_unit_test(times_in_any_unit),
        cmocka_unit_test(a_given_rate_serves_where_there_are_no_times),
        cmocka_unit_test(whole_numbers_with_a_comma_are_told_from_decimals),
        cmocka_unit_test(the_header_names_the_signal_and_its_unit),
        cmocka_unit_test(uneven_times_give_even_samples),
        cmocka_unit_test(short_gaps_are_bridged_and_counted),
        cmocka_unit_test(errors_name_the_line),
        cmocka_unit_test(limits_hold_at_their_edges),
        cmocka_unit_test(damaged_files_are_read_within_the_limits_or_refused_with_a_reason),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
