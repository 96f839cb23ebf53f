/* The words that stand in dates. All take folded text. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The month, from 1, whose name in some language starts with `word`; 0 if none or several do. */
int month_find(const char *word);

/* The offset of a zone's abbreviation. Those with several meanings, such as IST, are not known. */
bool zone_abbreviation_find(const char *word, int64_t *offset);
