/* Which of a shared cuff's users a message names, in each way that a message can come. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "daemon/formats/cuffs.h"
#include "daemon/formats/gatt.h"
#include "daemon/formats/mapping.h"

static int json_user(const char *text)
{
    struct sent_reading sent;
    reading_decode(span_of(text), &sent);
    assert_string_equal(sent.fault, "");
    return sent.user;
}

static void json_names_a_user_by_a_small_number(void **unused)
{
    (void)unused;
    assert_int_equal(json_user("{\"sys\":120}"), 0);
    assert_int_equal(json_user("{\"user\":0}"), 1);
    assert_int_equal(json_user("{\"user_slot\":\"2\"}"), 3);
    assert_int_equal(json_user("{\"USER_ID\":254}"), 255);
    assert_int_equal(json_user("{\"user\":255}"), 256);
    assert_int_equal(json_user("{\"user\":\"--\"}"), 0);
    assert_int_equal(json_user("{\"user_id\":90210,\"user_slot\":1}"), 2);
    assert_int_equal(json_user("{\"user_slot\":1,\"user_id\":90210}"), 2);
    assert_int_not_equal(json_user("{\"user\":\"guest\"}"), json_user("{\"user\":\"host\"}"));
    assert_int_not_equal(json_user("{\"user\":1001}"), json_user("{\"user\":1002}"));
    assert_true(json_user("{\"user\":1,\"user\":2}") > 256);
}

static void user_note(void *context, const char *device, const struct sent_reading *sent)
{
    (void)device;
    *(int *)context = sent->user;
}

static void a_mapping_finds_the_user_by_its_path(void **unused)
{
    (void)unused;
    struct mapping mapping = {.device = "a", .unit = "mmHg", .vitals = {"s"}, .user = "who.slot"};
    cJSON *message = cJSON_Parse("{\"s\":120,\"who\":{\"slot\":2}}");
    int user = 0;
    mapping_apply(&mapping, "topic", message, user_note, &user);
    cJSON_Delete(message);
    assert_int_equal(user, 3);
}

static int gatt_user(const uint8_t *bytes, size_t size)
{
    struct gatt_measurement measured;
    assert_null(gatt_decode(bytes, size, &measured));
    return measured.user;
}

static void bluetooth_names_a_user_after_the_pulse(void **unused)
{
    (void)unused;
    uint8_t plain[] = {0x0C, 120, 0, 80, 0, 0, 0, 70, 0, 1, 9};
    assert_int_equal(gatt_user(plain, sizeof plain - 1), 2);
    assert_int_equal(gatt_user(plain, sizeof plain), 2);
    plain[9] = 255;
    assert_int_equal(gatt_user(plain, sizeof plain - 1), 256);
    const uint8_t beurer[] = {0x56, 120, 0, 80, 0, 0, 0, 0xE9, 7, 5, 6, 7, 8, 9, 0, 70, 1, 0, 0};
    assert_int_equal(gatt_user(beurer, sizeof beurer), 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_names_a_user_by_a_small_number),
        cmocka_unit_test(a_mapping_finds_the_user_by_its_path),
        cmocka_unit_test(bluetooth_names_a_user_after_the_pulse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
