/* The notifier for mail, over SMTP. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/outbox/notifications/kind.h"
#include "daemon/outbox/notifications/text.h"

static bool mail_address_valid(struct span address)
{
    for (size_t i = 0; i < address.size; i++) {
        unsigned char letter = (unsigned char)address.start[i];
        if (letter <= ' ' || letter > '~' || strchr("<>()\";", letter))
            return false;
    }
    return address.size <= MAIL_ADDRESS_MAX && memchr(address.start, '@', address.size);
}

static const char *addresses_read(struct settings *file, const char *section, const char *key,
                                  int most)
{
    const char *list = settings_text(file, section, key, ""), *rest = list;
    int count = 0;
    bool valid = true;
    for (struct span address; list_next(&rest, &address); count++)
        valid &= mail_address_valid(address);
    if (!valid || !count || count > most)
        settings_fail(file, section, key, "must be a plain address such as ward@example.org%s",
                      most > 1 ? ", or up to 20 with commas between" : "");
    return list;
}

static void email_settings_read(struct settings *file, const char *section,
                                struct destination *destination)
{
    destination->from = addresses_read(file, section, "from", 1);
    destination->audience->recipients = addresses_read(file, section, "to", RECIPIENTS_MAX);
    destination->tls = settings_switch(file, section, "tls", true);
    if (!destination->tls && destination->remote.password)
        settings_fail(file, section, "tls", "must be on where there is a password");
}

static void mail_text_add(struct buffer *mail, const char *text)
{
    struct buffer lines = {0};
    for (const char *end; (end = strchr(text, '\n')); text = end + 1)
        buffer_printf(&lines, "%.*s\r\n", (int)(end - text), text);
    bool plain = !lines.size || content_is_ascii(lines.data);
    buffer_printf(mail, "Content-Transfer-Encoding: %s\r\n\r\n", plain ? "7bit" : "base64");
    if (plain)
        buffer_add(mail, lines.data, lines.size);
    for (size_t at = 0; !plain && at < lines.size; at += BASE64_LINE_BYTES) {
        size_t left = lines.size - at;
        base64_line_add(mail, lines.data + at, left < BASE64_LINE_BYTES ? left : BASE64_LINE_BYTES);
        buffer_add_text(mail, "\r\n");
    }
    buffer_free(&lines);
}

static void email_pack(struct notification *notification, const struct destination *destination,
                       const struct delivery *delivery, const char *body, int64_t now)
{
    (void)now;
    struct alarm_text text = alarm_text_of(body);
    struct buffer *mail = &notification->content;
    char date[40], address[256];
    time_t created = delivery->created.wall / SECOND_MS;
    strftime(date, sizeof date, "%a, %d %b %Y %H:%M:%S +0000", gmtime_r(&created, &(struct tm){0}));
    buffer_printf(mail, "Date: %s\r\nMessage-ID: <%s%s>\r\nFrom: %s\r\nTo:", date,
                  delivery->message_id, strrchr(destination->from, '@'), destination->from);
    const char *rest = destination->audience->recipients, *separator = "";
    for (struct span to; list_next(&rest, &to); separator = ",\r\n") {
        assert(to.size < sizeof address);
        text_copy(address, to.size + 1, to.start);
        buffer_printf(mail, "%s %s", separator, address);
        if (!*delivery->recipient || text_equal(address, delivery->recipient))
            notification->recipients =
                memory_check(curl_slist_append(notification->recipients, address));
    }
    buffer_add_text(mail, "\r\nSubject: ");
    header_text_add(mail, text.title.data, "\r\n ");
    buffer_add_text(mail, "\r\nAuto-Submitted: auto-generated\r\nMIME-Version: 1.0\r\n"
                          "Content-Type: text/plain; charset=utf-8\r\n");
    mail_text_add(mail, text.lines.data);
    alarm_text_free(&text);
}

/* Who of a mail's recipients has been refused. libcurl tells that only to a debugging callback. */
struct recipients {
    const struct curl_slist *next, *asked;
    struct outcome *outcome;
};

static int on_dialogue(CURL *curl, curl_infotype type, char *bytes, size_t size, void *context)
{
    (void)curl;
    static const char asking[] = "RCPT TO:";
    struct recipients *recipients = context;
    struct outcome *outcome = recipients->outcome;
    if (type == CURLINFO_HEADER_OUT && recipients->next && size >= strlen(asking) &&
        !memcmp(bytes, asking, strlen(asking))) {
        recipients->asked = recipients->next;
        recipients->next = recipients->next->next;
    }
    if (type != CURLINFO_HEADER_IN || !recipients->asked || size < 3)
        return 0;
    if (*bytes != '2' && outcome->refused_count < RECIPIENTS_MAX) {
        struct refusal *refusal = &outcome->refused[outcome->refused_count++];
        char code[4] = {bytes[0], bytes[1], bytes[2]};
        refusal->address = recipients->asked->data;
        snprintf(refusal->error, sizeof refusal->error, "it answered SMTP %ld for %.120s",
                 strtol(code, NULL, 10), refusal->address);
    }
    recipients->asked = NULL;
    return 0;
}

static CURLcode email_send(CURL *curl, const struct destination *destination,
                           const struct notification *notification, struct outcome *outcome)
{
    FILE *content =
        memory_check(fmemopen(notification->content.data, notification->content.size, "r"));
    struct recipients recipients = {.next = notification->recipients, .outcome = outcome};
    curl_easy_setopt(curl, CURLOPT_SERVER_RESPONSE_TIMEOUT,
                     (long)(destination->remote.timeout / SECOND_MS));
    curl_easy_setopt(curl, CURLOPT_USE_SSL,
                     (long)(destination->tls ? CURLUSESSL_ALL : CURLUSESSL_NONE));
    curl_easy_setopt(curl, CURLOPT_MAIL_FROM, destination->from);
    curl_easy_setopt(curl, CURLOPT_MAIL_RCPT, notification->recipients);
    curl_easy_setopt(curl, CURLOPT_MAIL_RCPT_ALLLOWFAILS, 1L);
    curl_easy_setopt(curl, CURLOPT_DEBUGFUNCTION, on_dialogue);
    curl_easy_setopt(curl, CURLOPT_DEBUGDATA, &recipients);
    curl_easy_setopt(curl, CURLOPT_VERBOSE, 1L);
    curl_easy_setopt(curl, CURLOPT_READDATA, content);
    curl_easy_setopt(curl, CURLOPT_UPLOAD, 1L);
    CURLcode code = curl_easy_perform(curl);
    curl_easy_setopt(curl, CURLOPT_VERBOSE, 0L); /* the goodbye outlives `recipients` */
    fclose(content);
    long status = remote_status(curl);
    if (code && outcome->refused_count)
        TEXT_COPY(outcome->error, outcome->refused[0].error);
    else if (code && status >= 400)
        snprintf(outcome->error, sizeof outcome->error, "it answered SMTP %ld", status);
    return code;
}

const struct notifier_kind email_notifier = {
    .name = "email",
    .scheme = "smtp",
    .settings_read = email_settings_read,
    .pack = email_pack,
    .send = email_send,
};
