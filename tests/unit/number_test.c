#include "proto/text/number.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static size_t doubt_in(const char *cells)
{
    struct number_column column = {0};
    size_t line = 0;
    for (struct span rest = span_of(cells); rest.start;)
        number_column_note(&column, span_split(&rest, ' '), ++line);
    return number_column_doubt(&column);
}

static void numbers_give_the_nearest_double(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        double value;
    } cases[] = {{"120", 120}, {"36.65", 36.65}, {"36,65", 36.65},          {" -0.235\t", -0.235},
                 {"+.5", 0.5}, {"7.", 7},        {"1.518e+02", 151.8},      {"1,5E-3", 0.0015},
                 {"−4", -4},   {"007", 7},       {"\302\24012\302\240", 12}};
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        double value = 0;
        if (!number_parse(span_of(cases[i].text), &value) || value != cases[i].value)
            fail_msg("%s gave %.17g", cases[i].text, value);
    }
}

static void the_whole_range_of_a_double_is_read(void **state)
{
    (void)state;
    double value;
    assert_true(number_parse(span_of("1e308"), &value) && value > 9e307);
    assert_true(number_parse(span_of("1e-999"), &value) && value == 0);
    assert_true(number_parse(span_of("0e999"), &value) && value == 0);
    const char *long_one = "0000000000000000000000000000000000000000000000000000000000000000120";
    assert_true(number_parse(span_of(long_one), &value) && value == 120);
}

static void all_else_is_no_number(void **state)
{
    (void)state;
    static const char *const cases[] = {
        "",        "-",     ".",   "12o", "1 2",
        "1,234.5", "1.2.3", "nan", "inf", "0x10",
        "1e",      "1e999", "--1", "e5",  "99999999999999999999e300"};
    double value;
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++)
        if (number_parse(span_of(cases[i]), &value))
            fail_msg("took %s", cases[i]);
}

static void only_the_span_is_read(void **state)
{
    (void)state;
    double value;
    assert_true(number_parse((struct span){"12345", 2}, &value));
    assert_true(value == 12);
}

static void absent_values_are_known(void **state)
{
    (void)state;
    assert_true(number_absent(span_of("")));
    assert_true(number_absent(span_of("NaN")));
    assert_true(number_absent(span_of("#N/A")));
    assert_false(number_absent(span_of("0")));
    assert_false(number_absent(span_of("nap")));
}

static void a_column_shows_its_thousands(void **state)
{
    (void)state;
    assert_int_equal(doubt_in("0 240 5,280 6,000"), 3);
    assert_int_equal(doubt_in("1.024 998"), 1);
    assert_int_equal(doubt_in("151.834 151.841"), 0);
    assert_int_equal(doubt_in("151.834 152 151.84"), 0);
    assert_int_equal(doubt_in("0.998 1.024 12"), 0);
    assert_int_equal(doubt_in("240 5.280 6000"), 0);
}

static void moments_may_be_clock_times(void **state)
{
    (void)state;
    double seconds;
    bool is_clock;
    assert_true(moment_parse(span_of("1,5"), &seconds, &is_clock) && seconds == 1.5 && !is_clock);
    assert_true(moment_parse(span_of("02:03.5"), &seconds, &is_clock) && seconds == 123.5);
    assert_true(is_clock);
    assert_true(moment_parse(span_of("1:00:01"), &seconds, &is_clock) && seconds == 3601);
    assert_true(moment_parse(span_of("1970-01-02T00:00:00.250Z"), &seconds, &is_clock));
    assert_true(seconds == 86400.25);
    assert_false(moment_parse(span_of("1:75"), &seconds, &is_clock));
    assert_false(moment_parse(span_of("1:2:3:4"), &seconds, &is_clock));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_give_the_nearest_double),
        cmocka_unit_test(the_whole_range_of_a_double_is_read),
        cmocka_unit_test(all_else_is_no_number),
        cmocka_unit_test(only_the_span_is_read),
        cmocka_unit_test(absent_values_are_known),
        cmocka_unit_test(a_column_shows_its_thousands),
        cmocka_unit_test(moments_may_be_clock_times),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
