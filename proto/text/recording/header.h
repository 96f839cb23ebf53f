/* What the words above a recording's rows say about its columns. `above` are the two lines before
 * the rows, nearest first: names may have units below them. */
#pragma once

#include "proto/text/recording/layout.h"

/* Sets the layout's header, columns, units and signal. False if no column is plainly the signal. */
bool header_choose_columns(struct layout *layout, const struct span above[2]);

/* Whether the line above the rows is itself a row, damaged, below a header that names the signal.
 * Passing over it as a title would hide the damage, and could hide the header's unit. */
bool header_is_above_damage(const struct layout *layout, const struct span above[2]);
