/* The rows are collected with their times, counted from the first so that a float holds them. Then
 * the unit of time and the rate are worked out, and the rows are laid on an even grid. */
#include "proto/text/recording.h"

#include "proto/text/number.h"
#include "proto/text/recording/layout.h"

#define VALUE_MAX 1e9
#define TIME_MAX 1e18
#define GAP_STEPS 1.75 /* a step this many times the usual one has lost a sample */

struct reader {
    struct recording *recording;
    struct recording_row *rows;
    size_t count;
    struct layout layout;
    double first_time;
    struct number_column values;
    struct writer problem;
};

static double magnitude(double value)
{
    return value < 0 ? -value : value;
}

/* Says what is wrong with a line, or with the whole file if `line` is 0. Returns false. */
static bool fail(struct reader *reader, size_t line, const struct span *cell, const char *message)
{
    if (line > 0) {
        writer_text(&reader->problem, "line ");
        writer_integer(&reader->problem, (int64_t)line);
        writer_text(&reader->problem, ": ");
    }
    if (cell)
        writer_excerpt(&reader->problem, *cell);
    writer_text(&reader->problem, message);
    return false;
}

static bool fail_with_rate(struct reader *reader, double rate, const char *message)
{
    writer_text(&reader->problem, "its times give ");
    writer_decimal(&reader->problem, (int64_t)((rate < VALUE_MAX ? rate : VALUE_MAX) * 10 + 0.5),
                   1);
    return fail(reader, 0, NULL, message);
}

static struct span cell_at(const struct cells *cells, int column)
{
    return column < cells->count ? cells->cell[column] : span_of("");
}

static bool row_time(struct reader *reader, struct span cell, size_t line, double *time)
{
    bool is_clock;
    if (!moment_parse(cell, time, &is_clock) || magnitude(*time) > TIME_MAX)
        return fail(reader, line, &cell, " is not a time");
    if (is_clock)
        reader->layout.time_unit = 1;
    return true;
}

/* `position` counts rows, and is the time where there is no column for it. */
static bool row_add(struct reader *reader, struct span text, size_t line, size_t position)
{
    const struct layout *layout = &reader->layout;
    struct cells cells;
    cells_split(&cells, text, layout->separator);
    double value, time = (double)position;
    /* Words after a row are a note, but a further number may be half of a split one. */
    if (cells.count > layout->columns && number_parse(cells.cell[layout->columns], &value))
        return fail(reader, line, &text, " has more numbers than the first rows");
    struct span cell = cell_at(&cells, layout->value_column);
    if (layout->time_column != LAYOUT_NO_COLUMN) {
        struct span time_cell = cell_at(&cells, layout->time_column);
        if (number_absent(time_cell))
            return true;
        if (!row_time(reader, time_cell, line, &time))
            return false;
    }
    if (!number_parse(cell, &value))
        return number_absent(cell) || fail(reader, line, &cell, " is not a number");
    if (magnitude(value) > VALUE_MAX)
        return fail(reader, line, &cell, " is too large for a sample");
    if (reader->count > SIGNAL_SAMPLES_MAX)
        return fail(reader, line, NULL, "more samples than the limit of 10 minutes at 1,000 Hz");

    number_column_note(&reader->values, cell, line);
    if (reader->count == 0)
        reader->first_time = time;
    struct recording_row row = {(float)(time - reader->first_time),
                                (float)(value * layout->value_unit), (unsigned)line};
    if (reader->count > 0 && row.time < reader->rows[reader->count - 1].time)
        return fail(reader, line, NULL, "the time goes backwards");
    reader->rows[reader->count++] = row;
    return true;
}

static bool rows_collect(struct reader *reader)
{
    struct lines lines = reader->layout.rows;
    struct span line, header = reader->layout.header;
    for (size_t position = 0; lines_next_row(&lines, &line);) {
        if (!span_equal(line, header) && !row_add(reader, line, lines.number, position++))
            return false;
    }
    if (number_column_doubt(&reader->values))
        return fail(reader, number_column_doubt(&reader->values), NULL, NUMBER_COLUMN_ADVICE);
    if (reader->count < 2)
        return fail(reader, 0, NULL, "it has fewer than two samples");
    if (reader->rows[reader->count - 1].time == 0)
        return fail(reader, 0, NULL, "all its rows have the same time");
    return true;
}

/* A coarse clock gives several rows one time. Spreads them out, up to the next time. */
static void repeats_spread(struct recording_row *rows, size_t count)
{
    float step = 0;
    for (size_t from = 0, to; from < count; from = to) {
        for (to = from + 1; to < count && rows[to].time == rows[from].time;)
            to++;
        if (to < count)
            step = (rows[to].time - rows[from].time) / (float)(to - from);
        for (size_t i = from + 1; i < to; i++)
            rows[i].time += step * (float)(i - from);
    }
}

