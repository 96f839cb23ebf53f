/* libcsv is fed one line at a time, so that each row knows the line that it starts on. */
#include "firmware-client/ports/linux/replay/sheet.h"

#include "firmware-client/ports/linux/host.h"

#include <csv.h>
#include <stdlib.h>

static void on_cell(void *text, size_t size, void *context)
{
    struct sheet *sheet = context;
    struct span cell = span_trim((struct span){size ? text : "", size});
    if (sheet->cell_count < SHEET_COLUMNS_MAX)
        sheet->cells[sheet->cell_count++] = host_copy(cell.start, cell.size);
}

static void on_row_end(int terminator, void *context)
{
    (void)terminator;
    struct sheet *sheet = context;
    sheet->row_ended = true;
}

void sheet_clear(struct sheet *sheet)
{
    while (sheet->cell_count > 0)
        free(sheet->cells[--sheet->cell_count]);
    sheet->row_ended = false;
}

struct span sheet_next_line(struct sheet *sheet)
{
    sheet->line++;
    return span_split(&sheet->rest, '\n');
}

bool sheet_split(struct sheet *sheet, struct span line, bool may_continue)
{
    sheet_clear(sheet);
    struct csv_parser parser;
    csv_init(&parser, CSV_STRICT | CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)sheet->separator);
    while (csv_parse(&parser, line.start, line.size, on_cell, on_row_end, sheet) == line.size &&
           csv_parse(&parser, "\n", 1, on_cell, on_row_end, sheet) == 1 && !sheet->row_ended &&
           may_continue && sheet->rest.start)
        line = sheet_next_line(sheet);
    csv_free(&parser);
    while (sheet->cell_count > 0 && sheet->cells[sheet->cell_count - 1][0] == '\0')
        free(sheet->cells[--sheet->cell_count]);
    return sheet->row_ended;
}
