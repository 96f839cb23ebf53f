#include "daemon/outbox/sinks/conduit.h"

#include <stdarg.h>
#include <stdio.h>

enum { GRACE_MS = 1000 };

void conduit_interrupt(struct conduit *conduit)
{
    conduit->interrupted = clock_now(conduit->clock).steady;
}

bool conduit_must_give_up(const struct conduit *conduit)
{
    int64_t interrupted = conduit->interrupted;
    return interrupted && clock_now(conduit->clock).steady - interrupted >= GRACE_MS;
}

static int on_progress(void *conduit, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                       curl_off_t sent)
{
    (void)to_get, (void)got, (void)to_send, (void)sent;
    return conduit_must_give_up(conduit);
}

void conduit_open(struct conduit *conduit)
{
    conduit->curl = remote_open(&conduit->settings->remote, on_progress, conduit);
}

void conduit_close(struct conduit *conduit)
{
    curl_easy_cleanup(conduit->curl);
    conduit->curl = NULL;
}

bool conduit_perform(struct conduit *conduit)
{
    char detail[CURL_ERROR_SIZE] = "";
    curl_easy_setopt(conduit->curl, CURLOPT_ERRORBUFFER, detail);
    CURLcode code = curl_easy_perform(conduit->curl);
    curl_easy_setopt(conduit->curl, CURLOPT_ERRORBUFFER, NULL);
    return code == CURLE_OK ||
           conduit_fail(conduit, "%s", *detail ? detail : curl_easy_strerror(code));
}

bool conduit_fail(struct conduit *conduit, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(conduit->error, sizeof conduit->error, format, arguments);
    va_end(arguments);
    return false;
}
