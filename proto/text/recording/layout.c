#include "proto/text/recording/layout.h"

#include "proto/text/number.h"
#include "proto/vital.h"

#include <string.h>

/* What the words above a recording's rows say about its columns. `above` are the two lines before
 * the rows, nearest first: names may have units below them. */

/* What the words of a header say about one column. */
struct heading {
    bool is_time, is_counter;
    unsigned signals;             /* bits of enum signal_kind */
    double time_unit, value_unit; /* 0 if not said */
};

static void heading_note_time(struct heading *heading, struct span word)
{
    if (span_is_one_of(word, "s sec secs second seconds"))
        heading->time_unit = 1;
    else if (span_is_one_of(word, "ms msec millis milliseconds timems"))
        heading->time_unit = 1e-3;
    else if (span_is_one_of(word, "us \xC2\xB5s usec micros microseconds"))
        heading->time_unit = 1e-6;
    heading->is_time |= heading->time_unit > 0 ||
                        span_is_one_of(word, "t ts time timestamp elapsed zeit temps tiempo tempo");
    heading->is_counter |= span_is_one_of(word, "i n no nr index idx row sample unnamed");
}

static void heading_note_signal(struct heading *heading, struct span word)
{
    static const char *const names[SIGNAL_COUNT] = {
        [SIGNAL_CUFF] = "cuff mmhg kpa pressure cuffpressure druck manschettendruck pression",
        [SIGNAL_ECG] = "ecg ekg mlii",
        [SIGNAL_PPG] = "ppg pleth",
    };
    for (int signal = 0; signal < SIGNAL_COUNT; signal++)
        if (span_is_one_of(word, names[signal]))
            heading->signals |= 1u << signal;
    if (span_is_one_of(word, "kpa"))
        heading->value_unit = MMHG_PER_KPA;
    else if (span_is_one_of(word, "uv \xC2\xB5v \xCE\xBCv"))
        heading->value_unit = 1e-3;
}

/* Adds what a line above the rows says. False unless it has a cell for each column. */
static bool headings_note(struct heading *headings, const struct layout *layout, struct span line)
{
    struct cells cells;
    cells_split(&cells, line, layout->separator);
    if (cells.count < layout->columns ||
        (layout->separator == ' ' && cells.count > layout->columns))
        return false;
    for (int i = 0; i < layout->columns; i++) {
        headings[i].is_counter |= cells.cell[i].size == 0;
        for (struct span word; (word = span_next_word(&cells.cell[i])).size > 0;) {
            heading_note_time(&headings[i], word);
            heading_note_signal(&headings[i], word);
        }
    }
    return true;
}

static int time_column_choose(const struct heading *headings, int columns)
{
    for (int i = 0; i < columns && columns > 1; i++)
        if (headings[i].is_time && !headings[i].signals)
            return i;
    if (columns == 1 || headings[0].signals)
        return LAYOUT_NO_COLUMN;
    return 0;
}

/* The column of the expected signal, else of another, else the only one that is left. */
static int value_column_choose(const struct heading *headings, const struct layout *layout)
{
    int named = LAYOUT_NO_COLUMN, other = LAYOUT_NO_COLUMN, others = 0;
    for (int i = 0; i < layout->columns; i++) {
        if (headings[i].signals & 1u << layout->signal)
            return i;
        if (headings[i].signals && named == LAYOUT_NO_COLUMN)
            named = i;
        bool is_spare = layout->columns > 2 && (headings[i].is_counter || headings[i].is_time);
        if (i != layout->time_column && !is_spare) {
            other = i;
            others++;
        }
    }
    if (named != LAYOUT_NO_COLUMN)
        return named;
    return others == 1 ? other : LAYOUT_NO_COLUMN;
}

/* Sets the layout's header, columns, units and signal. False if no column is plainly the signal. */
static bool header_choose_columns(struct layout *layout, const struct span above[2])
{
    struct heading headings[CELLS_MAX] = {0};
    if (headings_note(headings, layout, above[0])) {
        layout->header = above[0];
        headings_note(headings, layout, above[1]);
    } else if (layout->columns == 2) {
        /* A header that does not split like the rows, such as "time (s)  pressure (kPa)". */
        struct span rest = above[0];
        for (struct span word; (word = span_next_word(&rest)).size > 0;)
            heading_note_signal(&headings[1], word);
    }
    layout->time_column = time_column_choose(headings, layout->columns);
    layout->value_column = value_column_choose(headings, layout);
    if (layout->value_column == LAYOUT_NO_COLUMN)
        return false;
    if (layout->time_column != LAYOUT_NO_COLUMN)
        layout->time_unit = headings[layout->time_column].time_unit;
    const struct heading *value = &headings[layout->value_column];
    layout->value_unit = value->value_unit > 0 ? value->value_unit : 1;
    while (value->signals && !(value->signals & 1u << layout->signal))
        layout->signal = (layout->signal + 1) % SIGNAL_COUNT;
    return true;
}

/* Whether the line above the rows is itself a row, damaged, below a header that names the signal.
 * Passing over it as a title would hide the damage, and could hide the header's unit. */
static bool header_is_above_damage(const struct layout *layout, const struct span above[2])
{
    struct heading headings[CELLS_MAX] = {0};
    if (!headings_note(headings, layout, above[1]))
        return false;
    struct cells cells;
    cells_split(&cells, above[0], layout->separator);
    bool named = false, has_number = false;
    for (int i = 0; i < layout->columns && cells.count >= layout->columns; i++) {
        double value;
        named |= headings[i].signals != 0;
        has_number |= number_parse(cells.cell[i], &value);
    }
    return named && has_number;
}

/* The rows. */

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
