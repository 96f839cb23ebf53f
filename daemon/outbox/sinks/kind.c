/* What the kinds of sink share: the connection to the receiver. */
#include "daemon/outbox/sinks/kind.h"

#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

enum { GRACE_MS = 1000 };

void receiver_interrupt(struct receiver *receiver)
{
    receiver->interrupted = clock_now(receiver->clock).steady;
}

bool receiver_must_give_up(const struct receiver *receiver)
{
    int64_t interrupted = receiver->interrupted;
    return interrupted && clock_now(receiver->clock).steady - interrupted >= GRACE_MS;
}

static int on_progress(void *receiver, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                       curl_off_t sent)
{
    (void)to_get, (void)got, (void)to_send, (void)sent;
    return receiver_must_give_up(receiver);
}

void receiver_open(struct receiver *receiver)
{
    assert(!receiver->curl);
    receiver->curl = remote_open(&receiver->settings->remote, on_progress, receiver);
}

void receiver_close(struct receiver *receiver)
{
    curl_easy_cleanup(receiver->curl);
    receiver->curl = NULL;
}

bool receiver_perform(struct receiver *receiver)
{
    assert(receiver->curl);
    char detail[CURL_ERROR_SIZE] = "";
    curl_easy_setopt(receiver->curl, CURLOPT_ERRORBUFFER, detail);
    CURLcode code = curl_easy_perform(receiver->curl);
    curl_easy_setopt(receiver->curl, CURLOPT_ERRORBUFFER, NULL);
    return code == CURLE_OK ||
           receiver_fail(receiver, "%s", *detail ? detail : curl_easy_strerror(code));
}

bool receiver_fail(struct receiver *receiver, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(receiver->error, sizeof receiver->error, format, arguments);
    va_end(arguments);
    return false;
}
