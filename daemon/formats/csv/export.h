/* Readings as CSV that imports back unchanged, and that a spreadsheet will not run. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/ward/readings.h"

void export_header(struct buffer *text);
void export_row(struct buffer *text, const struct reading *reading);
