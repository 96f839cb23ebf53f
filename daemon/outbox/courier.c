#include "daemon/outbox/courier.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

/* Who of a mail's recipients has been refused. libcurl tells that only to a debugging callback. */
struct roll {
    const struct curl_slist *next, *asked;
    struct outcome *outcome;
};

static int on_dialogue(CURL *curl, curl_infotype type, char *bytes, size_t size, void *context)
{
    (void)curl;
    static const char asking[] = "RCPT TO:";
    struct roll *roll = context;
    struct outcome *outcome = roll->outcome;
    if (type == CURLINFO_HEADER_OUT && roll->next && size >= strlen(asking) &&
        !memcmp(bytes, asking, strlen(asking))) {
        roll->asked = roll->next;
        roll->next = roll->next->next;
    }
    if (type != CURLINFO_HEADER_IN || !roll->asked || size < 3)
        return 0;
    if (*bytes != '2' && outcome->refused_count < RECIPIENTS_MAX) {
        struct refusal *refusal = &outcome->refused[outcome->refused_count++];
        char code[4] = {bytes[0], bytes[1], bytes[2]};
        refusal->address = roll->asked->data;
        snprintf(refusal->error, sizeof refusal->error, "it answered SMTP %ld for %.120s",
                 strtol(code, NULL, 10), refusal->address);
    }
    roll->asked = NULL;
    return 0;
}

static CURLcode mail_send(CURL *curl, const struct endpoint *endpoint, const struct parcel *parcel,
                          struct outcome *outcome)
{
    FILE *content = memory_check(fmemopen(parcel->content.data, parcel->content.size, "r"));
    struct roll roll = {.next = parcel->recipients, .outcome = outcome};
    curl_easy_setopt(curl, CURLOPT_SERVER_RESPONSE_TIMEOUT,
                     (long)(endpoint->remote.timeout / SECOND_MS));
    curl_easy_setopt(curl, CURLOPT_USE_SSL,
                     (long)(endpoint->tls ? CURLUSESSL_ALL : CURLUSESSL_NONE));
    curl_easy_setopt(curl, CURLOPT_MAIL_FROM, endpoint->from);
    curl_easy_setopt(curl, CURLOPT_MAIL_RCPT, parcel->recipients);
    curl_easy_setopt(curl, CURLOPT_MAIL_RCPT_ALLLOWFAILS, 1L);
    curl_easy_setopt(curl, CURLOPT_DEBUGFUNCTION, on_dialogue);
    curl_easy_setopt(curl, CURLOPT_DEBUGDATA, &roll);
    curl_easy_setopt(curl, CURLOPT_VERBOSE, 1L);
    curl_easy_setopt(curl, CURLOPT_READDATA, content);
    curl_easy_setopt(curl, CURLOPT_UPLOAD, 1L);
    CURLcode code = curl_easy_perform(curl);
    curl_easy_setopt(curl, CURLOPT_VERBOSE, 0L); /* the goodbye outlives `roll` */
    fclose(content);
    return code;
}

static CURLcode http_post(CURL *curl, const struct parcel *parcel)
{
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, parcel->headers);
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, parcel->content.data);
    return curl_easy_perform(curl);
}

static enum rebuff rebuff_of(CURLcode code, long status)
{
    if (code == CURLE_LOGIN_DENIED || (!code && (status == 401 || status == 403 || status == 407)))
        return REBUFF_CREDENTIALS;
    return !code && status == 429 ? REBUFF_RATE : REBUFF_NONE;
}

struct outcome courier_carry(const struct endpoint *endpoint, const struct parcel *parcel,
                             atomic_bool *recalled)
{
    CURL *curl = remote_open(&endpoint->remote, on_progress, recalled);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, answer_discard);
    bool mail = endpoint->audience->channel == CHANNEL_EMAIL;
    struct outcome outcome = {0};
    CURLcode code = mail ? mail_send(curl, endpoint, parcel, &outcome) : http_post(curl, parcel);
    long status = 0;
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
    outcome.retry_after = remote_retry_after(curl);
    outcome.rebuff = rebuff_of(code, status);
    curl_easy_cleanup(curl);

    /* libcurl's detailed words may quote the address, which may hold a secret. */
    if (code && outcome.refused_count)
        TEXT_COPY(outcome.error, outcome.refused[0].error);
    else if (mail && code && status >= 400)
        snprintf(outcome.error, sizeof outcome.error, "it answered SMTP %ld", status);
    else if (code)
        TEXT_COPY(outcome.error, curl_easy_strerror(code));
    else if (!mail && status / 100 != 2)
        snprintf(outcome.error, sizeof outcome.error, "it answered HTTP %ld", status);
    return outcome;
}
