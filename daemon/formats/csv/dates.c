#include "daemon/formats/csv/dates.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/csv/words.h"
#include "proto/text/number.h"

enum { SPREADSHEET_DAY_OF_1970 = 25569, LAST_SHORT_YEAR = 68 };

const char *const date_order_names[ORDER_COUNT] = {NULL, "dmy", "mdy", "ymd"};

struct numeral {
    int value, digits;
};

/* One pass over folded text. Numbers are parts of the date until it is whole. */
struct scan {
    const char *at;
    struct written_time *time;
    struct numeral parts[3];
    int count, month, era;
    bool clock_only, year_first;
    enum day_part part;
};

static bool is_digit(char byte)
{
    return isdigit((unsigned char)byte);
}

static bool scan_skip(struct scan *scan, const char *text)
{
    bool found = text_starts(scan->at, text);
    scan->at += found ? strlen(text) : 0;
    return found;
}

static struct numeral numeral_take(struct scan *scan)
{
    struct numeral numeral = {0};
    for (; is_digit(*scan->at); scan->at++)
        if (numeral.digits++ < 9)
            numeral.value = 10 * numeral.value + (*scan->at - '0');
    return numeral;
}

static bool date_is_whole(const struct scan *scan)
{
    return scan->clock_only || scan->count == 3 || (scan->count == 2 && scan->month);
}

/* Takes what parts hours from minutes, or those from seconds, if a number follows. */
static bool clock_mark_take(struct scan *scan)
{
    static const char *const marks[] = {":",  "h",  "u", "uhr", "時", "时", "点",
                                        "點", "시", "ч", "分",  "분", "m"};
    const char *at = scan->at + strspn(scan->at, " ");
    for (size_t i = 0; !is_digit(*at) && i < COUNT_OF(marks); i++) {
        if (!text_starts(at, marks[i]))
            continue;
        const char *next = at + strlen(marks[i]);
        next += strspn(next, " ");
        if (strspn(next, "0123456789") - 1 < 2) { /* one digit or two */
            scan->at = next;
            return true;
        }
    }
    return false;
}

/* Minutes or seconds, or -1. After a point they need two digits, since 7.5 could be 7:05, 7:30 or
 * a spreadsheet's 7.50. */
static int sixtieths_take(struct scan *scan, const char *points, bool *found)
{
    bool pointed = *scan->at && strchr(points, *scan->at) && is_digit(scan->at[1]);
    scan->at += pointed;
    *found = pointed || clock_mark_take(scan);
    if (!*found)
        return 0;
    scan->time->plainly_clock |= !pointed;
    struct numeral numeral = numeral_take(scan);
    return numeral.value > 59 || (pointed && numeral.digits != 2) ? -1 : numeral.value;
}

static int fraction_take(struct scan *scan)
{
    int milliseconds = 0;
    if ((*scan->at != '.' && *scan->at != ',') || !is_digit(scan->at[1]))
        return 0;
    scan->at++;
    for (int worth = 100; is_digit(*scan->at); worth /= 10)
        milliseconds += worth * (*scan->at++ - '0');
    return milliseconds;
}

static bool clock_take(struct scan *scan, struct numeral first)
{
    int hour = first.value, minute = 0, second = 0;
    bool has_seconds = first.digits == 6;
    if (first.digits == 6) {
        hour = first.value / 10000, minute = first.value / 100 % 100, second = first.value % 100;
    } else if (first.digits > 2) {
        hour = first.value / 100, minute = first.value % 100;
    } else {
        bool dashed = *scan->at == '-', found;
        minute = sixtieths_take(scan, ".,-", &found);
        second = found ? sixtieths_take(scan, dashed ? "-" : ".", &found) : 0;
        has_seconds = found;
    }
    if (minute < 0 || second < 0)
        return false;
    if (scan->time->has_clock || hour > 24 || minute > 59 || second > 59)
        return false;
    scan->time->has_clock = true;
    scan->time->clock = hour * HOUR_MS + minute * MINUTE_MS + second * SECOND_MS +
                        (has_seconds ? fraction_take(scan) : 0);
    return scan->time->clock <= DAY_MS;
}

static bool number_take(struct scan *scan)
{
    struct numeral numeral = numeral_take(scan);
    struct scan ahead = *scan;
    /* In "mar. 4/3/2025" the word was a Tuesday, and the third number is still of the date. */
    bool joined = scan->count == 2 && scan->at[-numeral.digits - 1] == '/';
    if ((date_is_whole(scan) && !joined) || (numeral.digits <= 2 && clock_mark_take(&ahead)))
        return clock_take(scan, numeral);
    if (scan->era && !scan->count && numeral.digits < 4)
        numeral = (struct numeral){scan->era + numeral.value, 4};
    if (numeral.digits == 8 && !scan->count) {
        scan->parts[scan->count++] = (struct numeral){numeral.value / 10000, 4};
        scan->parts[scan->count++] = (struct numeral){numeral.value / 100 % 100, 2};
        numeral = (struct numeral){numeral.value % 100, 2};
    }
    scan->parts[scan->count++] = numeral;
    return numeral.digits <= 2 || numeral.digits == 4;
}

