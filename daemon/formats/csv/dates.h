/* Dates and times as people, apps and spreadsheets write them. */
#pragma once

#include "daemon/formats/csv/words.h"
#include "proto/civil.h"

enum date_order { ORDER_UNKNOWN, ORDER_DMY, ORDER_MDY, ORDER_YMD };
enum { ORDER_COUNT = ORDER_YMD + 1 };

/* "dmy" and so on, by their numbers. */
extern const char *const date_order_names[ORDER_COUNT];

struct written_time {
    bool has_date, has_clock, has_offset;
    int date[3];           /* as they stood */
    enum date_order order; /* where the spelling shows it */
    bool short_year;
    bool plainly_clock;    /* as 7:10 and 7h10 are, while 7.10 and 0710 could be anything */
    bool strange_word;     /* one stands before the time, and might mean "p.m." */
    enum day_part part;    /* that `clock` has been put in */
    int64_t clock, offset; /* since midnight, and ahead of UTC */
};

/* Reads a date, with or without a time and an offset. A bare number is Unix time, a spreadsheet's
 * day number, or YYYYMMDD[HHMM[SS]]. */
bool written_date_parse(const char *text, struct written_time *time);

/* Reads a time of day, with or without a date. A bare number is HHMM or a fraction of a day.
 * 0.25 is a fraction only in a file that gives its dates `by_numbers` too. */
bool written_clock_parse(const char *text, bool by_numbers, struct written_time *time);

/* Puts the time of day in that part of the day. False if it cannot be there, as 13:00 a.m. */
bool written_clock_place(struct written_time *time, enum day_part part);

/* Whether the time of day could as well be twelve hours later. */
bool written_clock_is_open(const struct written_time *time);

/* Reads a zone that is a fixed offset: "+09:00", "UTC-5", "CEST". */
bool written_offset_parse(const char *text, int64_t *offset);

/* What a wall clock showed, taking `order` where the date shows none. False if there is no such
 * day. */
bool written_time_local(const struct written_time *time, enum date_order order, int64_t *local);
