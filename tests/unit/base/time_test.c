#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <cmocka.h>

#include "daemon/base/memory.h"
#include "daemon/base/zone.h"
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
    struct zone zone = {0};
    assert_true(zone_open(&zone, "Europe/Berlin"));
    zone.bytes.data[(const char *)zone.kinds - zone.bytes.data] = 1; /* 194 days ahead */
    assert_false(zone_parse(&zone));
    zone_close(&zone);
}

/* Between them: both hemispheres, half an hour of summer time, summer time that is negative, and
 * changes before midnight and days after it. */
static const char *const awkward_zones[] = {
    "Europe/London",  "Europe/Dublin", "America/New_York",    "America/Nuuk",    "America/Santiago",
    "Asia/Jerusalem", "Asia/Tokyo",    "Australia/Lord_Howe", "Pacific/Chatham", "Africa/Cairo"};

static int64_t offset_by_the_c_library(int64_t time)
{
    struct tm local;
    return localtime_r(&(time_t){time / SECOND_MS}, &local)->tm_gmtoff * SECOND_MS;
}

static void zone_compare(const char *name, const char *from, const char *to, int64_t step)
{
    setenv("TZ", name, 1);
    tzset();
    zone_select(name);
    struct zone zone = {0};
    assert_true(zone_open(&zone, name));
    for (int64_t time = instant(from), end = instant(to); time < end; time += step) {
        int64_t local = time + offset_by_the_c_library(time);
        if (zone_to_local(time) != local || zone_instant(&zone, local, time) != time)
            fail_msg("%s at %s", name, rfc3339_format((char[RFC3339_SIZE]){0}, time));
    }
    zone_close(&zone);
}

static void zones_compare(void)
{
    for (size_t i = 0; i < COUNT_OF(awkward_zones); i++) {
        zone_compare(awkward_zones[i], "2028-01-01", "2029-01-01", 15 * MINUTE_MS);
        zone_compare(awkward_zones[i], "1960-01-01", "2110-01-01", 5 * DAY_MS + HOUR_MS);
    }
}

static void zones_agree_with_the_c_library(void **state)
{
    (void)state;
    zones_compare();
}

static void shell_run(const char *command)
{
    assert_int_equal(system(command), 0); /* NOLINT(cert-env33-c): the commands are literals */
}

static void slim_zone_files_are_read_by_their_rule(void **state)
{
    (void)state;
    char folder[] = "/tmp/cuffd-zones-XXXXXX";
    assert_non_null(mkdtemp(folder));
    setenv("TZDIR", folder, 1);
    shell_run("PATH=$PATH:/usr/sbin zic -b slim -d \"$TZDIR\" /usr/share/zoneinfo/tzdata.zi");
    struct zone zone = {0};
    assert_true(zone_open(&zone, "Europe/Berlin"));
    assert_in_range(zone.change_count, 1, 70); /* a fat file lists 143 */
    assert_int_equal(zone_instant(&zone, instant("2026-07-15T14:00"), 0),
                     instant("2026-07-15T12:00Z"));
    assert_int_equal(zone_instant(&zone, instant("2026-10-25T02:30"), 0),
                     instant("2026-10-25T00:30Z"));
    zone_close(&zone);
    zones_compare();
    shell_run("rm -r \"$TZDIR\"");
    unsetenv("TZDIR");
}

static void a_rule_may_count_the_days_of_the_year(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"A0B,J60,J300", "2028-02-29T12:00", "2028-02-29T12:00Z"},
        {"A0B,J60,J300", "2028-03-01T12:00", "2028-03-01T11:00Z"},
        {"A0B,59,300", "2028-02-29T12:00", "2028-02-29T11:00Z"},
        {"A0B,0/0,J365/25", "2028-01-01T01:00", "2028-01-01T00:00Z"},
        {"A0B,M13.1.0,M10.1.0", NULL, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct zone zone = {0};
        assert_true(zone_open(&zone, "Etc/UTC"));
        buffer_truncate(&zone.bytes, zone.bytes.size - strlen("UTC0\n"));
        buffer_printf(&zone.bytes, "%s\n", cases[i][0]);
        assert_int_equal(zone_parse(&zone), cases[i][1] != NULL);
        if (cases[i][1])
            assert_int_equal(zone_instant(&zone, instant(cases[i][1]), 0), instant(cases[i][2]));
        zone_close(&zone);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_calendar_agrees_with_the_c_library),
        cmocka_unit_test(times_are_read_in_their_usual_spellings),
        cmocka_unit_test(times_that_do_not_exist_are_refused),
        cmocka_unit_test(a_repeated_hour_is_the_one_nearer_to_arrival),
        cmocka_unit_test(a_zone_file_with_an_impossible_offset_is_refused),
        cmocka_unit_test(zones_agree_with_the_c_library),
        cmocka_unit_test(slim_zone_files_are_read_by_their_rule),
        cmocka_unit_test(a_rule_may_count_the_days_of_the_year),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
