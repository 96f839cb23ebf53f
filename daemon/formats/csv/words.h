/* Words of any language, compared without regard to letter case or accents; and those of dates. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { FOLDED_SIZE = 256 };

/* Copies the start of `text` as fold_text() does. Besides, every script's digits become ASCII ones,
 * and signs beyond ASCII, such as a degree's, become spaces. Patterns are written in this form. */
void words_fold(char folded[FOLDED_SIZE], const char *text);

/* The same as a list of words, each with a space on either side. Digits, punctuation and the humps
 * of camelCase part words: "Sys1 (mmHg)" gives " sys mm hg ". */
void words_list(char list[FOLDED_SIZE], const char *text);

/* Whether `list` has any of the space-separated `patterns`. Each matches whole words, except that a
 * star at either end stands for any letters. An underscore stands for a space. */
bool words_have(const char *list, const char *patterns);

/* The same for text that is not yet a list. */
bool words_said(const char *text, const char *patterns);

/* Whether text has a digit, without which it holds neither a date nor a value. */
bool words_have_digit(const char *text);

/* Whether a byte of folded text is part of a word. */
bool words_is_letter(char byte);

/* The words that stand in dates. All take folded text. */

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
