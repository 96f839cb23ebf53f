/* JSON from a device, in which a value that is not JSON must not cost the values beside it. */
#pragma once

#include "daemon/formats/json_reader.h"

/* U+FFFD. It marks what could not be read. */
#define DAMAGE_MARK "\xef\xbf\xbd"

/* As json_parse(), but only the structure has to be sound. A bare word such as NaN becomes a
 * string, and a missing value null. A byte that a string may not hold becomes DAMAGE_MARK and its
 * hex, so that strings which differed still do. What is nested too deep becomes DAMAGE_MARK. */
cJSON *json_salvage(struct span text, struct problem *problem);

/* Whether it is null, or a string that stands for no value: "", "--", "N/A", "NaN" and the like. */
bool json_is_placeholder(const cJSON *item);

/* Whether it is a string whose letters and digits, run together, are one of the space-separated,
 * lower-case `words`. So "mm[Hg]" spells mmhg. */
bool json_spells(const cJSON *item, const char *words);
