#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <time.h>

#include <cmocka.h>

#include "daemon/base/memory.h"
#include "daemon/base/zone_file.h"
#include "proto/civil.h"

static int64_t instant(const char *text)
{
    int64_t time = 0;
    bool zoned;
    assert_true(rfc3339_parse(text, &time, &zoned));
    return time;
}

static void the_calendar_agrees_with_the_c_library(void **state)
{
    (void)state;
    for (time_t seconds = -62167219200; seconds < 253402300800; seconds += 3 * 86400 + 3671) {
        struct tm wanted;
        gmtime_r(&seconds, &wanted);
        struct civil got = civil_from_instant(seconds * SECOND_MS + 7);
        struct civil same = {wanted.tm_year + 1900,
                             wanted.tm_mon + 1,
                             wanted.tm_mday,
                             wanted.tm_hour,
                             wanted.tm_min,
                             wanted.tm_sec,
                             7};
        assert_memory_equal(&got, &same, sizeof got);
        assert_int_equal(civil_to_instant(&got), seconds * SECOND_MS + 7);
    }
}

static void times_are_read_in_their_usual_spellings(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"2026-03-01T08:15:00Z", "2026-03-01T08:15:00Z"},
        {"2026-03-01t08:15:00.123456z", "2026-03-01T08:15:00.123Z"},
        {"2026-03-01 00:15+05:30", "2026-02-28T18:45:00Z"},
        {"2024-02-29T23:00:00,5-0100", "2024-03-01T00:00:00.500Z"},
        {"2026-03-01", "2026-03-01T00:00:00Z"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(rfc3339_format((char[RFC3339_SIZE]){0}, instant(cases[i][0])),
                            cases[i][1]);
}

static void times_that_do_not_exist_are_refused(void **state)
{
    (void)state;
    static const char *const cases[] = {"",
                                        "2026-02-29",
                                        "2026-13-01",
                                        "2026-03-01T24:00",
                                        "2026-03-01T08",
                                        "2026-03-01T08:15:00.",
                                        "2026-03-01T08:15+1",
                                        "2026-03-01T08:15Zz"};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_false(rfc3339_parse(cases[i], &(int64_t){0}, &(bool){0}));
}

static void a_repeated_hour_is_the_one_nearer_to_arrival(void **state)
{
    (void)state;
    zone_select("Europe/London");
    int64_t local = instant("2026-10-25T01:30"), summer = instant("2026-10-25T00:30Z");
    assert_int_equal(zone_from_local(local, summer + 29 * MINUTE_MS), summer);
    assert_int_equal(zone_from_local(local, summer + 31 * MINUTE_MS), summer + HOUR_MS);
    assert_int_equal(zone_from_local(instant("2026-10-25T02:00"), 0), instant("2026-10-25T02:00Z"));
    assert_int_equal(zone_from_local(instant("2026-03-29T01:30"), 0), instant("2026-03-29T01:30Z"));
}

static void a_zone_file_with_an_impossible_offset_is_refused(void **state)
{
    (void)state;
    struct zone_file zone = {0};
    assert_true(zone_file_open(&zone, "Europe/Berlin"));
    zone.bytes.data[(const char *)zone.kinds - zone.bytes.data] = 1; /* 194 days ahead */
    assert_false(zone_file_parse(&zone));
    zone_file_close(&zone);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_calendar_agrees_with_the_c_library),
        cmocka_unit_test(times_are_read_in_their_usual_spellings),
        cmocka_unit_test(times_that_do_not_exist_are_refused),
        cmocka_unit_test(a_repeated_hour_is_the_one_nearer_to_arrival),
        cmocka_unit_test(a_zone_file_with_an_impossible_offset_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
