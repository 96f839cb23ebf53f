#include "firmware-client/core/message.h"

#include "proto/topic.h"

#include <string.h>

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define MARCH_1 INT64_C(1772352900000) /* 2026-03-01T08:15:00Z */

static char text[MESSAGE_SIZE(4)];

static const char *reading_text(struct reading_message reading)
{
    struct writer writer = writer_start(text, sizeof text);
    message_write_reading(&writer, &reading);
    assert_false(writer.overflowed);
    return text;
}

static const char *snippet_text(struct snippet_message snippet)
{
    struct writer writer = writer_start(text, sizeof text);
    message_write_snippet(&writer, &snippet);
    assert_false(writer.overflowed);
    return text;
}

static void a_reading_holds_what_was_measured(void **state)
{
    (void)state;
    assert_string_equal(reading_text((struct reading_message){.values = {120, 80}}),
                        "{\"sys\":120,\"dia\":80}");
    assert_string_equal(
        reading_text((struct reading_message){
            .origin = {.id = "a1-7", .time = MARCH_1, .mrn = "H-1", .wants_receipt = true},
            .values = {142, 91, 108, 77, 96, 371, 16},
            .flags = FLAG_MOVEMENT | FLAG_IRREGULAR}),
        "{\"id\":\"a1-7\",\"time\":\"2026-03-01T08:15:00Z\",\"mrn\":\"H-1\",\"receipt\":true,"
        "\"sys\":142,\"dia\":91,\"map\":108,\"pulse\":77,\"spo2\":96,\"temp\":37.1,\"resp\":16,"
        "\"flags\":[\"movement\",\"irregular\"]}");
}

static void a_failure_keeps_its_zeros_and_its_age(void **state)
{
    (void)state;
    assert_string_equal(reading_text((struct reading_message){.origin.has_age = true,
                                                              .zeros = VITAL_BIT(VITAL_SYS),
                                                              .error = "weak_pulse"}),
                        "{\"age_ms\":0,\"sys\":0,\"error\":\"weak_pulse\"}");
}

static void a_scanned_tag_stays_a_string(void **state)
{
    (void)state;
    assert_string_equal(reading_text((struct reading_message){.origin.mrn = "\"\\\n\037é"}),
                        "{\"mrn\":\"\\\"\\\\\\u000a\\u001fé\"}");
}

static void a_snippet_gives_its_scale_in_plain_digits(void **state)
{
    (void)state;
    const int16_t samples[] = {17012, -32768};
    struct snippet_message snippet = {
        .origin.id = "a", .rate = 100, .scale_exponent = -2, .samples = samples, .count = 2};
    assert_string_equal(snippet_text(snippet),
                        "{\"id\":\"a\",\"signal\":\"cuff\",\"rate\":100,\"scale\":0.01,\"index\":0,"
                        "\"samples\":[17012,-32768],\"last\":false}");
    snippet = (struct snippet_message){.signal = SIGNAL_PPG,
                                       .rate = 25,
                                       .scale_exponent = 2,
                                       .offset = -5,
                                       .index = 50,
                                       .last = true,
                                       .derive = true};
    assert_string_equal(snippet_text(snippet),
                        "{\"derive\":true,\"signal\":\"ppg\",\"rate\":25,\"scale\":100,"
                        "\"offset\":-5,\"index\":50,\"samples\":[],\"last\":true}");
}

static void a_status_may_report_an_empty_battery(void **state)
{
    (void)state;
    struct writer writer = writer_start(text, sizeof text);
    message_write_status(&writer, &(struct status_message){.state = "idle",
                                                           .has_battery = true,
                                                           .category = "adult",
                                                           .time = MARCH_1 + 5});
    assert_string_equal(text, "{\"state\":\"idle\",\"battery\":0,\"category\":\"adult\","
                              "\"time\":\"2026-03-01T08:15:00.005Z\"}");
}

static void the_longest_messages_fit_the_stated_room(void **state)
{
    (void)state;
    char name[READING_ID_MAX + 1] = {0};
    memset(name, 'x', READING_ID_MAX);
    struct message_origin origin = {name, MARCH_1 + 1, true, UINT32_MAX, name, true};
    struct reading_message reading = {origin, .flags = ~0u, .error = "diastolic_not_found"};
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        reading.values[vital] = INT32_MIN;
    assert_in_range(strlen(reading_text(reading)), 400, MESSAGE_SIZE(0) - 1);
    struct snippet_message snippet = {origin,    SIGNAL_CUFF, 1000,          -9,
                                      INT32_MIN, UINT32_MAX,  .derive = true};
    assert_in_range(strlen(snippet_text(snippet)), 300, MESSAGE_SIZE(0) - 1);
}

static void too_little_room_is_reported_at_every_size(void **state)
{
    (void)state;
    struct reading_message reading = {.origin.id = "a", .values = {120}, .flags = FLAG_POSITION};
    size_t needed = strlen(reading_text(reading)) + 1;
    for (size_t room = 1; room <= needed; room++) {
        memset(text, '#', sizeof text);
        struct writer writer = writer_start(text, room);
        message_write_reading(&writer, &reading);
        assert_int_equal(writer.overflowed, room < needed);
        assert_int_equal(strlen(text), writer.size);
        assert_int_equal(text[room], '#');
    }
}

static void the_writer_handles_extreme_numbers_and_excerpts(void **state)
{
    (void)state;
    struct writer writer = writer_start(text, sizeof text);
    writer_decimal(&writer, -5, 2);
    writer_decimal(&writer, INT64_MIN, 18);
    writer_excerpt(&writer, span_of("\033[2J 67890123456789012345678901€"));
    assert_string_equal(text, "-0.05-9.223372036854775808\" [2J 67890123456789012345678901...\"");
}

static void a_prefix_is_a_topic_that_a_broker_takes(void **state)
{
    (void)state;
    static const char *const refused[] = {
        "",         "a/",   "$SYS",         "a/+",          "#", "a\n", "a\x7F",
        "\xC2\x9F", "\xE9", "\xEF\xB7\x90", "\xEF\xBF\xBE",
    };
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
        assert_false(topic_prefix_valid(refused[i]));
    assert_true(topic_prefix_valid("h\xC3\xB4pital/ward 7/$"));
    char longest[TOPIC_PREFIX_MAX + 2] = {0};
    memset(longest, 'a', TOPIC_PREFIX_MAX);
    assert_true(topic_prefix_valid(longest));
    longest[TOPIC_PREFIX_MAX] = 'a';
    assert_false(topic_prefix_valid(longest));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_reading_holds_what_was_measured),
        cmocka_unit_test(a_failure_keeps_its_zeros_and_its_age),
        cmocka_unit_test(a_scanned_tag_stays_a_string),
        cmocka_unit_test(a_prefix_is_a_topic_that_a_broker_takes),
        cmocka_unit_test(a_snippet_gives_its_scale_in_plain_digits),
        cmocka_unit_test(a_status_may_report_an_empty_battery),
        cmocka_unit_test(the_longest_messages_fit_the_stated_room),
        cmocka_unit_test(too_little_room_is_reported_at_every_size),
        cmocka_unit_test(the_writer_handles_extreme_numbers_and_excerpts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
