/* A cuff's message as readings, through validation to its receipt; and as a status. */
#include "daemon/formats/cuffs.h"
#include "daemon/formats/records.h"
#include "daemon/ward/readings.h"
#include "proto/civil.h"
#include "tests/fuzz/fuzz.h"

/* Checks that what the station has written can be read, and releases it. */
static void json_check(struct json *json)
{
    fuzz_json_check((struct span){json->text.data, json->text.size});
    buffer_free(&json->text);
}

static void reading_check(const struct sent_reading *sent)
{
    struct reading reading = {0};
    reading_identify(sent, FUZZ_NOW);
    reading_validate(&reading, sent);
    reading_date(&reading, sent, FUZZ_NOW);
    assert(reading.verdict == VERDICT_ACCEPTED || *reading.reasons);
    struct civil civil = civil_from_instant(reading.time);
    assert(civil_valid(&civil));
    for (int vital = 0; vital < VITAL_COUNT && reading.verdict != VERDICT_REJECTED; vital++) {
        struct range range = vital_possible(vital);
        int value = reading.values[vital];
        assert(!value || (value >= range.least && value <= range.most));
    }
    struct json json = {0};
    json_object(&json, NULL);
    reading_members(&json, &reading);
    json_object_end(&json);
    json_check(&json);
}

static void readings_try(struct span input)
{
    struct span parts[MESSAGE_READINGS_MAX];
    struct problem problem = {0};
    struct receipt receipt = {0};
    size_t count = readings_split(input, parts, &problem);
    assert(count || *problem.detail);
    for (size_t i = 0; i < count; i++) {
        struct sent_reading sent = {0};
        reading_decode(parts[i], &sent);
        reading_check(&sent);
        receipt_add(&receipt, &sent);
    }
    if (!receipt.wanted)
        return;
    receipt_finish(&receipt, FUZZ_NOW);
    json_check(&receipt.json);
}

void fuzz(struct span input)
{
    readings_try(input);
    struct cuff_status status = {0};
    struct problem problem = {0};
    if (status_decode(input, FUZZ_NOW, &status, &problem))
        assert(status.battery <= 100);
    else
        assert(*problem.detail);
}
