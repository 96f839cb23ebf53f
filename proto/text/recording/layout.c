#include "proto/text/recording/layout.h"

#include "proto/text/number.h"
#include "proto/text/recording/header.h"

#include <string.h>

/* No line holds one, so it leaves a line whole. */
enum { NO_SEPARATOR = '\n' };

static bool cell_is_word(struct span cell)
{
    double value;
    bool is_clock;
    return !number_absent(cell) && !moment_parse(cell, &value, &is_clock);
}

/* How many cells are words, if the line is a row of samples with that separator; else -1. */
static int row_words(struct span line, char separator)
{
    struct cells cells;
    cells_split(&cells, line, separator);
    int numbers = 0, clocks = 0, words = 0;
    for (int i = 0; i < cells.count; i++) {
        double value;
        bool is_clock;
        if (moment_parse(cells.cell[i], &value, &is_clock))
            *(is_clock ? &clocks : &numbers) += 1;
        else
            words += !number_absent(cells.cell[i]);
    }
    /* A title may hold numbers too, but has blanks between its words. */
    bool words_allowed = separator != ' ' && numbers + clocks >= 2;
    return numbers > 0 && (words == 0 || words_allowed) ? words : -1;
}

/* The separator that makes the best row of the line, or 0 if none makes one. */
static char separator_detect(struct span line)
{
    char best = 0;
    int fewest = CELLS_MAX;
    for (const char *candidate = "\t;|, \n"; *candidate; candidate++) {
        if (*candidate != NO_SEPARATOR && !memchr(line.start, *candidate, line.size))
            continue;
        int words = row_words(line, *candidate);
        if (words >= 0 && words < fewest) {
            best = *candidate;
            fewest = words;
        }
    }
    return best;
}

/* "120,5" is one value with a decimal comma, or a time and a value. Only times keep rising. */
static bool commas_are_decimal(struct lines rows)
{
    double previous = 0, value;
    int count = 0, rises = 0;
    for (struct span line; count < 1000 && lines_next_row(&rows, &line); count++) {
        if (!number_parse(line, &value))
            return false;
        if (!number_parse(span_split(&line, ','), &value))
            return true;
        rises += count == 0 || value > previous;
        previous = value;
    }
    return 2 * rises <= count;
}

/* Settles the separator and the count of columns. One row is not enough: it may lack a value. */
static void columns_count(struct layout *layout)
{
    if (strchr(",\n", layout->separator) && commas_are_decimal(layout->rows))
        layout->separator = NO_SEPARATOR;
    struct lines rows = layout->rows;
    struct span line;
    for (int i = 0; i < 3 && lines_next_row(&rows, &line); i++) {
        struct cells cells;
        cells_split(&cells, line, layout->separator);
        while (cells.count > 0 && cell_is_word(cells.cell[cells.count - 1]))
            cells.count--; /* a note */
        if (cells.count > layout->columns && row_words(line, layout->separator) >= 0)
            layout->columns = cells.count;
    }
}

bool layout_detect(struct layout *layout, struct span text, enum signal_kind expected,
                   struct writer *problem)
{
    *layout = (struct layout){.signal = expected, .columns = 1};
    struct lines lines = {.rest = text}, from_above = lines;
    struct span line, above[2] = {span_of(""), span_of("")};
    for (bool is_comment, seen_plain = false;;) {
        layout->rows = lines;
        if (!lines_next(&lines, &line, &is_comment)) {
            writer_text(problem, "it has no rows of numbers, such as 0.01,151.8");
            return false;
        }
        if (!is_comment && (layout->separator = separator_detect(line)) != 0)
            break;
        /* A header may be a comment, but a comment below a header does not replace it. */
        if (is_comment && seen_plain)
            continue;
        above[1] = seen_plain ? above[0] : span_of("");
        above[0] = line;
        from_above = layout->rows;
        seen_plain = !is_comment;
    }
    columns_count(layout);
    if (header_is_above_damage(layout, above)) {
        layout->rows = from_above;
        above[0] = above[1];
    }
    if (header_choose_columns(layout, above))
        return true;
    writer_text(problem, "line ");
    writer_integer(problem, (int64_t)lines.number);
    writer_text(problem, ": cannot tell which of ");
    writer_integer(problem, layout->columns);
    writer_text(problem, " columns is the signal: name it cuff_mmhg, ecg_mv or ppg in a header");
    return false;
}
