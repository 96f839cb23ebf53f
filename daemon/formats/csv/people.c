#include "daemon/formats/csv/people.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unictype.h>

#include "daemon/base/fold.h"
#include "daemon/base/text.h"
#include "daemon/formats/csv/report.h"
#include "daemon/formats/csv/sheet.h"
#include "proto/text/number.h"

enum {
    SAMPLE_ROWS = 500,
    ROW_NUMBER_GAP = 20,  /* how far apart rows' own numbers may be, on average */
    RANDOM_KEY_SIZE = 20, /* of a key that a program made up, such as a UUID */
    RECORD_NUMBER_DIGITS = 6,
    AGE_SPREAD_MAX = 15, /* years, in one person's log */
};

/* What people write with capitals beside a reading, and is nobody's name. */
#define NO_NAME \
    "left right arm wrist links rechts sitting seated standing lying supine before after rest* " \
    "normal* optimal* high low elevated hyper* hypo* stage grade good bad ok yes no true false " \
    "manual* auto* home work office room air omron *day mon tue wed thu fri sat sun mo di mi do " \
    "fr sa so *tag mittwoch *dag lun* mar mardi martes mer mercredi mie* jeu* jue* ven* vie* sam " \
    "samedi sab* dim* dom domingo *edi 月 火 水 木 金 土 日 *曜* 周* 週* 星期* *요일"

/* How far a cell looks like an identity: "Anna" and 101 might be, and "Berg, Anna" is. */
enum shape { SHAPE_NONE, SHAPE_FAINT, SHAPE_PLAIN, SHAPE_COUNT };

/* Han and Hangul have no capitals to go by. */
static enum shape name_shape(const char *cell)
{
    int words = 0, capitals = 0, letters = 0, han = 0;
    bool within = false;
    int32_t code;
    for (size_t size; *cell && (size = utf8_read(cell, strnlen(cell, 4), &code)); cell += size) {
        bool letter = uc_is_alpha((ucs4_t)code);
        words += letter && !within;
        capitals += letter && !within && uc_is_upper((ucs4_t)code);
        han += (code >= 0x4E00 && code <= 0x9FFF) || (code >= 0xAC00 && code <= 0xD7A3);
        letters += letter;
        within = letter;
    }
    if (han >= 2 && han == letters && han <= 5)
        return words == 2 ? SHAPE_PLAIN : SHAPE_FAINT;
    if (words == 1)
        return capitals || letters >= 3 ? SHAPE_FAINT : SHAPE_NONE;
    return capitals >= 2 && words <= 4 && words - capitals <= 1 ? SHAPE_PLAIN : SHAPE_NONE;
}

static enum shape cell_shape(const char *cell)
{
    char list[FOLDED_SIZE];
    struct amounts amounts;
    size_t size = strlen(cell);
    bool spaced = strchr(cell, ' ') != NULL;
    if (strchr(cell, '@') && !spaced)
        return SHAPE_PLAIN;
    if (strspn(cell, "0123456789- ") == size)
        return size >= RECORD_NUMBER_DIGITS ? SHAPE_PLAIN : size >= 3 ? SHAPE_FAINT : SHAPE_NONE;
    words_list(list, cell);
    if (!words_have_digit(cell))
        return words_have(list, NO_NAME) || day_part_find(list) ? SHAPE_NONE : name_shape(cell);
    if (heading_names_person(cell) && size < RANDOM_KEY_SIZE) /* "User 2" */
        return SHAPE_PLAIN;
    bool code = !spaced && !strpbrk(cell, ".,:") && !amounts_parse(cell, &amounts) &&
                (*cell < '0' || *cell > '9' || size >= RECORD_NUMBER_DIGITS);
    return code ? SHAPE_PLAIN : SHAPE_NONE;
}

struct sample {
    const char *cells[SAMPLE_ROWS]; /* those that are filled, sorted */
    size_t count, different, rows;
};

