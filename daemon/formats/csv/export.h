/* Readings as CSV that imports back unchanged, and that a spreadsheet will not run. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/ward/observations.h"

void export_header(struct buffer *text);

/* `set` is the reading's, or {0}. */
void export_row(struct buffer *text, const struct reading *reading,
                const struct observation_set *set);