static bool offset_take(struct scan *scan)
{
    int sign = *scan->at++ == '-' ? -1 : 1;
    struct numeral first = numeral_take(scan);
    int hours = first.digits > 2 ? first.value / 100 : first.value;
    int minutes = first.digits > 2 ? first.value % 100 : 0;
    if (scan_skip(scan, ":"))
        minutes = numeral_take(scan).value;
    scan->time->has_offset = true;
    scan->time->offset = sign * (hours * HOUR_MS + minutes * MINUTE_MS);
    return hours <= 14 && minutes <= 59;
}

#define WEEKDAYS "mon* tue* wed* thu* fri* sat* sun*"

/* Here a word that is not known may be a zone or "p.m.", so it is refused. */
static bool word_after_clock(struct scan *scan, const char *list)
{
    struct written_time *time = scan->time;
    if (words_have(list, "時半 时半 点半 點半 半 반") && time->clock % HOUR_MS == 0) {
        time->clock += 30 * MINUTE_MS;
        return time->clock < DAY_MS;
    }
    return words_have(list, "m h hs hr hrs hours horas u uhr uur o clock min s ч st nd rd th de du "
                            "da in the at la 分 秒 時 时 点 點 분 초 시 年 " WEEKDAYS);
}

/* Letters with points between them, as in "p.m." and "p. m.", are one word. */
static void word_read(struct scan *scan, char word[FOLDED_SIZE])
{
    size_t size = 0;
    while (words_is_letter(*scan->at))
        word[size++] = *scan->at++;
    word[size] = '\0';
    if (size == 2 && (text_equal(word, "π") || text_equal(word, "μ")) && scan_skip(scan, ".μ"))
        text_copy(word + size, FOLDED_SIZE - size, "μ");
    else if (size == 1 && strchr("ap", *word) &&
             (scan_skip(scan, ".m") || scan_skip(scan, ". m") || scan->time->has_clock))
        text_copy(word + size, FOLDED_SIZE - size, "m");
}

/* Before the time, a word that is not known may be a weekday or an "at". */
static bool word_take(struct scan *scan)
{
    struct written_time *time = scan->time;
    char list[FOLDED_SIZE + 2], word[FOLDED_SIZE];
    word_read(scan, word);
    if (text_equal(word, "t") && !time->has_clock) /* RFC 3339's, and so in most rows */
        return true;
    if (time->has_clock && zone_abbreviation_find(word, &time->offset))
        return time->has_offset = true;
    snprintf(list, sizeof list, " %s ", word);
    int month = month_find(word);
    month = !month && scan->count == 1 && !scan->month ? roman_month_find(word) : month;
    enum day_part part = day_part_find(list);
    if (part)
        scan->part = part;
    else if (month && !date_is_whole(scan))
        scan->month = month;
    else if (scan->count == 1 && !scan->month && words_have(list, "年 년"))
        scan->year_first = true;
    else if (time->has_clock && (date_is_whole(scan) || scan->count == 1))
        return word_after_clock(scan, list);
    else if (date_is_whole(scan))
        time->strange_word |= !words_have(list, "at a as la las alle ore um om kl klo o godz r в г "
                                                "日 일 " WEEKDAYS);
    else if (!scan->count)
        scan->era = era_find(list);
    return true;
}

static bool token_take(struct scan *scan)
{
    const struct written_time *time = scan->time;
    char next = *scan->at;
    if (is_digit(next))
        return number_take(scan);
    if (words_is_letter(next))
        return word_take(scan);
    if ((next == '+' || next == '-') && is_digit(scan->at[1]) && time->has_clock &&
        (date_is_whole(scan) || scan->at[-1] == ' ' || time->has_offset))
        return offset_take(scan);
    /* A weekday in brackets, or the name of a zone whose offset has been given. */
    if ((next == '(' || next == '[') && (time->has_offset || !time->has_clock))
        scan->at += strcspn(scan->at, ")]");
    else
        scan->at++;
    return true;
}

bool written_clock_place(struct written_time *time, enum day_part part)
{
    /* The hours that are read as twelve later. 1:00 in the evening is after midnight. */
    static const int64_t later[PART_MIDNIGHT + 1][2] = {[PART_PM] = {0, 12},
                                                        [PART_AFTERNOON] = {1, 8},
                                                        [PART_EVENING] = {3, 12},
                                                        [PART_NIGHT] = {8, 12}};
    int64_t hour = time->clock / HOUR_MS;
    if (!time->has_clock || part == PART_NONE)
        return true;
    time->part = part;
    if (hour >= later[part][0] && hour < later[part][1])
        time->clock += 12 * HOUR_MS;
    else if (hour == 12 && (part == PART_AM || part == PART_MIDNIGHT))
        time->clock -= 12 * HOUR_MS;
    else if (hour == 12)
        return part != PART_NIGHT && part != PART_EVENING; /* of which day? */
    return part != PART_AM || hour <= 12;
}

