#include "daemon/formats/csv/sheet.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/formats/csv/words.h"
#include "proto/linux/csv_rows.h"
#include "proto/text/number.h"

struct cutter {
    struct sheet *sheet;
    char separator;
    struct sheet_place row; /* the one being read */
    bool filled;
};

/* Spreadsheets are told to keep a cell as text with ="…" or an apostrophe. */
static struct span cell_unwrap(struct span cell)
{
    if (cell.size > 2 && cell.start[cell.size - 1] == '"' && span_take(&cell, "=\""))
        cell.size--;
    span_take(&cell, "'");
    return cell;
}

static void on_cell(void *context, struct span cell)
{
    struct cutter *cutter = context;
    cell = cell_unwrap(cell);
    if (cutter->row.count == SHEET_COLUMNS_MAX && cell.size && !cutter->sheet->overlong_line)
        cutter->sheet->overlong_line = cutter->row.line;
    if (cutter->row.count == SHEET_COLUMNS_MAX || (cutter->separator == ' ' && !cell.size))
        return;
    buffer_add(&cutter->sheet->cells, cell.start, cell.size);
    buffer_add(&cutter->sheet->cells, "", 1);
    cutter->row.count++;
    cutter->filled |= cell.size > 0;
}

static void row_keep(struct cutter *cutter)
{
    struct sheet *sheet = cutter->sheet;
    if (cutter->filled) {
        sheet->places =
            memory_grow(sheet->places, &sheet->capacity, sheet->count + 1, sizeof *sheet->places);
        sheet->places[sheet->count++] = cutter->row;
    }
    cutter->row = (struct sheet_place){.start = (uint32_t)sheet->cells.size};
    cutter->filled = false;
}

/* A note may run over several lines, but one whose quote is never closed must not swallow the
 * readings below it. */
static bool note_runs_on(void *context, struct span line)
{
    const struct cutter *cutter = context;
    size_t separators = 0, digits = 0;
    for (size_t i = 0; i < line.size; i++) {
        separators += line.start[i] == cutter->separator;
        digits += line.start[i] >= '0' && line.start[i] <= '9';
    }
    bool is_row = digits >= 8 && separators > 0 && separators + 1 >= cutter->row.count;
    return !is_row;
}

void sheet_read(struct sheet *sheet, struct span text, char separator)
{
    struct cutter cutter = {.sheet = sheet, .separator = separator};
    struct csv_rows rows = {.rest = text,
                            .separator = separator,
                            .on_cell = on_cell,
                            .runs_on = note_runs_on,
                            .context = &cutter};
    while (rows.rest.start) {
        struct span line = csv_rows_next_line(&rows);
        cutter.row.line = rows.line;
        csv_rows_split(&rows, line);
        row_keep(&cutter);
    }
}

void sheet_row(const struct sheet *sheet, size_t index, struct row *row)
{
    assert(index < sheet->count);
    const struct sheet_place *place = &sheet->places[index];
    const char *cell = sheet->cells.data + place->start;
    row->line = place->line;
    row->count = (int)place->count;
    for (int i = 0; i < SHEET_COLUMNS_MAX; i++) {
        row->cell[i] = i < row->count ? cell : "";
        cell += i < row->count ? strlen(cell) + 1 : 0;
    }
}

const char *sheet_cell(const struct sheet *sheet, size_t index, int column)
{
    assert(index < sheet->count);
    const struct sheet_place *place = &sheet->places[index];
    if (column >= (int)place->count)
        return "";
    const char *cell = sheet->cells.data + place->start;
    while (column--)
        cell += strlen(cell) + 1;
    return cell;
}

void sheet_free(struct sheet *sheet)
{
    buffer_free(&sheet->cells);
    free(sheet->places);
    *sheet = (struct sheet){0};
}

static bool number_take(const char **at, double *value)
{
    *at += strspn(*at, " ");
    size_t size = strspn(*at, "+-");
    size += strspn(*at + size, "0123456789.,");
    if ((*at)[size] == 'e')
        size += 1 + strspn(*at + size + 1, "+-0123456789");
    *at += size;
    return number_parse((struct span){*at - size, size}, value);
}

/* Letters that touch the number must be a unit, or "12o" would pass for 12. */
static bool suffix_take(const char *suffix, struct amounts *amounts)
{
    if (!*suffix)
        return true;
    char list[FOLDED_SIZE];
    words_list(list, suffix);
    amounts->kilopascals = words_have(list, "kpa");
    amounts->fahrenheit = words_have(list, "f");
    return !strpbrk(suffix, "0123456789") &&
           (!words_is_letter(*suffix) ||
            words_have(list, "mmhg mm kpa bpm ppm lpm min c oc f 回* 拍* 次* мм уд"));
}

bool amounts_parse(const char *cell, struct amounts *amounts)
{
    char folded[FOLDED_SIZE];
    words_fold(folded, cell);
    *amounts = (struct amounts){0};
    if (!folded[strspn(folded, "-/ ")] || number_absent(span_trim(span_of(folded))))
        return true;
    const char *at = folded;
    if (!number_take(&at, &amounts->values[amounts->count++]))
        return false;
    const char *mark = at + strspn(at, " "), *second = mark + 1;
    if ((*mark == '/' || *mark == '\\') && number_take(&second, &amounts->values[1])) {
        amounts->count++;
        at = second;
    }
    return suffix_take(at, amounts);
}
