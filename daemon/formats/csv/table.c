#include "daemon/formats/csv/table.h"

#include <string.h>

#include "daemon/base/zone.h"
#include "daemon/formats/csv/amounts.h"

enum { SURVEY_ROWS = 500 };

/* How many of a column's cells could be each thing. */
struct tally {
    int filled, numbers, pairs, dates, dated_clocks, clocks, zones;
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

bool cell_has_digit(const char *cell)
{
    return strpbrk(cell, "0123456789") != NULL;
}

static bool cell_is_data(const char *cell)
{
    struct amounts amounts;
    struct written_time time;
    return cell_has_digit(cell) &&
           (amounts_parse(cell, &amounts) || written_date_parse(cell, &time));
}

/* Any table's header, so that the weights below a table of pressures are not taken for more. */
static bool row_is_header(const struct row *row)
{
    int first = 0;
    while (first < row->count && !*row->cell[first])
        first++;
    if (first == row->count || cell_is_data(row->cell[first]))
        return false;
    int counts[MEANING_UNKNOWN + 1] = {0}, named = 0;
    bool has_data = false;
    for (int i = first; i < row->count; i++) {
        counts[heading_read(row->cell[i]).meaning]++;
        named += *row->cell[i] != '\0';
        has_data |= cell_is_data(row->cell[i]);
    }
    if (has_data) /* a spreadsheet's sums may stand beside its header */
        return counts[MEANING_TIME] && counts[VITAL_SYS] && counts[VITAL_DIA];
    int pressures = counts[VITAL_SYS] + counts[VITAL_DIA] + counts[MEANING_PRESSURES];
    return named >= 2 && (counts[MEANING_TIME] || pressures >= 2 ||
                          (pressures && (counts[VITAL_PULSE] || named > 2)));
}

static void cell_tally(const char *cell, const struct heading *heading, struct tally *tally)
{
    struct amounts amounts;
    struct written_time time;
    if (heading->meaning == MEANING_ZONE)
        tally->zones += strpbrk(cell, "/0123456789") || zone_exists(cell) ||
                        written_offset_parse(cell, &time.offset);
    if (!cell_has_digit(cell))
        return;
    tally->filled++;
    bool amount = amounts_parse(cell, &amounts);
    tally->numbers += amount && amounts.count == 1;
    tally->pairs += amount && amounts.count == 2;
    /* Only under a heading that says so is a bare number a time. */
    if (amount && heading->meaning != MEANING_TIME)
        return;
    if (written_date_parse(cell, &time)) {
        tally->dates++;
        tally->dated_clocks += time.clock != 0;
    } else if (heading->meaning == MEANING_TIME || strchr(cell, ':')) {
        tally->clocks += written_clock_parse(cell, true, &time);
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
        for (int i = 0; i < survey->width; i++) {
            cell_tally(row.cell[i], &table->headings[i], &survey->tallies[i]);
            if (index == table->first && strcasestr(row.cell[i], "kpa") &&
                !cell_has_digit(row.cell[i]))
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
    if (meaning == MEANING_OTHER || meaning == MEANING_TIME)
        return;
    if (meaning == MEANING_ZONE && !tally->dates) {
        if (heading->doubts && !tally->zones) /* "Zone" may be green, amber or red */
            heading->meaning = MEANING_OTHER;
    } else if (mostly(tally->dates + tally->clocks, tally)) {
        heading->meaning = MEANING_TIME;
        heading->doubts |= HEADING_VAGUE;
    } else if (pressure && mostly(tally->pairs, tally)) {
        heading->meaning = MEANING_PRESSURES;
    } else if (meaning == MEANING_PRESSURES) {
        heading->meaning = MEANING_OTHER;
    } else if (meaning < VITAL_COUNT && !tally->numbers) {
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
}

static void sets_find(struct survey *survey)
{
    struct table *table = survey->table;
    for (int i = 0; i < survey->width; i++)
        heading_confirm(&table->headings[i], &survey->tallies[i]);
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

static size_t header_find(const struct sheet *sheet, size_t index)
{
    for (struct row row; index < sheet->count; index++) {
        sheet_row(sheet, index, &row);
        if (row_is_header(&row))
            break;
    }
    return index;
}

/* In a header of two rows, the lower may hold only units, or only the two pressures' names. */
static void headings_inherit(struct survey *survey, const struct row *upper)
{
    survey->width = upper->count > survey->width ? upper->count : survey->width;
    for (int i = 0; i < upper->count; i++) {
        struct heading *own = &survey->table->headings[i], above = heading_read(upper->cell[i]);
        if (own->meaning == MEANING_UNKNOWN || (own->meaning == MEANING_PRESSURES && own->doubts)) {
            own->meaning = above.meaning == MEANING_UNKNOWN ? own->meaning : above.meaning;
            own->doubts = above.doubts;
        }
        own->kilopascals |= above.kilopascals;
        own->utc |= above.utc;
        own->order = own->order ? own->order : above.order;
    }
}

bool table_next(const struct sheet *sheet, struct table *table)
{
    size_t header = header_find(sheet, table->end);
    if (header == sheet->count)
        return false;
    bool second_row = header && table->first == header;
    *table = (struct table){.first = header + 1, .end = header_find(sheet, header + 1)};
    struct row row;
    sheet_row(sheet, header, &row);
    struct survey survey = {.table = table, .width = row.count};
    for (int i = 0; i < SHEET_COLUMNS_MAX; i++)
        table->headings[i] = heading_read(row.cell[i]);
    if (second_row) {
        sheet_row(sheet, header - 1, &row);
        headings_inherit(&survey, &row);
    }
    survey_take(&survey, sheet);
    sets_find(&survey);
    return true;
}
