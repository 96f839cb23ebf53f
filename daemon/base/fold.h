/* Comparing text as people type it: without regard to case, accents or the shape of a space. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Copies as much of `text` as fits, in lower case and without accents. Wide forms and ligatures
 * become plain letters, and each kind of space, dash and quote its ASCII one. "Ștefan" gives
 * "stefan". A byte that is not UTF-8 becomes U+FFFD. `to` may be `text`. */
void fold_text(char *to, size_t room, const char *text);

/* The same without spaces and quotes: two names of a ward or bed are equal if their keys are. */
void fold_key(char *to, size_t room, const char *text);
bool fold_keys_equal(const char *a, const char *b);

/* Whether each of the space-separated `words` is somewhere in `text`, in any order. */
bool fold_words_found(const char *words, const char *text);

/* Whether two people's names have the same words, in any order: "Popa, Ștefan" and "stefan popa".
 */
bool fold_names_equal(const char *a, const char *b);

/* Whether one name could be taken for the other: they are equal, or have the same family name, or
 * begin alike and have family names one letter apart. That is the word before a comma, or the last.
 */
bool fold_names_alike(const char *a, const char *b);
