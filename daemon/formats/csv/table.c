#include "daemon/formats/csv/table.h"

#include <string.h>

#include "daemon/base/fold.h"
#include "daemon/base/text.h"
#include "daemon/base/zone.h"
#include "daemon/formats/csv/header.h"
#include "daemon/formats/csv/people.h"
#include "daemon/formats/csv/sheet.h"
#include "daemon/formats/csv/words.h"
#include "proto/text/number.h"

enum { SURVEY_ROWS = 500, RESP_USUAL_MAX = 70 };

/* How many of a column's cells could be each thing. */
struct tally {
    int filled, numbers, pairs, dates, dated_clocks, clocks, zones;
    int slow_numbers;     /* few enough for breaths in a minute */
    int words, day_parts; /* of the cells without a digit, which are not `filled` */
};

struct survey {
    struct table *table;
    int width;
    struct tally tallies[SHEET_COLUMNS_MAX];
};

/* Columns, from left to right. */
struct choice {
    int count, column[SHEET_COLUMNS_MAX];
};

static void word_tally(const char *cell, struct tally *tally)
{
    char list[FOLDED_SIZE];
    if (number_absent(span_of(cell)))
        return;
    words_list(list, cell);
    tally->words++;
    tally->day_parts += day_part_find(list) != PART_NONE;
}

static void cell_tally(const char *cell, const struct heading *heading, struct tally *tally)
{
    struct amounts amounts;
    struct written_time time;
    if (heading->meaning == MEANING_ZONE)
        tally->zones += strpbrk(cell, "/0123456789") || zone_exists(cell) ||
                        written_offset_parse(cell, &time.offset);
    if (!words_have_digit(cell)) {
        word_tally(cell, tally);
        return;
    }
    tally->filled++;
    bool amount = amounts_parse(cell, &amounts);
    tally->numbers += amount && amounts.count == 1;
    tally->slow_numbers += amount && amounts.count == 1 && amounts.values[0] <= RESP_USUAL_MAX;
    tally->pairs += amount && amounts.count == 2;
    /* Only under a heading that says so is a bare number a time. */
    if (amount && heading->meaning != MEANING_TIME)
        return;
    if (written_date_parse(cell, &time)) {
        tally->dates++;
        tally->dated_clocks += time.clock != 0;
    } else if (written_clock_parse(cell, true, &time)) {
        tally->clocks += heading->meaning == MEANING_TIME || time.plainly_clock || time.part;
    }
}

/* The rows are taken evenly from the whole table, since a column may start late. */
static void survey_take(struct survey *survey, const struct sheet *sheet)
{
    struct table *table = survey->table;
    size_t step = (table->end - table->first) / SURVEY_ROWS + 1;
    for (size_t index = table->first; index < table->end; index += step) {
        struct row row;
        sheet_row(sheet, index, &row);
        survey->width = row.count > survey->width ? row.count : survey->width;
        for (int i = 0; i < row.count; i++) {
            cell_tally(row.cell[i], &table->headings[i], &survey->tallies[i]);
            if (index == table->first && strcasestr(row.cell[i], "kpa") &&
                !words_have_digit(row.cell[i]))
                table->headings[i].kilopascals = true; /* a row of units */
        }
    }
}

static bool mostly(int count, const struct tally *tally)
{
    return count && 2 * count >= tally->filled;
}

/* Lets the cells overrule the heading. */
static void heading_confirm(struct heading *heading, const struct tally *tally)
{
    int meaning = heading->meaning;
    bool pressure = meaning == VITAL_SYS || meaning == VITAL_DIA || meaning == MEANING_PRESSURES;
    if (meaning == MEANING_OTHER || meaning == MEANING_PERSON || heading_of_export(meaning))
        return;
    if (meaning >= MEANING_TIME && 2 * tally->day_parts > tally->words + tally->filled) {
        *heading = (struct heading){.meaning = MEANING_DAY_PART};
        return;
    }
    if (meaning == MEANING_TIME)
        return;
    if (meaning == MEANING_ZONE && !tally->dates) {
        if (heading->doubts && !tally->zones) /* "Zone" may be green, amber or red */
            heading->meaning = MEANING_OTHER;
    } else if (mostly(tally->dates + tally->clocks, tally)) {
        heading->meaning = MEANING_TIME;
        heading->doubts |= HEADING_VAGUE;
    } else if (pressure && mostly(tally->pairs, tally)) {
        heading->meaning = MEANING_PRESSURES;
    } else if (meaning == MEANING_PRESSURES && (tally->filled || tally->words || heading->doubts)) {
        bool breaths = heading->or_resp && mostly(tally->slow_numbers, tally);
        heading->meaning = breaths ? VITAL_RESP : MEANING_OTHER;
    } else if (meaning <= MEANING_PRESSURES && !tally->numbers) {
        heading->doubts |= HEADING_EMPTY;
    }
}

