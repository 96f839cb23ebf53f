/* Text of the form "one, two, three". */
#pragma once

#include <stdbool.h>

#include "daemon/base/buffer.h"
#include "proto/text/span.h"

/* Takes the next item off `*rest`, without the spaces around it. Empty items are passed over. */
bool list_next(const char **rest, struct span *item);

/* Appends `count` words as such a list, passing over those that are NULL. */
void list_write(struct buffer *out, const char *const *words, size_t count);
