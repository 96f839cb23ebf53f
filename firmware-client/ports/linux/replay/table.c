#include "firmware-client/ports/linux/replay/table.h"

#include "firmware-client/ports/linux/host.h"
#include "firmware-client/ports/linux/replay/columns.h"
#include "proto/civil.h"
#include "proto/linux/csv_rows.h"
#include "proto/text/number.h"
#include "proto/text/writer.h"
#include "proto/topic.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { COLUMNS_MAX = 256, TITLE_LINES_MAX = 50, VALUE_MAX = 1000000 };

/* Numbers from here up are Unix times, in seconds and in milliseconds. */
#define UNIX_SECONDS_FROM 1e9
#define UNIX_MILLISECONDS_FROM 1e11
#define UNIX_MILLISECONDS_TO 1e14

struct reader {
    struct table *table;
    struct writer problem;
    struct csv_rows rows;
    char *cells[COLUMNS_MAX]; /* of the last row */
    int cell_count;
    struct span header;
    unsigned row_line;
    int column_count;
    int position[COLUMN_OTHER]; /* of each role's column, or -1 */
    enum column_unit unit[COLUMN_OTHER];
    struct number_column times;
    bool has_date;       /* in a column that is not read */
    bool counts_seconds; /* as the time's name says */
    struct unread {
        bool ignored, names_person;
        char *person; /* the first that it named */
    } unread[COLUMNS_MAX];
};

static bool fail(struct reader *reader, const char *cell, const char *message)
{
    writer_text(&reader->problem, "line ");
    writer_integer(&reader->problem, reader->row_line);
    writer_text(&reader->problem, ": ");
    if (cell)
        writer_excerpt(&reader->problem, span_of(cell));
    writer_text(&reader->problem, message);
    return false;
}

static void on_cell(void *context, struct span cell)
{
    struct reader *reader = context;
    if (reader->cell_count < COLUMNS_MAX)
        reader->cells[reader->cell_count++] = host_copy(cell.start, cell.size);
}

/* A row may span lines, but not while the header is being sought. */
static bool row_runs_on(void *context, struct span next_line)
{
    (void)next_line;
    const struct reader *reader = context;
    return reader->column_count > 0;
}

static void cells_free(struct reader *reader)
{
    while (reader->cell_count > 0)
        free(reader->cells[--reader->cell_count]);
}

/* Empty cells at the end are dropped. False if the row's quotes do not pair up. */
static bool row_split(struct reader *reader, struct span line)
{
    cells_free(reader);
    bool whole = csv_rows_split(&reader->rows, line);
    while (reader->cell_count > 0 && reader->cells[reader->cell_count - 1][0] == '\0')
        free(reader->cells[--reader->cell_count]);
    return whole;
}

/* Whether the cells name a vital and something else that is known, but no signal. */
static bool cells_are_header(const struct reader *reader)
{
    int vitals = 0, known = 0;
    for (int i = 0; i < reader->cell_count; i++) {
        int role = column_named(span_of(reader->cells[i])).role;
        if (role == COLUMN_SIGNAL)
            return false;
        vitals += role < VITAL_COUNT;
        known += role != COLUMN_OTHER;
    }
    return vitals > 0 && known > 1;
}

static bool header_find(struct reader *reader)
{
    while (reader->rows.rest.start && reader->rows.line < TITLE_LINES_MAX) {
        reader->header = csv_rows_next_line(&reader->rows);
        reader->row_line = reader->rows.line;
        for (const char *separator = ",;\t|"; *separator; separator++) {
            reader->rows.separator = *separator;
            if (row_split(reader, reader->header) && cells_are_header(reader))
                return true;
        }
    }
    return false;
}

static void column_ignore(struct reader *reader, int position, struct writer *list)
{
    struct span name = span_of(reader->cells[position]);
    writer_text(list, list->size > 0 ? ", " : "");
    writer_excerpt(list, name);
    reader->unread[position].ignored = true;
    reader->unread[position].names_person = column_names_person(name);
    reader->has_date |= column_names_date(name);
}

