#include "proto/text/recording/header.h"

#include "proto/text/number.h"
#include "proto/vital.h"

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

bool header_choose_columns(struct layout *layout, const struct span above[2])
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

bool header_is_above_damage(const struct layout *layout, const struct span above[2])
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
