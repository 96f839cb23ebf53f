/* The words that stand in dates. All take folded text. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The month, from 1, whose name in some language starts with `word`; 0 if none or several do. */
int month_find(const char *word);

/* The same for a Roman numeral, as in 20.XII.2025. */
int roman_month_find(const char *word);

/* What to add to a year of the Japanese or Taiwanese era that a words_list() names, or 0. */
int era_find(const char *list);

enum day_part {
    PART_NONE,
    PART_AM,
    PART_PM,
    PART_MORNING,
    PART_AFTERNOON,
    PART_EVENING,
    PART_NIGHT,
    PART_MIDNIGHT,
};

/* The part of the day that a words_list() names. */
enum day_part day_part_find(const char *list);

/* The offset of a zone's abbreviation. Those with several meanings, such as IST, are not known. */
bool zone_abbreviation_find(const char *word, int64_t *offset);
