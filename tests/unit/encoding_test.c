#include "proto/text/encoding.h"

#include <stdlib.h>
#include <string.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define assert_decodes(literal, expected) \
    check_decodes(literal, sizeof(literal) - 1, expected, NULL)
#define assert_refused(literal, cause) check_decodes(literal, sizeof(literal) - 1, "", cause)

/* The room is exactly what the header promises, so the sanitizer sees any overrun. */
static void check_decodes(const char *bytes, size_t size, const char *expected, const char *cause)
{
    char *text = malloc(TEXT_DECODED_SIZE(size));
    size_t length;
    const char *problem = text_decode(bytes, size, text, &length);
    if (cause)
        assert_true(problem && strstr(problem, cause));
    else
        assert_null(problem);
    assert_string_equal(text, expected);
    assert_int_equal(length, strlen(expected));
    free(text);
}

static void utf8_loses_only_its_marks(void **state)
{
    (void)state;
    assert_decodes("", "");
    assert_decodes("°C € 𝄞", "°C € 𝄞");
    assert_decodes("\357\273\277a\n\357\273\277b", "a\nb");
    assert_decodes("\357\273\277a\377", "a\357\277\275");
}

static void utf16_is_read_with_or_without_a_mark(void **state)
{
    (void)state;
    assert_decodes("\377\376a\0\254\040", "a€");
    assert_decodes("\376\377\0a\040\254", "a€");
    assert_decodes("a\0,\0\351\0", "a,é");
    assert_decodes("\0a\0,\0\351", "a,é");
    assert_decodes("\377\376\064\330\036\335", "𝄞");
}

static void broken_utf16_keeps_its_neighbours(void **state)
{
    (void)state;
    assert_decodes("\377\376\064\330a\0", "\357\277\275a");
    assert_decodes("\377\376a\0b", "a\357\277\275");
    assert_decodes("\377\376\064\330", "\357\277\275");
}

static void what_is_not_utf8_is_windows_1252(void **state)
{
    (void)state;
    assert_decodes("37\260C \226 M\374ller", "37°C – Müller");
    assert_decodes("\200\200\200", "€€€");
    assert_decodes("\300\257", "À¯");             /* an overlong slash */
    assert_decodes("\355\240\200", "í\302\240€"); /* a surrogate */
    assert_decodes("\342\202", "â‚");             /* cut short */
}

static void every_line_end_becomes_one_newline(void **state)
{
    (void)state;
    assert_decodes("a\r\nb\rc\n\r\nd\r\rz\032", "a\nb\nc\n\nd\n\nz");
}

static void other_formats_are_named(void **state)
{
    (void)state;
    assert_refused("PK\3\4....", "workbook");
    assert_refused("\037\213\010", "compressed");
    assert_refused("%PDF-1.7", "PDF");
    assert_refused("\377\376\0\0a\0\0\0", "UTF-32");
    assert_refused("0.00,151.8\n0.01,15\0001.9\n", "NUL");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(utf8_loses_only_its_marks),
        cmocka_unit_test(utf16_is_read_with_or_without_a_mark),
        cmocka_unit_test(broken_utf16_keeps_its_neighbours),
        cmocka_unit_test(what_is_not_utf8_is_windows_1252),
        cmocka_unit_test(every_line_end_becomes_one_newline),
        cmocka_unit_test(other_formats_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
