/* The log: one line an entry, on standard error or in the journal. It never holds a patient's name
 * or a secret. */
#pragma once

#include <syslog.h>

/* Control characters are escaped, so that text from outside cannot forge an entry. */
void log_write(int priority, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define log_info(...) log_write(LOG_INFO, __VA_ARGS__)
#define log_warning(...) log_write(LOG_WARNING, __VA_ARGS__)
#define log_error(...) log_write(LOG_ERR, __VA_ARGS__)
