#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

#include "daemon/formats/records.h"
#include "proto/waveform/nibp.h"

static bool failed_reading_says(const char *code, const char *words)
{
    struct reading reading = {0};
    snprintf(reading.error, sizeof reading.error, "%s", code);
    struct json json = {0};
    json_object(&json, NULL);
    reading_members(&json, &reading);
    json_object_end(&json);
    bool found = strstr(json.text.data, words) != NULL;
    buffer_free(&json.text);
    return found;
}

static void each_refusal_brings_its_advice(void **state)
{
    (void)state;
    for (int error = NIBP_OK + 1; error <= NIBP_NO_MEASUREMENT; error++)
        assert_true(failed_reading_says(nibp_error_name(error), nibp_error_advice(error)));
}

static void other_codes_bring_none(void **state)
{
    (void)state;
    assert_false(failed_reading_says("", "advice"));
    assert_false(failed_reading_says("ok", "advice"));
    assert_false(failed_reading_says("E42", "advice"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_refusal_brings_its_advice),
        cmocka_unit_test(other_codes_bring_none),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