/* The mean of the steps that are no gaps. Leaving gaps out lowers the mean and shows more. */
static double usual_step(const struct recording_row *rows, size_t count)
{
    double mean = rows[count - 1].time / (double)(count - 1);
    for (int pass = 0; pass < 2; pass++) {
        double sum = 0;
        size_t steps = 0;
        for (size_t i = 1; i < count; i++) {
            double step = (double)rows[i].time - rows[i - 1].time;
            if (step <= GAP_STEPS * mean) {
                sum += step;
                steps++;
            }
        }
        /* Where gaps are common they are the clock's jitter, and belong in the mean. */
        if (sum == 0 || steps < count - count / 8 - 1)
            break;
        mean = sum / (double)steps;
    }
    return mean;
}

/* The seconds in one unit of the rows' times. At the rates allowed, steps in s, ms and µs are far
 * apart; only a step of 1 could as well be a count of samples. */
static bool time_unit_choose(struct reader *reader, double step, double rate, double *unit)
{
    bool has_times = reader->layout.time_column != LAYOUT_NO_COLUMN;
    *unit = reader->layout.time_unit;
    if (!has_times || (*unit == 0 && magnitude(step - 1) < 0.01)) {
        if (rate > 0) {
            *unit = 1 / rate;
            return true;
        }
        return fail(reader, 0, NULL,
                    has_times ? "its times rise by 1, which may be ms or a count: give --rate"
                              : "it has no column of times: give the samples a second with --rate");
    }
    if (*unit == 0)
        *unit = step < 0.5 ? 1 : step < 500 ? 1e-3 : 1e-6;
    if (rate > 0 && magnitude(rate * step * *unit - 1) > 0.02)
        return fail_with_rate(reader, 1 / (step * *unit), " Hz, unlike --rate: leave that out");
    return true;
}

static bool rate_choose(struct reader *reader, double step_s)
{
    double rate = 1 / step_s;
    if (rate < SIGNAL_RATE_MIN - 0.5 || rate > SIGNAL_RATE_MAX * 1.01)
        return fail_with_rate(reader, rate, " Hz, outside the limits of 25 to 1,000 Hz");
    reader->recording->rate = rate > SIGNAL_RATE_MAX ? SIGNAL_RATE_MAX : (int)(rate + 0.5);
    return true;
}

static bool gaps_measure(struct reader *reader, double unit)
{
    double step = 1.0 / reader->recording->rate, bridged = 0;
    for (size_t i = 1; i < reader->count; i++) {
        const struct recording_row *row = &reader->rows[i];
        double gap = ((double)row->time - row[-1].time) * unit;
        if (gap > RECORDING_GAP_MAX_S + step * 1.5)
            return fail(reader, row->line, NULL, "a gap of more than 2 s ends here");
        if (row->time * unit > SIGNAL_SECONDS_MAX + step / 2)
            return fail(reader, row->line, NULL, "this is past the limit of 10 minutes");
        if (gap > GAP_STEPS * step)
            bridged += gap - step;
    }
    reader->recording->bridged_s = (float)bridged;
    return true;
}

/* `ticks` is how many samples one unit of the rows' times holds. */
static void samples_fill(struct reader *reader, double ticks)
{
    struct recording *recording = reader->recording;
    const struct recording_row *row = reader->rows, *last = row + reader->count - 1;
    size_t most = (size_t)recording->rate * SIGNAL_SECONDS_MAX;
    size_t count = (size_t)(last->time * ticks + 0.5) + 1;
    recording->count = count < most ? count : most;
    for (size_t i = 0; i < recording->count; i++) {
        while (row + 1 < last && row[1].time * ticks <= (double)i)
            row++;
        double after = (double)i - row->time * ticks, before = row[1].time * ticks - (double)i;
        /* A row that is off the grid only by the rounding of its time keeps its exact value. */
        if (after < 0.25 || before < 0.25)
            recording->samples[i] = after <= before ? row->value : row[1].value;
        else
            recording->samples[i] =
                (float)((row->value * before + row[1].value * after) / (after + before));
    }
}

bool recording_read(struct recording *recording, struct span text, struct recording_options options)
{
    struct reader reader = {
        .recording = recording,
        .rows = recording->rows,
        .problem = writer_start(recording->problem, sizeof recording->problem),
    };
    if (options.rate != 0 && !(options.rate >= SIGNAL_RATE_MIN && options.rate <= SIGNAL_RATE_MAX))
        return fail(&reader, 0, NULL, "--rate must be from 25 to 1,000 Hz");
    if (!layout_detect(&reader.layout, text, options.signal, &reader.problem) ||
        !rows_collect(&reader))
        return false;

    repeats_spread(reader.rows, reader.count);
    double unit, step = usual_step(reader.rows, reader.count);
    if (!time_unit_choose(&reader, step, options.rate, &unit) ||
        !rate_choose(&reader, step * unit) || !gaps_measure(&reader, unit))
        return false;
    samples_fill(&reader, unit * recording->rate);
    recording->signal = reader.layout.signal;
    return true;
}
