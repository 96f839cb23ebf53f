/* The life of one request, as libmicrohttpd's callbacks. */
#pragma once

#include <microhttpd.h>

/* Makes the request, which is the `state` of the other two. `context` is the `struct http`. */
void *exchange_begin(void *context, const char *target, struct MHD_Connection *connection);

/* Called for the headers, for each piece of the body, at its end, and again after a deferral. */
enum MHD_Result exchange_continue(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *piece, size_t *size, void **state);

void exchange_end(void *deadlines, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode why);
