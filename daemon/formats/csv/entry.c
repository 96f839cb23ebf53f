#include "daemon/formats/csv/entry.h"

#include <stdio.h>
#include <strings.h>

#include "daemon/formats/csv/amounts.h"
#include "daemon/formats/csv/words.h"
#include "daemon/formats/cuff_messages.h"
#include "proto/text/number.h"
#include "proto/text/writer.h"

static const char *cell_at(const struct row *row, int column)
{
    return column == NO_COLUMN ? "" : row->cell[column];
}

static bool cell_says(const char *cell, const char *patterns)
{
    char list[FOLDED_SIZE];
    if (!*cell)
        return false;
    words_list(list, cell);
    return words_have(list, patterns);
}

void entry_fail(struct entry *entry, const char *what, const char *cell, const char *fault)
{
    char excerpt[128];
    struct writer writer = writer_start(excerpt, sizeof excerpt);
    writer_excerpt(&writer, span_of(cell));
    sent_reading_fail(&entry->sent, "%s %s %s", what, excerpt, fault);
}

static void value_read(struct entry *entry, int meaning, const char *cell,
                       const struct heading *heading)
{
    struct amounts amounts;
    bool pair = meaning == MEANING_PRESSURES, pressure = pair || vital_is_pressure(meaning);
    if (!amounts_parse(cell, &amounts) || (amounts.count && amounts.count != 1 + pair)) {
        /* A remark such as "none taken" for a pulse must not cost the pressure. */
        if (pressure || cell_has_digit(cell))
            entry_fail(entry, pair ? "The pressure" : vital_label(meaning), cell,
                       pair ? "is not like 120/80" : "is not a number");
        return;
    }
    for (int i = 0; i < amounts.count; i++) {
        int vital = pair ? VITAL_SYS + i : meaning;
        double value = amounts.values[i];
        if (value == 0)
            continue;
        if (vital == VITAL_TEMP && (amounts.fahrenheit || heading->fahrenheit))
            value = (value - 32) / 1.8;
        entry->sent.given |= VITAL_BIT(vital);
        entry->sent.values[vital] = value;
        entry->sent.kilopascals |= pressure && (amounts.kilopascals || heading->kilopascals);
    }
}

static bool cell_is_yes(const char *cell)
{
    return span_is_one_of(span_of(cell), "1 x y yes true ja oui si detected 検出 あり 是");
}

static void marks_read(struct entry *entry, const int *of, const struct row *row)
{
    struct sent_reading *sent = &entry->sent;
    for (struct span rest = span_of(cell_at(row, of[MEANING_FLAGS])); rest.start;) {
        struct span word = span_split(&rest, ' ');
        for (int bit = 0; bit < FLAG_COUNT; bit++)
            sent->flags |= span_equal(word, span_of(flag_name(bit))) ? 1u << bit : 0;
    }
    sent->flags |= cell_is_yes(cell_at(row, of[MEANING_IRREGULAR])) ? FLAG_IRREGULAR : 0;
    sent->flags |= cell_is_yes(cell_at(row, of[MEANING_MOVEMENT])) ? FLAG_MOVEMENT : 0;
    sent->kilopascals |= cell_says(cell_at(row, of[MEANING_UNIT]), "kpa k_pa");
    entry->suspect = cell_says(cell_at(row, of[MEANING_VERDICT]), "suspect");
    entry->person = cell_at(row, of[MEANING_PERSON]);
    entry->zone = cell_at(row, of[MEANING_ZONE]);
    if (number_absent(span_of(entry->zone)))
        entry->zone = "";
}

static bool date_read(struct entry *entry, const int *of, const struct row *row)
{
    if (of[MEANING_TIME] != NO_COLUMN) {
        entry->date = row->cell[of[MEANING_TIME]];
        return written_date_parse(entry->date, &entry->time);
    }
    char joined[FOLDED_SIZE];
    entry->date = row->cell[of[MEANING_DAY]];
    snprintf(joined, sizeof joined, "%s %s %s", row->cell[of[MEANING_YEAR]],
             row->cell[of[MEANING_MONTH]], entry->date);
    bool good = written_date_parse(joined, &entry->time);
    entry->time.order = ORDER_YMD;
    return good;
}

static void clock_read(struct entry *entry, const char *cell)
{
    struct written_time clock, *time = &entry->time;
    if (!cell_has_digit(cell))
        return;
    double day;
    if (!written_clock_parse(cell, number_parse(span_of(entry->date), &day), &clock)) {
        entry_fail(entry, "The time", cell, "is not understood");
    } else if (clock.has_date && clock.has_offset) {
        *time = clock; /* an instant, whose day in UTC need not be the local one */
    } else {
        time->clock = clock.clock;
        time->offset = clock.has_offset ? clock.offset : time->offset;
        time->has_offset |= clock.has_offset;
    }
}

static void time_read(struct entry *entry, const struct table *table, const struct column_set *set,
                      const struct row *row, struct written_time *above)
{
    const int *of = set->of;
    char joined[FOLDED_SIZE];
    const char *clock = cell_at(row, set->clock);
    if (set->clock == NO_COLUMN && of[MEANING_HOUR] != NO_COLUMN) {
        snprintf(joined, sizeof joined, "%s:%s", row->cell[of[MEANING_HOUR]],
                 cell_at(row, of[MEANING_MINUTE]));
        clock = joined;
    }
    if (date_read(entry, of, row)) {
        *above = entry->time;
    } else if (!*entry->date && above->has_date && cell_has_digit(clock)) {
        entry->time = *above;
    } else {
        *above = entry->time = (struct written_time){0};
        entry_fail(entry, "The date", entry->date, "is not understood");
    }
    clock_read(entry, clock);
    if (of[MEANING_TIME] == NO_COLUMN)
        return;
    const struct heading *heading = &table->headings[of[MEANING_TIME]];
    entry->time.order = entry->time.order ? entry->time.order : heading->order;
    entry->time.has_offset |=
        heading->utc || (set->clock != NO_COLUMN && table->headings[set->clock].utc);
}

bool entry_read(struct entry *entry, const struct table *table, const struct column_set *set,
                const struct row *row, struct written_time *above)
{
    *entry = (struct entry){0};
    for (int meaning = 0; meaning <= MEANING_PRESSURES; meaning++) {
        int column = set->of[meaning];
        if (column != NO_COLUMN)
            value_read(entry, meaning, row->cell[column], &table->headings[column]);
    }
    bool has_values = entry->sent.given || *entry->sent.fault;
    marks_read(entry, set->of, row);
    time_read(entry, table, set, row, above);
    return has_values;
}