enum content { CONTENT_ANY, CONTENT_DATES, CONTENT_CLOCKS };

static bool content_fits(enum content content, const struct tally *tally)
{
    if (content == CONTENT_DATES)
        return mostly(tally->dates, tally);
    return content == CONTENT_ANY || mostly(tally->clocks + tally->dated_clocks, tally);
}

/* The columns with that meaning and the least doubts. */
static struct choice columns_choose(const struct survey *survey, int meaning, enum content content)
{
    struct choice choice = {0};
    for (unsigned doubts = 0; doubts < HEADING_DOUBTS_END && !choice.count; doubts++)
        for (int i = 0; i < survey->width; i++) {
            const struct heading *heading = &survey->table->headings[i];
            if (heading->meaning == meaning && heading->doubts == doubts &&
                content_fits(content, &survey->tallies[i]))
                choice.column[choice.count++] = i;
        }
    return choice;
}

/* Which of `choice` belongs with the set whose pressure stands in `leads->column[set]`. A value
 * follows its own pressure; a time or the like stands before it, and may be shared. */
static int column_for_set(const struct choice *choice, const struct choice *leads, int set,
                          bool shared)
{
    if (!choice->count)
        return NO_COLUMN;
    if (leads->count <= 1 || choice->count == leads->count)
        return choice->column[set];
    int found = shared ? choice->column[0] : NO_COLUMN;
    int lead = leads->column[set];
    int next = set + 1 < leads->count ? leads->column[set + 1] : SHEET_COLUMNS_MAX;
    for (int i = 0; i < choice->count; i++) {
        int column = choice->column[i];
        if (shared ? column < lead : column > lead && column < next && found == NO_COLUMN)
            found = column;
    }
    return found;
}

static void set_fill(const struct survey *survey, const struct choice *leads, int index)
{
    struct column_set *set = &survey->table->sets[index];
    for (int meaning = 0; meaning < MEANING_OTHER; meaning++) {
        struct choice choice =
            columns_choose(survey, meaning, meaning == MEANING_TIME ? CONTENT_DATES : CONTENT_ANY);
        set->of[meaning] = column_for_set(&choice, leads, index, meaning >= MEANING_TIME);
    }
    int date = set->of[MEANING_TIME];
    struct choice clocks = columns_choose(survey, MEANING_TIME, CONTENT_CLOCKS);
    bool own_clock = date != NO_COLUMN && content_fits(CONTENT_CLOCKS, &survey->tallies[date]);
    set->clock = own_clock ? NO_COLUMN : column_for_set(&clocks, leads, index, true);
    /* The time of an upload, on whatever day, is not the time of the reading. */
    if (set->clock != NO_COLUMN && survey->tallies[set->clock].dates &&
        survey->table->headings[set->clock].doubts)
        set->clock = NO_COLUMN;
    set->date_has_clock = own_clock;
    if (date != NO_COLUMN)
        set->of[MEANING_YEAR] = set->of[MEANING_MONTH] = set->of[MEANING_DAY] = NO_COLUMN;
    if (own_clock || set->clock != NO_COLUMN || set->of[MEANING_HOUR] == NO_COLUMN)
        set->of[MEANING_HOUR] = set->of[MEANING_MINUTE] = NO_COLUMN;
    if (!own_clock && set->clock == NO_COLUMN && set->of[MEANING_HOUR] == NO_COLUMN)
        set->of[MEANING_DAY_PART] = NO_COLUMN;
}

/* A remark that only looks like a header leaves columns of numbers without a heading. */
static bool table_is_other(const struct survey *survey)
{
    bool dated = false;
    for (int i = 0; i < survey->width; i++) {
        const struct heading *heading = &survey->table->headings[i];
        const struct tally *tally = &survey->tallies[i];
        if (tally->filled && (!*survey->table->titles[i] || heading->meaning == VITAL_SYS ||
                              heading->meaning == VITAL_DIA || tally->pairs))
            return false;
        dated |=
            heading->meaning == MEANING_TIME && !(heading->doubts & HEADING_VAGUE) && tally->dates;
    }
    return dated;
}

/* Where there are both 120/80 and a column for each, the doubtful kind gives way: an average. */
static void pressures_decide(struct survey *survey)
{
    struct heading *headings = survey->table->headings;
    struct choice pairs = columns_choose(survey, MEANING_PRESSURES, CONTENT_ANY);
    struct choice systolics = columns_choose(survey, VITAL_SYS, CONTENT_ANY);
    if (!pairs.count)
        return;
    unsigned doubts = headings[pairs.column[0]].doubts;
    bool apart = systolics.count && headings[systolics.column[0]].doubts < doubts &&
                 columns_choose(survey, VITAL_DIA, CONTENT_ANY).count;
    for (int i = 0; i < survey->width; i++) {
        int meaning = headings[i].meaning;
        bool single = meaning == VITAL_SYS || meaning == VITAL_DIA;
        if (apart ? meaning == MEANING_PRESSURES : single && headings[i].doubts > doubts)
            headings[i].meaning = MEANING_OTHER;
    }
}