static bool header_apply(struct reader *reader)
{
    struct writer ignored = writer_start(reader->table->ignored, sizeof reader->table->ignored);
    for (int role = 0; role < COLUMN_OTHER; role++)
        reader->position[role] = -1;
    reader->column_count = reader->cell_count;
    for (int i = 0; i < reader->cell_count; i++) {
        struct span name = span_of(reader->cells[i]);
        struct column column = column_named(name);
        if (column.role == COLUMN_OTHER) {
            column_ignore(reader, i, &ignored);
        } else if (reader->position[column.role] >= 0) {
            return fail(reader, name.start, " means the same as an earlier column");
        } else {
            reader->position[column.role] = i;
            reader->unit[column.role] = column.unit;
            reader->counts_seconds |= column.role == COLUMN_TIME && column.unit != UNIT_USUAL;
        }
    }
    if (reader->position[COLUMN_DEVICE] < 0)
        reader->position[COLUMN_DEVICE] = reader->position[COLUMN_PATIENT];
    else if (reader->position[COLUMN_PATIENT] >= 0)
        column_ignore(reader, reader->position[COLUMN_PATIENT], &ignored);
    return reader->position[COLUMN_TIME] >= 0 ||
           fail(reader, NULL, "the header names no time: add a column t_s or time");
}

static const char *cell_of(const struct reader *reader, int role)
{
    int position = reader->position[role];
    return position >= 0 && position < reader->cell_count ? reader->cells[position] : "";
}

/* `wall` is what this machine's clock showed, read as if it were UTC. */
static int64_t instant_of_local(int64_t wall)
{
    struct civil civil = civil_from_instant(wall);
    struct tm local = {.tm_year = civil.year - 1900,
                       .tm_mon = civil.month - 1,
                       .tm_mday = civil.day,
                       .tm_hour = civil.hour,
                       .tm_min = civil.minute,
                       .tm_sec = civil.second,
                       .tm_isdst = -1};
    return mktime(&local) * SECOND_MS + civil.millisecond;
}

static bool time_parse(const char *cell, enum column_unit unit, int64_t *time, bool *dated)
{
    double number;
    bool zoned;
    if (number_parse(span_of(cell), &number)) {
        bool in_ms = unit == UNIT_MILLISECONDS || number >= UNIX_MILLISECONDS_FROM;
        double ms = in_ms ? number : number * SECOND_MS;
        *dated = ms >= UNIX_SECONDS_FROM * SECOND_MS;
        *time = llround(ms);
        return fabs(ms) < UNIX_MILLISECONDS_TO;
    }
    *dated = true;
    if (!rfc3339_parse(cell, time, &zoned))
        return false;
    if (!zoned)
        *time = instant_of_local(*time);
    return true;
}

static bool row_read_time(struct reader *reader, struct table_row *row)
{
    const char *cell = cell_of(reader, COLUMN_TIME);
    bool dated;
    if (!time_parse(cell, reader->unit[COLUMN_TIME], &row->time, &dated))
        return fail(reader, cell, " is not a time in seconds, or like 2026-03-01T08:15:00Z");
    if (reader->table->count > 0 && dated != reader->table->dated)
        return fail(reader, cell, " mixes dates and counts of seconds in one column");
    if (!dated && reader->has_date && !reader->counts_seconds)
        return fail(reader, cell, " may be a time of day: join it to its date, or name it t_s");
    reader->table->dated = dated;
    number_column_note(&reader->times, span_of(cell), reader->row_line);
    return true;
}

static bool row_read_vital(struct reader *reader, struct table_row *row, enum vital vital)
{
    const char *cell = cell_of(reader, (int)vital);
    double value;
    if (!number_parse(span_of(cell), &value))
        return number_absent(span_of(cell)) || fail(reader, cell, " is not a number");
    if (fabs(value) > VALUE_MAX)
        return fail(reader, cell, " is too large for a vital sign");
    bool row_in_kpa = span_is_one_of(span_of(cell_of(reader, COLUMN_UNIT)), "kpa");
    if (vital_is_pressure(vital) && (reader->unit[vital] == UNIT_KPA || row_in_kpa))
        value *= MMHG_PER_KPA;
    if (reader->unit[vital] == UNIT_FAHRENHEIT && value != 0)
        value = (value - 32) / 1.8;
    /* Half up, as the station rounds. The nudge is for halves such as 36.65 that binary misses. */
    row->values[vital] = (int32_t)floor(value * vital_steps(vital) + 0.5 + 1e-9);
    row->given |= VITAL_BIT(vital);
    return true;
}

