#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/station/readings.h"
#include "daemon/store/query.h"
#include "daemon/store/readings.h"
#include "tests/unit/support/scene.h"

static void rubbish_take(struct scene *scene, size_t size)
{
    char *bytes = memory_new(size);
    station_take_rubbish(scene->station, &(struct arrival){"c1", {bytes, size}, false}, "Rubbish");
    free(bytes);
}

/* SQLite rolls back by itself when it is full, and would then commit each later statement alone. */
static void a_full_database_keeps_and_tells_nothing_of_the_batch(void **state)
{
    struct scene *scene = *state;
    struct arrival alarming = {.device = "c1", .payload = span_of("220/130")};
    query_run(scene->store, "PRAGMA max_page_count = 1", NO_ARGS);
    station_begin(scene->station);
    station_take_message(scene->station, &alarming);
    rubbish_take(scene, MESSAGE_MAX);
    station_take_message(scene->station, &alarming);
    assert_false(station_commit(scene->station));
    assert_string_equal(scene->station->storage_fault, "database or disk is full");

    store_begin(scene->store);
    query_run(scene->store, "PRAGMA max_page_count = 100000", NO_ARGS);
    store_commit(scene->store);
    scene_pass(scene, SECOND_MS);
    assert_int_equal(store_reading_last_id(scene->store), 0);
    assert_int_equal(store_verdict_count(scene->store, VERDICT_ACCEPTED), 0);
    assert_string_equal(scene_events(scene, CONDITION_PRESSURE_HIGH), "");
}

static void the_oldest_payloads_make_way_and_their_readings_stay(void **state)
{
    struct scene *scene = *state;
    int64_t count = PAYLOADS_MAX / MESSAGE_MAX + 1;
    station_begin(scene->station);
    for (int i = 0; i < count; i++)
        rubbish_take(scene, MESSAGE_MAX + 10);
    assert_true(station_commit(scene->station));

    struct buffer kept = {0};
    assert_int_equal(store_payload_load(scene->store, 1, SIZE_MAX, &kept), -1);
    assert_int_equal(store_payload_load(scene->store, 2, SIZE_MAX, &kept), MESSAGE_MAX + 10);
    assert_int_equal(kept.size, MESSAGE_MAX);
    assert_int_equal(store_verdict_count(scene->store, VERDICT_REJECTED), count);
    buffer_free(&kept);
}

static void a_statement_can_be_run_inside_itself(void **state)
{
    struct scene *scene = *state;
    static const char sql[] = "VALUES (?1), (?1 + 1)";
    int64_t sum = 0;
    for (struct query outer = query_start(scene->store, sql, ARGS(INT(10))); query_next(&outer);)
        sum += query_value(scene->store, sql, ARGS(INT(query_int(&outer) * 10)));
    assert_int_equal(sum, 210);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SCENE_TEST(a_full_database_keeps_and_tells_nothing_of_the_batch),
        SCENE_TEST(the_oldest_payloads_make_way_and_their_readings_stay),
        SCENE_TEST(a_statement_can_be_run_inside_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
