#include "daemon/formats/csv/entry.h"

#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/csv/report.h"
#include "daemon/formats/csv/sheet.h"
#include "daemon/formats/csv/words.h"
#include "daemon/formats/cuffs.h"
#include "proto/text/number.h"

static const char *cell_at(const struct row *row, int column)
{
    return column == NO_COLUMN ? "" : row->cell[column];
}

void entry_fail(struct entry *entry, const char *what, const char *cell, const char *fault)
{
    sent_reading_fail(&entry->sent, "%s %s %s", what, quoted(cell).text, fault);
}

void entry_drop(struct entry *entry, const char *what, const char *cell, const char *fault)
{
    if (entry->drop_count < ENTRY_DROPS_MAX)
        entry->drops[entry->drop_count++] = (struct drop){what, cell, fault};
}

static void value_read(struct entry *entry, int meaning, const char *cell,
                       const struct heading *heading)
{
    struct amounts amounts;
    bool pair = meaning == MEANING_PRESSURES, pressure = pair || vital_is_pressure(meaning);
    if (!amounts_parse(cell, &amounts) || (amounts.count && amounts.count != 1 + pair)) {
        /* A remark such as "none taken" for a pulse must not cost the pressure. */
        if (pair)
            entry_fail(entry, "The pressure", cell, "is not like 120/80");
        else if (pressure)
            entry_fail(entry, vital_label(meaning), cell, "is not a number");
        else
            entry_drop(entry, vital_label(meaning), cell, "is not a number");
        return;
    }
    for (int i = 0; i < amounts.count; i++) {
        int vital = pair ? VITAL_SYS + i : meaning;
        double value = amounts.values[i];
        if (value == 0)
            continue;
        if (vital == VITAL_TEMP && (amounts.fahrenheit || heading->fahrenheit))
            value = (value - 32) / 1.8;
        if (entry->cells[vital] && entry->sent.values[vital] != value)
            entry_drop(entry, vital_label(vital), entry->cells[vital],
                       "differs from its other column");
        entry->cells[vital] = cell;
        entry->sent.given |= VITAL_BIT(vital);
        entry->sent.values[vital] = value;
        entry->sent.kilopascals |= pressure && (amounts.kilopascals || heading->kilopascals);
    }
}

enum answer { ANSWER_NO, ANSWER_YES, ANSWER_STRANGE };

/* Whether a cell says that there was the trouble that its column is about. */
static enum answer trouble_read(const char *cell, const struct heading *heading)
{
    char list[FOLDED_SIZE];
    double number;
    if (number_absent(span_of(cell)) && !span_is_one_of(span_of(cell), "none"))
        return ANSWER_NO;
    if (number_parse(span_of(cell), &number))
        return (number > 0) != heading->yes_is_good;
    words_list(list, cell);
    bool no = words_have(list, "no n not non none false falsch faux falso nein nicht kein* nee "
                               "niet nao nie nej нет не 未* 無* 无* 否 不* なし いいえ 아니* 없음 "
                               "미* *안됨");
    if (words_have(list, "ng bad poor loose locker incorrect* irregul* unregelm* ihb afib 不良 "
                         "不規則 不规则 *ゆる* *緩* *松* *鬆* 불량"))
        return !no || words_have(list, "不良 不規則 不规则");
    if (words_have(list, "ok good normal regular correct* gut bien 確定 确定 正常 良* 양호 정상"))
        return no;
    bool yes =
        words_have(list, "x y yes true wahr vrai verdadero ja oui si sim tak да detect* "
                         "erkannt rilevat* movement 検出* あり 有* はい 是 已* 예 있음 감지*");
    if (no || yes)
        return no == heading->yes_is_good;
    return ANSWER_STRANGE;
}

static void troubles_read(struct entry *entry, const struct table *table, const int *of,
                          const struct row *row)
{
    static const struct {
        int meaning;
        unsigned flag;
        const char *what;
    } troubles[] = {{MEANING_IRREGULAR, FLAG_IRREGULAR, "The mark for an irregular beat"},
                    {MEANING_MOVEMENT, FLAG_MOVEMENT, "The mark for movement"},
                    {MEANING_LOOSE_CUFF, FLAG_LOOSE_CUFF, "The mark for the cuff's fit"}};
    for (size_t i = 0; i < COUNT_OF(troubles); i++) {
        int column = of[troubles[i].meaning];
        if (column == NO_COLUMN)
            continue;
        enum answer answer = trouble_read(row->cell[column], &table->headings[column]);
        if (answer == ANSWER_STRANGE)
            entry_drop(entry, troubles[i].what, row->cell[column], "is neither yes nor no");
        entry->sent.flags |= answer == ANSWER_YES ? troubles[i].flag : 0;
    }
}

static void flags_read(struct entry *entry, const char *cell)
{
    bool strange = false;
    for (struct span rest = span_of(cell); rest.start;) {
        struct span word = span_split(&rest, ' ');
        int bit = 0;
        while (bit < FLAG_COUNT && !span_is_one_of(word, flag_name(bit)))
            bit++;
        entry->sent.flags |= bit < FLAG_COUNT ? 1u << bit : 0;
        strange |= bit == FLAG_COUNT && !number_absent(word);
    }
    if (strange)
        entry_drop(entry, "A flag in", cell, "is not known");
}

static void marks_read(struct entry *entry, const int *of, const struct row *row)
{
    flags_read(entry, cell_at(row, of[MEANING_FLAGS]));
    entry->sent.kilopascals |= words_said(cell_at(row, of[MEANING_UNIT]), "kpa k_pa");
    entry->suspect = words_said(cell_at(row, of[MEANING_VERDICT]), "suspect");
    entry->zone = cell_at(row, of[MEANING_ZONE]);
    if (number_absent(span_of(entry->zone)))
        entry->zone = "";
}