static void sets_find(struct survey *survey)
{
    struct table *table = survey->table;
    for (int i = 0; i < survey->width; i++)
        heading_confirm(&table->headings[i], &survey->tallies[i]);
    pressures_decide(survey);
    struct choice leads = columns_choose(survey, MEANING_PRESSURES, CONTENT_ANY);
    int diastolics = columns_choose(survey, VITAL_DIA, CONTENT_ANY).count;
    if (!leads.count) {
        leads = columns_choose(survey, VITAL_SYS, CONTENT_ANY);
        leads.count = leads.count < diastolics ? leads.count : diastolics;
    }
    table->names_pressures = leads.count > 0;
    if (!leads.count || leads.count > TABLE_SETS_MAX)
        return;
    for (int i = 0; i < leads.count; i++)
        set_fill(survey, &leads, i);
    const int *of = table->sets[0].of;
    if (of[MEANING_TIME] != NO_COLUMN ||
        (of[MEANING_YEAR] != NO_COLUMN && of[MEANING_MONTH] != NO_COLUMN &&
         of[MEANING_DAY] != NO_COLUMN))
        table->set_count = leads.count;
}

bool table_hints_bar(const struct table_hints *hints, const char *title, int number)
{
    for (struct span rest = {hints->ignored, hints->ignored ? strlen(hints->ignored) : 0};
         rest.start;) {
        char name[FOLDED_SIZE];
        int64_t given;
        struct span item = span_trim(span_split(&rest, ','));
        text_copy(name, item.size < sizeof name ? item.size + 1 : sizeof name, item.start);
        if (text_to_integer(name, &given) ? number && given == number
                                          : *name && fold_keys_equal(name, title))
            return true;
    }
    return false;
}

bool table_next(const struct sheet *sheet, const struct table_hints *hints, struct table *table)
{
    if (!header_next(sheet, hints->names, table))
        return false;
    struct survey survey = {.table = table};
    for (int i = 0; i < SHEET_COLUMNS_MAX; i++) {
        if (table_hints_bar(hints, table->titles[i], i + 1))
            table->headings[i] = (struct heading){.meaning = MEANING_OTHER};
        if (table->headings[i].meaning != MEANING_UNKNOWN)
            survey.width = i + 1;
    }
    survey_take(&survey, sheet);
    sets_find(&survey);
    table->is_other = !table->names_pressures && table_is_other(&survey);
    for (int i = 0; table->set_count && i < survey.width; i++) {
        enum likeness likeness = column_likeness(sheet, table, i);
        if (likeness == PEOPLE_LIKELY)
            table->headings[i].meaning = MEANING_PERSON;
        table->may_name_people[i] = likeness == PEOPLE_POSSIBLE;
    }
    return true;
}

const char *table_column_use(const struct table *table, int column)
{
    static const char *const uses[MEANING_OTHER] = {
        [MEANING_PRESSURES] = "sys/dia", [MEANING_TIME] = "date",
        [MEANING_YEAR] = "year",         [MEANING_MONTH] = "month",
        [MEANING_DAY] = "day",           [MEANING_HOUR] = "hour",
        [MEANING_MINUTE] = "minute",     [MEANING_DAY_PART] = "am/pm",
        [MEANING_ZONE] = "zone",         [MEANING_UNIT] = "unit",
        [MEANING_FLAGS] = "flags",       [MEANING_IRREGULAR] = "irregular",
        [MEANING_MOVEMENT] = "movement", [MEANING_LOOSE_CUFF] = "loose_cuff",
        [MEANING_VERDICT] = "verdict"};
    int meaning = table->headings[column].meaning;
    if (meaning == MEANING_PERSON && table->set_count)
        return "person";
    for (int i = 0; meaning < MEANING_OTHER && i < table->set_count; i++) {
        const struct column_set *set = &table->sets[i];
        if (set->of[meaning] == column && meaning == MEANING_TIME && set->date_has_clock)
            return "date_and_time";
        if (set->of[meaning] == column && heading_of_export(meaning))
            return heading_of_export(meaning);
        if (set->of[meaning] == column)
            return meaning < VITAL_COUNT ? vital_name(meaning) : uses[meaning];
        if (set->clock == column)
            return "time";
    }
    return NULL;
}
