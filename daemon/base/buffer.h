/* A growing run of bytes. It starts as {0}; once added to, `data` always ends in a NUL. */
#pragma once

#include <stddef.h>

struct buffer {
    char *data;
    size_t size, capacity;
};

void buffer_add(struct buffer *buffer, const void *bytes, size_t size);
void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_printf(struct buffer *buffer, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Keeps the first `size` bytes, and the memory. */
void buffer_truncate(struct buffer *buffer, size_t size);

/* Releases the memory and leaves the buffer empty, fit for use again. */
void buffer_free(struct buffer *buffer);
