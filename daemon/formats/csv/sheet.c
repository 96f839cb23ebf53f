#include "daemon/formats/csv/sheet.h"

#include <csv.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"

struct cutter {
    struct sheet *sheet;
    char separator;
    struct sheet_place row; /* the one being read; its line is 0 between rows */
    bool filled;
};

/* Spreadsheets are told to keep a cell as text with ="…" or an apostrophe. */
static struct span cell_unwrap(struct span cell)
{
    cell = span_trim(cell);
    if (cell.size > 2 && cell.start[cell.size - 1] == '"' && span_take(&cell, "=\""))
        cell.size--;
    span_take(&cell, "'");
    return cell;
}

static void on_cell(void *bytes, size_t size, void *context)
{
    struct cutter *cutter = context;
    struct span cell = cell_unwrap((struct span){size ? bytes : "", size});
    if (cutter->row.count == SHEET_COLUMNS_MAX && cell.size && !cutter->sheet->overlong_line)
        cutter->sheet->overlong_line = cutter->row.line;
    if (cutter->row.count == SHEET_COLUMNS_MAX || (cutter->separator == ' ' && !cell.size))
        return;
    buffer_add(&cutter->sheet->cells, cell.start, cell.size);
    buffer_add(&cutter->sheet->cells, "", 1);
    cutter->row.count++;
    cutter->filled |= cell.size > 0;
}

static void on_row(int ending, void *context)
{
    (void)ending;
    struct cutter *cutter = context;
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
static bool line_is_row(const struct cutter *cutter, struct span line)
{
    size_t separators = 0, digits = 0;
    for (size_t i = 0; i < line.size; i++) {
        separators += line.start[i] == cutter->separator;
        digits += line.start[i] >= '0' && line.start[i] <= '9';
    }
    return digits >= 8 && separators > 0 && separators + 1 >= cutter->row.count;
}

void sheet_read(struct sheet *sheet, struct span text, char separator)
{
    struct cutter cutter = {.sheet = sheet, .separator = separator};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)separator);
    csv_set_blk_size(&parser, 64 * 1024);
    for (uint32_t number = 1; text.start; number++) {
        struct span line = span_split(&text, '\n');
        if (cutter.row.line && line_is_row(&cutter, line))
            csv_fini(&parser, on_cell, on_row, &cutter);
        if (!cutter.row.line)
            cutter.row.line = number;
        csv_parse(&parser, line.start, line.size, on_cell, on_row, &cutter);
        csv_parse(&parser, "\n", 1, on_cell, on_row, &cutter);
    }
    csv_fini(&parser, on_cell, on_row, &cutter);
    csv_free(&parser);
}

void sheet_row(const struct sheet *sheet, size_t index, struct row *row)
{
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