/* A column that is not sent must not be one that changes whose the reading is, or when. */
static bool row_check_unread(struct reader *reader)
{
    bool told_apart = reader->position[COLUMN_DEVICE] >= 0 || *cell_of(reader, COLUMN_MRN);
    for (int i = 0; i < reader->cell_count; i++) {
        struct unread *column = &reader->unread[i];
        const char *cell = reader->cells[i];
        if (column->ignored && span_is_one_of(span_of(cell), "pm p.m. 午後 下午 오후"))
            return fail(reader, cell,
                        " is in a column that is not read: use 24 hours, and no such column");
        if (!column->names_person || told_apart || !*cell)
            continue;
        if (!column->person)
            column->person = host_copy(cell, strlen(cell));
        if (strcmp(column->person, cell) != 0)
            return fail(reader, cell, " seems to be a second person: name that column patient");
    }
    return true;
}

static bool row_add(struct reader *reader)
{
    struct table *table = reader->table;
    struct table_row row = {.line = reader->row_line};
    const char *device = cell_of(reader, COLUMN_DEVICE), *mrn = cell_of(reader, COLUMN_MRN);
    bool has_device = reader->position[COLUMN_DEVICE] >= 0;
    if (table->count == TABLE_ROWS_MAX)
        return fail(reader, NULL, "this is past the limit of 1,000,000 rows");
    if (reader->cell_count > reader->column_count)
        return fail(reader, NULL, "it has more cells than the header; is a comma unquoted?");
    if (has_device && !device_name_valid(device, strlen(device)))
        return fail(reader, device, " cannot name a cuff: use " DEVICE_NAME_RULE);
    if (span_is_one_of(span_of(reader->cells[0]), "total totals sum average mean"))
        return fail(reader, reader->cells[0], " starts a summary, not a reading: remove the row");
    if (strlen(mrn) > MRN_MAX)
        return fail(reader, mrn, " is longer than the 64 bytes of a record number");
    if (!row_check_unread(reader) || !row_read_time(reader, &row))
        return false;
    for (int vital = 0; vital < VITAL_COUNT; vital++)
        if (!row_read_vital(reader, &row, vital))
            return false;

    row.device = has_device ? host_copy(device, strlen(device)) : NULL;
    row.mrn = *mrn ? host_copy(mrn, strlen(mrn)) : NULL;
    if ((table->count & (table->count - 1)) == 0) /* full at each power of two */
        table->rows = host_resize(table->rows, 2 * table->count, sizeof row);
    table->rows[table->count++] = row;
    return true;
}

static bool rows_read(struct reader *reader)
{
    while (reader->rows.rest.start) {
        struct span line = csv_rows_next_line(&reader->rows);
        reader->row_line = reader->rows.line;
        if (span_equal(line, reader->header) || span_take(&line, "# "))
            continue;
        if (!row_split(reader, line))
            return fail(reader, NULL, "a quotation mark is out of place, or never closed");
        if (reader->cell_count > 0 && !row_add(reader))
            return false;
    }
    reader->row_line = (unsigned)number_column_doubt(&reader->times);
    if (reader->row_line > 0)
        return fail(reader, NULL, NUMBER_COLUMN_ADVICE);
    if (reader->table->count == 0)
        writer_text(&reader->problem, "it has a header but no readings");
    return reader->table->count > 0;
}

static int rows_compare(const void *left, const void *right)
{
    const struct table_row *a = left, *b = right;
    if (a->time != b->time)
        return a->time < b->time ? -1 : 1;
    return (a->line > b->line) - (a->line < b->line);
}

enum table_result table_read(struct table *table, struct span text)
{
    *table = (struct table){0};
    struct reader reader = {.table = table,
                            .problem = writer_start(table->problem, sizeof table->problem),
                            .rows = {.rest = text,
                                     .strict = true,
                                     .on_cell = on_cell,
                                     .runs_on = row_runs_on,
                                     .context = &reader}};
    enum table_result result = TABLE_ABSENT;
    if (header_find(&reader))
        result = header_apply(&reader) && rows_read(&reader) ? TABLE_READ : TABLE_BAD;
    cells_free(&reader);
    for (int i = 0; i < reader.column_count; i++)
        free(reader.unread[i].person);
    if (result == TABLE_READ)
        qsort(table->rows, table->count, sizeof *table->rows, rows_compare);
    return result;
}

void table_free(struct table *table)
{
    for (size_t i = 0; i < table->count; i++) {
        free(table->rows[i].device);
        free(table->rows[i].mrn);
    }
    free(table->rows);
}
