/* Where each table of a sheet begins, and what its header calls the columns. */
#pragma once

#include "daemon/formats/csv/table.h"

/* Starts `table` anew as the next one from its end on, with its place, titles and headings. `names`
 * is that of table_hints. False if there is none. */
bool header_next(const struct sheet *sheet, const char *names, struct table *table);
