#include "daemon/formats/csv/header.h"

#include <string.h>

#include "daemon/base/text.h"
#include "daemon/formats/csv/sheet.h"
#include "daemon/formats/csv/words.h"

static bool cell_is_data(const char *cell)
{
    struct amounts amounts;
    struct written_time time;
    return words_have_digit(cell) &&
           (amounts_parse(cell, &amounts) || written_date_parse(cell, &time));
}

static int data_count(const struct sheet *sheet, size_t index)
{
    struct row row;
    int count = 0;
    sheet_row(sheet, index, &row);
    for (int i = 0; i < row.count; i++)
        count += cell_is_data(row.cell[i]);
    return count;
}

/* A header in words that are not known: a different one stands above each value of the next row. */
static bool row_heads_next(const struct sheet *sheet, size_t index, const struct row *row)
{
    struct row next;
    int values = 0;
    if (index + 1 == sheet->count)
        return false;
    sheet_row(sheet, index + 1, &next);
    for (int i = 0; i < next.count; i++) {
        if (!cell_is_data(next.cell[i]))
            continue;
        if (strlen(row->cell[i]) < 2 || (i && text_equal(row->cell[i], row->cell[i - 1])))
            return false;
        values++;
    }
    return values >= 3;
}

/* Any table's header, so that the weights below a table of pressures are not taken for more. */
static bool row_is_header(const struct sheet *sheet, size_t index)
{
    struct row row;
    const char *words[SHEET_COLUMNS_MAX];
    int named = 0, parts = 0, counts[MEANING_UNKNOWN + 1] = {0};
    bool has_data = false;
    sheet_row(sheet, index, &row);
    for (int i = 0; i < row.count; i++) {
        bool data = cell_is_data(row.cell[i]);
        if (data && named < 3) /* not beside a date and two pressures */
            return false;
        has_data |= data;
        if (!data && *row.cell[i])
            words[named++] = row.cell[i];
    }
    if (named < 2)
        return false;
    for (int i = 0; i < named; i++) {
        struct heading heading = heading_read(words[i]);
        counts[heading.meaning]++;
        parts += heading.part != PART_NONE;
    }
    if (has_data) /* a spreadsheet's sums may stand beside its header */
        return counts[MEANING_TIME] && counts[VITAL_SYS] && counts[VITAL_DIA];
    if (parts + 1 >= named && parts && index + 1 < sheet->count && !data_count(sheet, index + 1))
        return true; /* "Morning" and "Evening" above the header proper */
    int pressures = counts[VITAL_SYS] + counts[VITAL_DIA] + counts[MEANING_PRESSURES];
    return counts[MEANING_TIME] || pressures >= 2 ||
           (pressures && (counts[VITAL_PULSE] || named > 2)) || row_heads_next(sheet, index, &row);
}

static size_t header_find(const struct sheet *sheet, size_t index)
{
    while (index < sheet->count && !row_is_header(sheet, index))
        index++;
    return index;
}

/* `index` is the header's, or past the sheet's end for none. */
static void headings_read(struct table *table, const struct sheet *sheet, size_t index)
{
    for (int i = 0; i < SHEET_COLUMNS_MAX; i++) {
        table->titles[i] = index < sheet->count ? sheet_cell(sheet, index, i) : "";
        table->headings[i] = heading_read(table->titles[i]);
    }
    table->line = sheet->places[index < sheet->count ? index : table->first].line;
}

/* In a header of two rows, the lower may hold only units, or only the two pressures' names. */
static void headings_inherit(struct table *table, const struct sheet *sheet, size_t index)
{
    struct row upper;
    enum day_part part = PART_NONE;
    sheet_row(sheet, index, &upper);
    for (int i = 0; i < SHEET_COLUMNS_MAX; i++) {
        struct heading *own = &table->headings[i], above = heading_read(upper.cell[i]);
        if (own->meaning == MEANING_UNKNOWN || own->meaning == MEANING_KEY ||
            (own->meaning == MEANING_PRESSURES && own->doubts)) {
            own->meaning = above.meaning == MEANING_UNKNOWN ? own->meaning : above.meaning;
            own->doubts = above.doubts;
            own->or_resp = above.or_resp;
            own->yes_is_good = above.yes_is_good;
            table->titles[i] = *upper.cell[i] ? upper.cell[i] : table->titles[i];
        }
        part = *upper.cell[i] ? above.part : part; /* a merged cell spans the empty ones after it */
        own->part = own->part ? own->part : part;
        own->kilopascals |= above.kilopascals;
        own->utc |= above.utc;
        own->order = own->order ? own->order : above.order;
    }
}

/* The file's own headings still give their units, and still show a column of people. */
static void headings_overrule(struct table *table, struct span names)
{
    bool named[SHEET_COLUMNS_MAX] = {0}, given[MEANING_UNKNOWN + 1] = {0};
    for (int i = 0; i < SHEET_COLUMNS_MAX && names.start; i++) {
        char name[FOLDED_SIZE];
        struct span item = span_trim(span_split(&names, ','));
        text_copy(name, item.size < sizeof name ? item.size + 1 : sizeof name, item.start);
        struct heading *own = &table->headings[i], heading = heading_read(name);
        if (!*name || (own->meaning >= MEANING_PERSON && heading.meaning == MEANING_UNKNOWN))
            continue;
        heading.kilopascals |= own->kilopascals;
        heading.fahrenheit |= own->fahrenheit;
        heading.utc |= own->utc;
        heading.order = heading.order ? heading.order : own->order;
        *own = heading;
        named[i] = given[heading.meaning] = true;
    }
    for (int i = 0; i < SHEET_COLUMNS_MAX; i++) {
        struct heading *own = &table->headings[i];
        if (!named[i] && own->meaning <= MEANING_PRESSURES &&
            (given[own->meaning] || own->meaning == MEANING_PRESSURES))
            own->meaning = MEANING_OTHER;
    }
}

/* The table that the sender has named starts with the first row of values. */
static bool named_table_find(const struct sheet *sheet, const char *names, struct table *table)
{
    size_t first = 0;
    while (first < sheet->count && (data_count(sheet, first) < 2 || row_is_header(sheet, first)))
        first++;
    if (first == sheet->count)
        return false;
    while (first && data_count(sheet, first - 1) && !row_is_header(sheet, first - 1) &&
           sheet->places[first - 1].count == sheet->places[first].count)
        first--; /* a spoilt row, to be named as such */
    bool headed = first && (sheet->places[first - 1].count >= sheet->places[first].count ||
                            row_is_header(sheet, first - 1));
    *table = (struct table){.first = first, .end = header_find(sheet, first + 1)};
    headings_read(table, sheet, headed ? first - 1 : sheet->count);
    headings_overrule(table, span_of(names));
    return true;
}

bool header_next(const struct sheet *sheet, const char *names, struct table *table)
{
    if (names && !table->end)
        return named_table_find(sheet, names, table);
    size_t header = header_find(sheet, table->end);
    if (header == sheet->count)
        return false;
    bool second_row = header && table->first == header;
    *table = (struct table){.first = header + 1, .end = header_find(sheet, header + 1)};
    headings_read(table, sheet, header);
    if (second_row)
        headings_inherit(table, sheet, header - 1);
    return true;
}
