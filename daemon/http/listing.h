/* Lists: {"NAME":[…],"next":CURSOR}. */
#pragma once

#include "daemon/http/request.h"
#include "daemon/store/page.h"

/* Reads `from`, `to`, `after`, `limit` and `order`, and opens the list. False if these or any
 * earlier arguments were bad. */
bool listing_start(struct request *request, const char *name, struct page *page);

/* Closes the list. Returns true, for the handler to return. */
bool listing_finish(struct request *request, const struct page *page);

/* Reads a cursor, which is TIME_ID. */
bool cursor_parse(const char *cursor, struct position *position);
