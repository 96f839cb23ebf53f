/* Text cut into rows of cells, each row with the line on which it starts; and a cell's amounts. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "daemon/base/buffer.h"
#include "proto/text/span.h"

enum { SHEET_COLUMNS_MAX = 128 };

/* Starts as {0}. Rows with nothing in them are left out. */
struct sheet {
    struct buffer cells; /* one after another, each ending in a NUL */
    struct sheet_place {
        uint32_t line, start, count;
    } * places;
    size_t count, capacity;
    size_t overlong_line; /* the first with something beyond SHEET_COLUMNS_MAX, or 0 */
};

/* Cells are trimmed. Those from `count` on are "". */
struct row {
    size_t line;
    int count;
    const char *cell[SHEET_COLUMNS_MAX];
};

/* Reads text from text_decode(). A space as `separator` stands for any run of them. */
void sheet_read(struct sheet *sheet, struct span text, char separator);

void sheet_row(const struct sheet *sheet, size_t index, struct row *row);
const char *sheet_cell(const struct sheet *sheet, size_t index, int column);

/* Leaves the sheet empty, fit for use again. */
void sheet_free(struct sheet *sheet);

/* A cell that holds a vital: "128", "37,2 °C", "120/80 mmHg". */

struct amounts {
    int count; /* 0 for a cell that is empty, or says "-" or "null" */
    double values[2];
    bool kilopascals, fahrenheit;
};

/* False if the cell is something else. */
bool amounts_parse(const char *cell, struct amounts *amounts);