static int cells_compare(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void sample_take(struct sample *sample, const struct sheet *sheet, const struct table *table,
                        int column)
{
    size_t step = (table->end - table->first) / SAMPLE_ROWS + 1;
    sample->count = sample->different = sample->rows = 0;
    for (size_t index = table->first; index < table->end; index += step) {
        const char *cell = sheet_cell(sheet, index, column);
        sample->rows++;
        if (!number_absent(span_of(cell)))
            sample->cells[sample->count++] = cell;
    }
    qsort(sample->cells, sample->count, sizeof *sample->cells, cells_compare);
    for (size_t i = 0; i < sample->count; i++)
        sample->different += !i || !text_equal(sample->cells[i - 1], sample->cells[i]);
}

/* A row's own key is never repeated, and is either counted up or made at random. */
static bool sample_is_of_row_keys(const struct sample *sample, size_t rows)
{
    int64_t least = INT64_MAX, most = 0, number;
    if (sample->different < sample->count)
        return false;
    for (size_t i = 0; i < sample->count; i++) {
        if (strlen(sample->cells[i]) >= RANDOM_KEY_SIZE && !strpbrk(sample->cells[i], " @"))
            continue;
        if (!text_to_integer(sample->cells[i], &number))
            return false;
        least = number < least ? number : least;
        most = number > most ? number : most;
    }
    return most < least || (size_t)(most - least) < ROW_NUMBER_GAP * rows;
}

static bool sample_spans_ages(const struct sample *sample)
{
    double youngest = INFINITY, oldest = 0, age;
    for (size_t i = 0; i < sample->count; i++)
        if (number_parse(span_of(sample->cells[i]), &age)) {
            youngest = fmin(youngest, age);
            oldest = fmax(oldest, age);
        }
    return oldest - youngest > AGE_SPREAD_MAX;
}

/* Left and right, or no and yes. */
static bool sample_is_of_marks(const struct sample *sample)
{
    char pair[8];
    snprintf(pair, sizeof pair, "%.2s/%.2s", sample->cells[0], sample->cells[sample->count - 1]);
    return sample->different == 2 && (text_equal(pair, "L/R") || text_equal(pair, "N/Y"));
}

/* Remarks come and go, and run to several words. Whose a reading is, is said each time. */
static bool sample_labels_each_row(const struct sample *sample)
{
    for (size_t i = 0; i < sample->count; i++) {
        const char *cell = sample->cells[i];
        if (words_have_digit(cell) || strchr(cell, ' ') != strrchr(cell, ' '))
            return false;
    }
    return 10 * sample->count >= 9 * sample->rows && !sample_is_of_marks(sample);
}

enum likeness column_likeness(const struct sheet *sheet, const struct table *table, int column)
{
    int meaning = table->headings[column].meaning;
    if (meaning != MEANING_KEY && meaning != MEANING_UNKNOWN)
        return PEOPLE_UNLIKE;
    struct sample sample;
    sample_take(&sample, sheet, table, column);
    if (words_said(table->titles[column],
                   "age alter edad idade eta leeftijd wiek возраст 年齢 年龄 年齡 나이"))
        return sample_spans_ages(&sample) ? PEOPLE_LIKELY : PEOPLE_UNLIKE;
    if (!sample.count || sample_is_of_row_keys(&sample, table->end - table->first))
        return PEOPLE_UNLIKE;
    if (meaning == MEANING_KEY)
        return PEOPLE_LIKELY;
    size_t shapes[SHAPE_COUNT] = {0};
    for (size_t i = 0; i < sample.count; i++)
        shapes[cell_shape(sample.cells[i])]++;
    /* One word or number may be anything, but a row that opens with it is most likely about it. */
    bool leads = column < table->sets[0].of[MEANING_TIME];
    size_t like = shapes[SHAPE_PLAIN] + (leads ? shapes[SHAPE_FAINT] : 0);
    if (4 * like >= 3 * sample.count)
        return PEOPLE_LIKELY;
    if (sample.different == 1)
        return PEOPLE_UNLIKE;
    /* A third is enough, since some names are also words for other things: Sam, or Sabine. */
    size_t names = shapes[SHAPE_PLAIN] + shapes[SHAPE_FAINT];
    if (3 * names >= sample.count && sample_labels_each_row(&sample))
        return PEOPLE_LIKELY;
    bool numbered = leads && text_to_integer(sample.cells[0], &(int64_t){0});
    return numbered || 2 * names > sample.count ? PEOPLE_POSSIBLE : PEOPLE_UNLIKE;
}

static struct identity *identity_find(struct people *people, const char *title)
{
    for (int i = 0; i < people->count; i++)
        if (text_equal(people->identities[i].title, title))
            return &people->identities[i];
    for (int i = 0; i < people->count; i++)
        if (fold_keys_equal(people->identities[i].title, title))
            return &people->identities[i];
    people->too_many |= people->count == IDENTITIES_MAX;
    struct identity *identity = &people->identities[people->too_many ? 0 : people->count++];
    TEXT_COPY(identity->title, title);
    return identity;
}

/* "Patient: A", "Patient,A" and "User 2" each have a title and a value, and little else. */
static const char *label_split(const struct row *row, char title[FOLDED_SIZE])
{
    const char *cells[2] = {NULL, NULL};
    int count = 0, numbers = 0;
    for (int i = 0; i < row->count; i++) {
        if (*row->cell[i] && count < 2)
            cells[count++] = row->cell[i];
        numbers += words_have_digit(row->cell[i]);
    }
    if (!count)
        return NULL;
    const char *first = cells[0], *wide = strstr(first, "：");
    size_t size = wide ? (size_t)(wide - first) : strcspn(first, ":#0123456789");
    const char *value = first + size + (wide ? strlen("：") : 0);
    bool marked = wide || first[size] == ':';
    value += strspn(value, ":# ");
    if (!size || (numbers > 1 && !marked) || (!marked && *value && count > 1))
        return NULL;
    if (!*value && count == 1 && strchr(first, ' ')) { /* "Patient Anna" */
        size = strcspn(first, " ");
        value = first + size + 1;
    }
    text_copy(title, size < FOLDED_SIZE ? size + 1 : FOLDED_SIZE, first);
    value = *value ? value : cells[1];
    bool remark = value && !marked && count == 1 && *value >= 'a' && *value <= 'z';
    return remark ? NULL : value;
}

/* The first column of a table may hold "Patient: A" too. */
static bool row_has_pressure(const struct table *table, const struct row *row)
{
    struct amounts amounts;
    for (int i = 0; i < row->count; i++) {
        int meaning = table->headings[i].meaning;
        if ((meaning == VITAL_DIA || meaning == MEANING_PRESSURES) &&
            amounts_parse(row->cell[i], &amounts) && amounts.count == 1 + (meaning != VITAL_DIA))
            return row->line > table->line;
    }
    return false;
}

bool people_take_label(struct people *people, const struct table *table, const struct row *row)
{
    char title[FOLDED_SIZE];
    struct written_time time;
    const char *value = label_split(row, title);
    if (!value || row_has_pressure(table, row) || !heading_names_person(title) ||
        table_hints_bar(people->hints, title, 0))
        return false;
    if (strpbrk(value, "-/.") && written_date_parse(value, &time)) /* of a row with no values */
        return false;
    identity_find(people, title)->label = value;
    return true;
}

void people_take_caption(struct people *people, const struct row *row)
{
    static const char title[] = "caption";
    const char *cell = row->cell[0];
    char folded[FOLDED_SIZE];
    for (int i = 1; i < row->count; i++)
        if (*row->cell[i])
            return;
    words_fold(folded, cell);
    if (!words_have_digit(cell) && cell_shape(cell) != SHAPE_NONE && !month_find(folded) &&
        heading_read(cell).meaning == MEANING_UNKNOWN && !table_hints_bar(people->hints, title, 0))
        identity_find(people, title)->label = cell;
}

static bool same_person(const char *a, const char *b)
{
    return text_equal(a, b) || fold_keys_equal(a, b);
}

bool people_want(const struct people *people, const struct table *table, const struct row *row)
{
    if (!people->wanted)
        return true;
    for (int i = 0; i < row->count; i++)
        if (table->headings[i].meaning == MEANING_PERSON &&
            same_person(row->cell[i], people->wanted))
            return true;
    for (int i = 0; i < people->count; i++)
        if (people->identities[i].label && same_person(people->identities[i].label, people->wanted))
            return true;
    return false;
}

static void identity_check(struct identity *identity, const char *value, size_t line,
                           struct problem *problem)
{
    if (!value || number_absent(span_of(value)))
        return;
    if (!identity->taken)
        identity->taken = value;
    if (same_person(identity->taken, value))
        return;
    struct quoted title = quoted(identity->title);
    problem_set(problem, PROBLEM_INVALID,
                "The file holds more than one person's readings: %s is %s, and on line %zu %s. Say "
                "whose to take with person=NAME. If that names nobody, say so with ignore=%.*s",
                title.text, quoted(identity->taken).text, line, quoted(value).text,
                (int)strlen(title.text) - 2, title.text + 1);
}

void people_check(struct people *people, const struct table *table, const struct row *row,
                  struct problem *problem)
{
    people->found = true;
    for (int i = 0; i < people->count; i++)
        identity_check(&people->identities[i], people->identities[i].label, row->line, problem);
    for (int i = 0; i < row->count; i++) {
        if (table->headings[i].meaning != MEANING_PERSON)
            continue;
        char number[16];
        snprintf(number, sizeof number, "%d", i + 1);
        const char *title = *table->titles[i] ? table->titles[i] : number;
        identity_check(identity_find(people, title), row->cell[i], row->line, problem);
    }
    if (people->too_many)
        problem_set(problem, PROBLEM_TOO_LARGE, "The file names people in more than %d ways",
                    IDENTITIES_MAX);
}
