/* Comparing words of any language without regard to letter case or accents. */
#pragma once

#include <stdbool.h>

enum { FOLDED_SIZE = 256 };

/* Copies the start of valid UTF-8 `text` in lower case, with Latin letters stripped of accents, and
 * with wide forms, odd spaces and dashes made plain. */
void words_fold(char folded[FOLDED_SIZE], const char *text);

/* The same as a list of words, each with a space on either side. Digits, punctuation and the humps
 * of camelCase part words: "Sys1 (mmHg)" gives " sys mm hg ". */
void words_list(char list[FOLDED_SIZE], const char *text);

/* Whether `list` has any of the space-separated `patterns`. Each matches whole words, except that a
 * star at either end stands for any letters. An underscore stands for a space. */
bool words_have(const char *list, const char *patterns);

/* Whether a byte of folded text is part of a word. */
bool words_is_letter(char byte);