/* The place from 1 of the cell's word among `choices`; or 0, with a remark if it said something. */
static int choice_read(struct entry *entry, const char *cell, const char *what,
                       const char *const *choices)
{
    for (int i = 0; choices[i]; i++)
        if (span_is_one_of(span_of(cell), choices[i]))
            return i + 1;
    if (!number_absent(span_of(cell)))
        entry_drop(entry, what, cell, "is not understood");
    return 0;
}

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

static void observed_read(struct entry *entry, const int *of, const struct row *row)
{
    int *observed = entry->sent.observed;
    observed[OBSERVED_BREATHING] = choice_read(entry, cell_at(row, of[MEANING_ON_OXYGEN]),
                                               "On oxygen", CHOICES("no false", "yes true"));
    observed[OBSERVED_CONSCIOUSNESS] =
        choice_read(entry, cell_at(row, of[MEANING_CONSCIOUSNESS]), "Consciousness",
                    CHOICES("alert a", "confused c", "voice v", "pain p", "unresponsive u"));
    observed[OBSERVED_SPO2_SCALE] = choice_read(entry, cell_at(row, of[MEANING_SPO2_SCALE]),
                                                "The SpO2 scale", CHOICES("1", "2"));
    const char *flow = cell_at(row, of[MEANING_OXYGEN_FLOW]), *fault = NULL;
    struct amounts amounts;
    if (!amounts_parse(flow, &amounts) || amounts.count > 1)
        fault = "is not a number";
    else if (amounts.count && amounts.values[0] != 0)
        fault = observed_flow_set(observed, amounts.values[0]);
    if (fault)
        entry_drop(entry, "The oxygen's flow", flow, fault);

    const char *by = cell_at(row, of[MEANING_ENTERED_BY]);
    entry->by = by + (*by == '\'');
    if (strlen(entry->by) > ACTOR_NAME_MAX || text_has_control(by)) {
        entry_drop(entry, "The name", by, "is not one line of up to 64 bytes");
        entry->by = "";
    }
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

/* `cell` need outlast the entry only if it has no digit. */
static void clock_read(struct entry *entry, const char *cell)
{
    struct written_time clock, *time = &entry->time;
    double day;
    if (number_absent(span_of(cell)))
        return;
    if (!written_clock_parse(cell, number_parse(span_of(entry->date), &day), &clock)) {
        if (words_have_digit(cell))
            entry_fail(entry, "The time", cell, "is not understood");
        else
            entry_drop(entry, "The time", cell, "is not understood");
    } else if (clock.has_date && clock.has_offset) {
        *time = clock; /* an instant, whose day in UTC need not be the local one */
    } else {
        time->has_clock = true;
        time->clock = clock.clock;
        time->part = clock.part;
        time->strange_word = clock.strange_word;
        time->offset = clock.has_offset ? clock.offset : time->offset;
        time->has_offset |= clock.has_offset;
    }
}

/* From a column of its own, or else from a heading such as "Evening". */
static void day_part_read(struct entry *entry, const struct table *table,
                          const struct column_set *set, const struct row *row)
{
    const int *of = set->of;
    if (entry->time.part || !entry->time.has_clock)
        return;
    if (of[MEANING_DAY_PART] == NO_COLUMN) {
        int lead = of[of[MEANING_PRESSURES] == NO_COLUMN ? VITAL_SYS : MEANING_PRESSURES];
        enum day_part part = set->clock == NO_COLUMN ? PART_NONE : table->headings[set->clock].part;
        part = part || lead == NO_COLUMN ? part : table->headings[lead].part;
        if (written_clock_is_open(&entry->time) && !written_clock_place(&entry->time, part))
            sent_reading_fail(&entry->sent, "The time does not fit its heading's part of the day");
        return;
    }
    char list[FOLDED_SIZE];
    const char *cell = row->cell[of[MEANING_DAY_PART]];
    words_list(list, cell);
    enum day_part part = text_equal(list, " a ")   ? PART_AM
                         : text_equal(list, " p ") ? PART_PM
                                                   : day_part_find(list);
    if (!part && written_clock_is_open(&entry->time))
        entry_drop(entry, "The part of the day", cell, "is neither AM nor PM");
    if (!written_clock_place(&entry->time, part))
        entry_fail(entry, "The part of the day", cell, "does not fit the time");
}

static void time_read(struct entry *entry, const struct table *table, const struct column_set *set,
                      const struct row *row, struct written_time *above)
{
    const int *of = set->of;
    char joined[FOLDED_SIZE];
    const char *clock = cell_at(row, set->clock == NO_COLUMN ? of[MEANING_HOUR] : set->clock);
    if (of[MEANING_MINUTE] != NO_COLUMN && words_have_digit(clock)) {
        snprintf(joined, sizeof joined, "%.64s:%.64s", clock, row->cell[of[MEANING_MINUTE]]);
        clock = joined;
    }
    if (date_read(entry, of, row)) {
        *above = entry->time;
    } else if (!*entry->date && above->has_date && words_have_digit(clock)) {
        entry->time = *above;
    } else {
        *above = entry->time = (struct written_time){0};
        entry_fail(entry, "The date", entry->date, "is not understood");
    }
    clock_read(entry, clock);
    day_part_read(entry, table, set, row);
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
    observed_read(entry, set->of, row);
    bool has_values = entry->sent.given || observed_any(entry->sent.observed);
    if (!has_values && entry->drop_count)
        entry_fail(entry, entry->drops->what, entry->drops->cell, entry->drops->fault);
    has_values |= *entry->sent.fault != 0;
    marks_read(entry, set->of, row);
    troubles_read(entry, table, set->of, row);
    time_read(entry, table, set, row, above);
    return has_values;
}
