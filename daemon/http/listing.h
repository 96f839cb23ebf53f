/* Lists: {"NAME":[…],"next":CURSOR}. */
#pragma once

#include "daemon/http/request.h"
#include "daemon/store/page.h"

/* Reads `from`, `to`, `after`, `limit` and `order`, and opens the list. False if these or any
 * earlier arguments were bad. */
bool listing_start(struct request *request, const char *name, struct page *page);

/* Closes the list. Returns true, for the handler to return. */
bool listing_finish(struct request *request, const struct page *page);

/* A cursor is TIME_ID. */
enum { CURSOR_SIZE = 48 };

/* Writes and returns the cursor of the next page; NULL if there is none. */
const char *cursor_after(const struct page *page, char cursor[CURSOR_SIZE]);

bool cursor_parse(const char *cursor, struct position *position);
