/* A table or a recording, through to the messages that `cuff-node replay` would send. The first
 * byte chooses the speed. */
#include <math.h>

#include "firmware-client/ports/linux/replay/plan.h"
#include "proto/text/encoding.h"
#include "tests/fuzz/fuzz.h"

static void plan_check(const struct plan *plan)
{
    for (size_t i = 0; i < plan->count; i++) {
        fuzz_json_check(span_of(plan->messages[i].payload));
        assert(i == 0 || plan->messages[i - 1].due <= plan->messages[i].due);
    }
}

static void text_try(struct span text, double speed)
{
    static struct recording recording;
    struct plan_settings settings = {
        .device = "c1", .speed = speed, .now = FUZZ_NOW, .wants_receipts = true, .text = text};
    struct table table = {0};
    struct plan plan = {0};
    enum table_result result = table_read(&table, text);
    assert(result != TABLE_BAD || *table.problem);
    if (result == TABLE_READ)
        plan_table(&plan, &table, &settings);
    if (result == TABLE_ABSENT && recording_read(&recording, text, (struct recording_options){0}))
        plan_recording(&plan, &recording, &settings);
    plan_check(&plan);
    plan_free(&plan);
    table_free(&table);
}

void fuzz(struct span input)
{
    unsigned pace = fuzz_take_byte(&input);
    char *text = memory_new(TEXT_DECODED_SIZE(input.size));
    size_t length;
    if (!text_decode(input.start, input.size, text, &length))
        text_try((struct span){text, length}, pace & 1 ? pace / 100.0 : INFINITY);
    free(text);
}
