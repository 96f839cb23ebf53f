/* Text of the form "one, two, three". */
#pragma once

#include <stdbool.h>

#include "proto/text/span.h"

/* Takes the next item off `*rest`, without the spaces around it. Empty items are passed over. */
bool list_next(const char **rest, struct span *item);
