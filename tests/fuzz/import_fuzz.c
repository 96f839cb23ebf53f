/* CSV import. The first byte chooses the order of dates, and which other options are given. */
#include "daemon/formats/csv/logbook.h"
#include "daemon/ward/readings.h"
#include "tests/fuzz/fuzz.h"

static void history_check(const struct history *history)
{
    int64_t previous = INT64_MIN;
    for (size_t i = 0; i < history->count; i++) {
        struct reading reading;
        history_reading(history, i, &reading);
        assert(reading.verdict != VERDICT_REJECTED);
        assert(reading.time >= previous);
        assert(reading.time <= FUZZ_NOW || !clock_is_wrong(reading.time, FUZZ_NOW));
        struct civil civil = civil_from_instant(reading.time);
        assert(civil_valid(&civil));
        previous = reading.time;
    }
    for (size_t i = 0; i < history->refusal_count; i++)
        assert(history->refusals[i].line > 0 && *history->refusals[i].reason);
}

void fuzz(struct span input)
{
    unsigned choice = fuzz_take_byte(&input);
    struct logbook_options options = {.order = choice % ORDER_COUNT,
                                      .columns.names =
                                          choice & 4 ? "date,time,sys,dia,pulse" : NULL,
                                      .columns.ignored = choice & 16 ? "user,2" : NULL,
                                      .person = choice & 8 ? "A" : NULL,
                                      .now = FUZZ_NOW};
    struct history history = {0};
    struct problem problem = {0};
    struct report report = {0};
    if (logbook_read(&history, &report, input, &options, &problem))
        history_check(&history);
    else
        assert(problem.kind && *problem.detail);
    assert(!history.count || report.column_count >= 2);
    report_free(&report);
    history_free(&history);
}
