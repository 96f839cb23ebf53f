#include "daemon/outbox/courier.h"

#include <stdio.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"

static size_t answer_discard(const char *bytes, size_t size, size_t count, void *context)
{
    (void)bytes, (void)context;
    return size * count;
}

static int on_progress(void *recalled, curl_off_t to_get, curl_off_t got, curl_off_t to_send,
                       curl_off_t sent)
{
    (void)to_get, (void)got, (void)to_send, (void)sent;
    return atomic_load((atomic_bool *)recalled);
}

static CURLcode mail_send(CURL *curl, const struct endpoint *endpoint, const struct parcel *parcel)
{
    FILE *content = memory_check(fmemopen(parcel->content.data, parcel->content.size, "r"));
    curl_easy_setopt(curl, CURLOPT_SERVER_RESPONSE_TIMEOUT,
                     (long)(endpoint->remote.timeout / SECOND_MS));
    curl_easy_setopt(curl, CURLOPT_USE_SSL,
                     (long)(endpoint->tls ? CURLUSESSL_ALL : CURLUSESSL_NONE));
    curl_easy_setopt(curl, CURLOPT_MAIL_FROM, endpoint->from);
    curl_easy_setopt(curl, CURLOPT_MAIL_RCPT, parcel->recipients);
    curl_easy_setopt(curl, CURLOPT_READDATA, content);
    curl_easy_setopt(curl, CURLOPT_UPLOAD, 1L);
    CURLcode code = curl_easy_perform(curl);
    fclose(content);
    return code;
}

static CURLcode http_post(CURL *curl, const struct parcel *parcel)
{
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, parcel->headers);
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, parcel->content.data);
    return curl_easy_perform(curl);
}

struct outcome courier_carry(const struct endpoint *endpoint, const struct parcel *parcel,
                             atomic_bool *recalled)
{
    CURL *curl = remote_open(&endpoint->remote, on_progress, recalled);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, answer_discard);
    bool mail = endpoint->audience->channel == CHANNEL_EMAIL;
    CURLcode code = mail ? mail_send(curl, endpoint, parcel) : http_post(curl, parcel);
    long status = 0;
    curl_off_t seconds = 0;
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &seconds);
    curl_easy_cleanup(curl);

    /* libcurl's detailed words may quote the address, which may hold a secret. */
    struct outcome outcome = {0};
    if (mail && code && status >= 400)
        snprintf(outcome.error, sizeof outcome.error, "it answered SMTP %ld", status);
    else if (code)
        TEXT_COPY(outcome.error, curl_easy_strerror(code));
    else if (!mail && status / 100 != 2)
        snprintf(outcome.error, sizeof outcome.error, "it answered HTTP %ld", status);
    if (seconds > 0)
        outcome.retry_after = (seconds < INT32_MAX ? seconds : INT32_MAX) * SECOND_MS;
    return outcome;
}
