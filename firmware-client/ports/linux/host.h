/* What every command of cuff-node needs of Linux: clocks, memory, files, signals and stderr. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The time of day as an instant (see proto/civil.h), and a clock for timers. Both in ms. */
int64_t host_now(void);
int64_t host_ticks(void);

/* reallocarray() and strndup() that end the program when memory runs out. */
void *host_resize(void *memory, size_t count, size_t size);
char *host_copy(const char *text, size_t size);

/* Writes one line to stderr. Returns false, so that a failing function can return it. */
bool host_complain(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* A file, or standard input for "-", as text_decode() gives it; the caller frees it. NULL, after
 * complaining, if it cannot be read, is no text or has more than `limit` bytes. */
char *host_read_text(const char *path, size_t limit);

/* From now on SIGINT and SIGTERM only interrupt waits and make host_stopping() true. */
void host_catch_stop(void);
bool host_stopping(void);
