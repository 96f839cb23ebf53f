/* What the kinds of notifier share: headers, encodings and posting. */
#include "daemon/outbox/notifications/kind.h"

#include <assert.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"

/* The bytes that fill one encoded word of a header. */
enum { WORD_BYTES = 39 };

void base64_line_add(struct buffer *out, const void *bytes, size_t size)
{
    assert(size <= BASE64_LINE_BYTES);
    char encoded[sodium_base64_ENCODED_LEN(BASE64_LINE_BYTES, sodium_base64_VARIANT_ORIGINAL)];
    buffer_add_text(out, sodium_bin2base64(encoded, sizeof encoded, bytes, size,
                                           sodium_base64_VARIANT_ORIGINAL));
}

bool content_is_ascii(const char *text)
{
    for (; *text; text++)
        if (*text & 0x80)
            return false;
    return true;
}

void header_text_add(struct buffer *out, const char *text, const char *between_words)
{
    if (content_is_ascii(text) && !text_has_control(text) && !strstr(text, "=?")) {
        buffer_add_text(out, text);
        return;
    }
    for (char word[WORD_BYTES + 1]; TEXT_COPY(word, text), *word;) {
        text += strlen(word);
        buffer_add_text(out, "=?UTF-8?B?");
        base64_line_add(out, word, strlen(word));
        buffer_printf(out, "?=%s", *text ? between_words : "");
    }
}

void notification_header_add(struct notification *notification, const char *start,
                             const char *value)
{
    struct buffer line = {0};
    buffer_printf(&line, "%s%s", start, value);
    notification->headers = memory_check(curl_slist_append(notification->headers, line.data));
    buffer_free(&line);
}

CURLcode notification_post(CURL *curl, const struct destination *destination,
                           const struct notification *notification, struct outcome *outcome)
{
    (void)destination;
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, notification->headers);
    curl_easy_setopt(curl, CURLOPT_POSTFIELDS, notification->content.data);
    CURLcode code = curl_easy_perform(curl);
    long status = remote_status(curl);
    if (!code && status / 100 != 2)
        snprintf(outcome->error, sizeof outcome->error, "it answered HTTP %ld", status);
    return code;
}

void notification_free(struct notification *notification)
{
    curl_slist_free_all(notification->headers);
    curl_slist_free_all(notification->recipients);
    buffer_free(&notification->content);
}
