/* Comparing words of any language without regard to letter case or accents. */
#pragma once

#include <stdbool.h>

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
