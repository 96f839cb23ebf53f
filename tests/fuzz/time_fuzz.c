/* Times: RFC 3339, FHIR's search dates, and those of spreadsheets. */
#include "daemon/base/zone.h"
#include "daemon/formats/csv/dates.h"
#include "daemon/formats/fhir/parameters.h"
#include "proto/text/encoding.h"
#include "tests/fuzz/fuzz.h"

static void rfc3339_try(const char *text)
{
    int64_t instant, again;
    bool zoned;
    if (!rfc3339_parse(text, &instant, &zoned))
        return;
    zone_from_local(instant, FUZZ_NOW);
    struct civil civil = civil_from_instant(instant);
    if (!civil_valid(&civil))
        return; /* its offset took it out of the years that can be written */
    char written[RFC3339_SIZE];
    bool read = rfc3339_parse(rfc3339_format(written, instant), &again, &zoned);
    assert(read && zoned && again == instant);
}

static void cell_try(const char *cell)
{
    struct written_time time = {0};
    int64_t local, offset;
    if (written_date_parse(cell, &time) && time.has_date)
        for (int order = ORDER_DMY; order < ORDER_COUNT; order++)
            written_time_local(&time, order, &local);
    for (int by_numbers = 0; by_numbers < 2; by_numbers++) {
        time = (struct written_time){0};
        if (written_clock_parse(cell, by_numbers, &time))
            assert(time.clock >= 0 && time.clock < DAY_MS + MINUTE_MS);
    }
    if (written_offset_parse(cell, &offset))
        assert(llabs(offset) < DAY_MS);
}

void fuzz(struct span input)
{
    char *text = fuzz_text(input), *cell = memory_new(TEXT_DECODED_SIZE(input.size));
    int64_t from = INT64_MIN, to = INT64_MAX;
    size_t length;
    rfc3339_try(text);
    fhir_date_narrow(text, &from, &to);
    if (!text_decode(input.start, input.size, cell, &length))
        cell_try(cell);
    free(cell);
    free(text);
}
