/* CSV text cut into rows of cells by libcsv, for cuffd's import and cuff-node's replay. It is fed a
 * line at a time, so that each row knows the line that it starts on. */
#pragma once

#include <assert.h>
#include <csv.h>

#include "proto/text/span.h"

struct csv_rows {
    struct span rest; /* from text_decode(); there is another line while `rest.start` is set */
    unsigned line;    /* the number of the last one taken */
    char separator;
    bool strict; /* whether a quotation mark that is out of place spoils its row */

    void (*on_cell)(void *context, struct span cell); /* trimmed, and gone after the call */
    /* Whether a quoted cell that is still open takes in the next line. */
    bool (*runs_on)(void *context, struct span next_line);
    void *context;

    bool row_ended;
};

static inline struct span csv_rows_next_line(struct csv_rows *rows)
{
    assert(rows->rest.start);
    rows->line++;
    return span_split(&rows->rest, '\n');
}

static inline void csv_rows_on_cell(void *bytes, size_t size, void *context)
{
    struct csv_rows *rows = context;
    rows->on_cell(rows->context, span_trim((struct span){size ? bytes : "", size}));
}

static inline void csv_rows_on_end(int ending, void *context)
{
    (void)ending;
    struct csv_rows *rows = context;
    rows->row_ended = true;
}

static inline bool csv_rows_feed(struct csv_rows *rows, struct csv_parser *parser, struct span text)
{
    return csv_parse(parser, text.start, text.size, csv_rows_on_cell, csv_rows_on_end, rows) ==
           text.size;
}

static inline bool csv_rows_goes_on(const struct csv_rows *rows)
{
    struct span rest = rows->rest;
    return !rows->row_ended && rest.start && rows->runs_on(rows->context, span_split(&rest, '\n'));
}

/* Gives each cell of the row that starts with `line` to `on_cell`. False if it is `strict`, and its
 * quotation marks do not pair up; otherwise a cell that is left open ends with the row. */
static inline bool csv_rows_split(struct csv_rows *rows, struct span line)
{
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | (rows->strict ? CSV_STRICT : 0));
    csv_set_delim(&parser, (unsigned char)rows->separator);
    rows->row_ended = false;
    for (size_t size = line.size;; size += line.size + 1) {
        /* libcsv grows a cell by this much, so a long one must not take many small steps. */
        csv_set_blk_size(&parser, size + 128);
        if (!csv_rows_feed(rows, &parser, line) || !csv_rows_feed(rows, &parser, span_of("\n")) ||
            !csv_rows_goes_on(rows))
            break;
        line = csv_rows_next_line(rows);
    }
    if (!rows->strict)
        csv_fini(&parser, csv_rows_on_cell, csv_rows_on_end, rows);
    csv_free(&parser);
    return rows->row_ended || !rows->strict;
}