bool written_clock_is_open(const struct written_time *time)
{
    return time->has_clock && !time->part && time->clock >= HOUR_MS && time->clock < 13 * HOUR_MS;
}

static bool scan_run(struct scan *scan, const char *text)
{
    char folded[FOLDED_SIZE];
    words_fold(folded, text);
    *scan->time = (struct written_time){0};
    bool good = true;
    for (scan->at = folded; good && *scan->at;)
        good = token_take(scan);
    scan->at = NULL;
    return good && written_clock_place(scan->time, scan->part);
}

static bool date_assemble(const struct scan *scan)
{
    struct written_time *time = scan->time;
    const struct numeral *parts = scan->parts;
    if (!date_is_whole(scan))
        return false;
    bool named = scan->count == 2;
    time->date[0] = parts[0].value;
    time->date[1] = named ? scan->month : parts[1].value;
    time->date[2] = parts[scan->count - 1].value;
    bool year_first = parts[0].digits == 4 || scan->year_first;
    time->order = year_first ? ORDER_YMD : named ? ORDER_DMY : ORDER_UNKNOWN;
    time->short_year = parts[0].digits < 4 && parts[scan->count - 1].digits < 4;
    time->has_date = !time->short_year || parts[year_first ? 0 : scan->count - 1].digits == 2;
    return time->has_date;
}

static bool instant_spell(struct written_time *time, int64_t instant, bool zoned)
{
    struct civil civil = civil_from_instant(instant);
    *time = (struct written_time){.has_date = true,
                                  .has_clock = zoned || instant % DAY_MS,
                                  .has_offset = zoned,
                                  .date = {civil.year, civil.month, civil.day},
                                  .order = ORDER_YMD,
                                  .clock = instant % DAY_MS};
    return true;
}

static bool date_scan(const char *text, struct written_time *time)
{
    struct scan scan = {.time = time};
    return scan_run(&scan, text) && date_assemble(&scan);
}

bool written_date_parse(const char *text, struct written_time *time)
{
    double number;
    size_t size = strlen(text);
    if (!number_parse(span_of(text), &number))
        return date_scan(text, time);
    if (strpbrk(text, "eE")) /* a spreadsheet has rounded it */
        return false;
    if (number > SPREADSHEET_DAY_OF_1970 && number < 80000)
        return instant_spell(time, llround((number - SPREADSHEET_DAY_OF_1970) * 86400) * SECOND_MS,
                             false);
    if ((size == 8 || size == 12 || size == 14) && strspn(text, "0123456789") == size) {
        char parted[16];
        snprintf(parted, sizeof parted, "%.8s %.6s", text, text + 8);
        return date_scan(parted, time);
    }
    return number >= 1e8 && number < 1e13 &&
           instant_spell(time, llround(number < 1e11 ? number * 1000 : number), true);
}

bool written_clock_parse(const char *text, bool by_numbers, struct written_time *time)
{
    double number;
    bool like_clock =
        strlen(text) == strlen("0.30") || text_starts(text, "00") || text_equal(text, "0");
    if (number_parse(span_of(text), &number) && number >= 0 && number < 1 &&
        (!like_clock || (by_numbers && text[1] != '0'))) {
        *time =
            (struct written_time){.has_clock = true, .clock = llround(number * 86400) * SECOND_MS};
        return true;
    }
    if (!words_have_digit(text) && words_said(text, "noon midday midnight 正午"))
        text = words_said(text, "midnight") ? "0:00" : "12:00 pm";
    if (written_date_parse(text, time))
        return time->has_clock;
    struct scan scan = {.time = time, .clock_only = true};
    return scan_run(&scan, text) && time->has_clock;
}

bool written_offset_parse(const char *text, int64_t *offset)
{
    char noon[FOLDED_SIZE];
    struct written_time time;
    struct scan scan = {.time = &time, .clock_only = true};
    snprintf(noon, sizeof noon, "12:00 %s", text);
    if (!scan_run(&scan, noon) || !time.has_offset)
        return false;
    *offset = time.offset;
    return true;
}

bool written_time_local(const struct written_time *time, enum date_order order, int64_t *local)
{
    static const int places[ORDER_COUNT][3] = {
        [ORDER_DMY] = {2, 1, 0}, [ORDER_MDY] = {2, 0, 1}, [ORDER_YMD] = {0, 1, 2}};
    const int *place = places[time->order ? time->order : order];
    struct civil civil = {
        .year = time->date[place[0]], .month = time->date[place[1]], .day = time->date[place[2]]};
    if (time->short_year)
        civil.year += civil.year <= LAST_SHORT_YEAR ? 2000 : 1900;
    if (!civil_valid(&civil) || civil.year < 1900)
        return false;
    *local = civil_to_instant(&civil) + time->clock;
    return true;
}
