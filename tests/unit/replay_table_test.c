#include "firmware-client/ports/linux/replay/table.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define MARCH_1 INT64_C(1772352900000) /* 2026-03-01T08:15:00Z */

static struct table table;

static enum table_result read_text(const char *text)
{
    table_free(&table);
    return table_read(&table, span_of(text));
}

static const struct table_row *first_row(const char *text)
{
    if (read_text(text) != TABLE_READ)
        fail_msg("%s\nwas refused: %s", text, table.problem);
    return table.rows;
}

static void assert_refused(const char *text, const char *cause)
{
    if (read_text(text) != TABLE_BAD || !strstr(table.problem, cause))
        fail_msg("%s\ngave \"%s\", not \"%s\"", text, table.problem, cause);
}

static void rows_keep_their_values_and_are_sorted_by_time(void **state)
{
    (void)state;
    const struct table_row *rows = first_row("patient,t_s,sys,dia,map,pulse,spo2,temp_c,resp\n"
                                             "a,240,176,87,107,70,96,36.65,18\n"
                                             "b,0,0,,NA,300.5\n"
                                             "c,240,90\n");
    assert_int_equal(table.count, 3);
    assert_false(table.dated);
    assert_string_equal(rows[0].device, "b");
    assert_int_equal(rows[0].given, VITAL_BIT(VITAL_SYS) | VITAL_BIT(VITAL_PULSE));
    assert_int_equal(rows[0].values[VITAL_PULSE], 301);
    const int32_t values[VITAL_COUNT] = {176, 87, 107, 70, 96, 367, 18};
    assert_memory_equal(rows[1].values, values, sizeof values);
    assert_int_equal(rows[1].time, 240000);
    assert_int_equal(rows[2].line, 4);
}

static void a_spreadsheet_is_read_with_its_units(void **state)
{
    (void)state;
    const struct table_row *row = first_row(
        "Ward \"3, night\n\nPatient;Device ID;MRN;Time;Systolic (kPa);Pulse pressure;Temp °F;Note\n"
        "Ann Doe;c1; H-7 ;2026-03-01T09:15:00+01:00;16,0;40;98,6;\"two\nlines; \"\"quoted\"\"\"\n"
        ";;;;\n");
    assert_int_equal(table.count, 1);
    assert_string_equal(row->device, "c1");
    assert_string_equal(row->mrn, "H-7");
    assert_int_equal(row->time, MARCH_1);
    assert_int_equal(row->given, VITAL_BIT(VITAL_SYS) | VITAL_BIT(VITAL_TEMP));
    assert_int_equal(row->values[VITAL_SYS], 120);
    assert_int_equal(row->values[VITAL_TEMP], 370);
    assert_string_equal(table.ignored, "\"Pulse pressure\", \"Note\", \"Patient\"");
    assert_int_equal(first_row("t\tsys\tunit\n0\t16\tkPa\n")->values[VITAL_SYS], 120);
}

static void dates_are_told_from_offsets(void **state)
{
    (void)state;
    assert_int_equal(first_row("ts,hr\n1772352900,60\n")->time, MARCH_1);
    assert_true(table.dated);
    assert_int_equal(first_row("ts,hr\n1772352900000,60\n")->time, MARCH_1);
    assert_int_equal(first_row("t_ms,hr\n1772352900,60\n")->time, 1772352900);
    assert_false(table.dated);
    setenv("TZ", "EST5", 1);
    tzset();
    assert_int_equal(first_row("time,hr\n2026-03-01 03:15,60\n")->time, MARCH_1);
}

static void recordings_are_not_tables(void **state)
{
    (void)state;
    assert_int_equal(read_text("t_s,cuff_mmhg\n0,150\n"), TABLE_ABSENT);
    assert_int_equal(read_text("t_s,pulse,pleth\n0,60,0.4\n"), TABLE_ABSENT);
    assert_int_equal(read_text("0,150\n"), TABLE_ABSENT);
    assert_int_equal(read_text(""), TABLE_ABSENT);
}

static void errors_name_the_line(void **state)
{
    (void)state;
    assert_refused("t_s,sys,note\n0,120,\"a\nb\"\n60,12o\n", "line 4: \"12o\" is not a number");
    assert_refused("t_s,sys\n0,1e9\n", "line 2: \"1e9\" is too large");
    assert_refused("t_s,temp\n0,36,6\n", "line 2: it has more cells");
    assert_refused("t_s,sys,note\n0,120,\"open\n60,121,\n", "line 2: a quotation mark");
    assert_refused("time,sys\n01/02/2026,120\n", "line 2: \"01/02/2026\" is not a time");
    assert_refused("time,sys\n2026-03-01,120\n60,120\n", "line 3: \"60\" mixes dates");
    assert_refused("t_s;sys\n240;120\n5.280;120\n", "line 3: a number seems to have a thousands");
    assert_refused("patient,t_s,sys\na/b,0,120\n", "line 2: \"a/b\" cannot name a cuff");
    assert_refused("patient,t_s,sys\na,0,120\n,60,120\n", "line 3: \"\" cannot name a cuff");
    assert_refused("patient,t_s,sys\na,0,120\nTotal,0,120\n", "line 3: \"Total\" starts a summary");
    assert_refused("t_s,hr,pulse\n0,60,61\n", "line 1: \"pulse\" means the same");
    assert_refused("sys,dia\n120,80\n", "line 1: the header names no time");
    assert_refused("t_s,sys\n", "no readings");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rows_keep_their_values_and_are_sorted_by_time),
        cmocka_unit_test(a_spreadsheet_is_read_with_its_units),
        cmocka_unit_test(dates_are_told_from_offsets),
        cmocka_unit_test(recordings_are_not_tables),
        cmocka_unit_test(errors_name_the_line),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
