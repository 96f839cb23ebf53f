#include "daemon/outbox/parcel.h"

#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/outbox/wording.h"

/* The bytes that fill a line of base64 in a mail, and one encoded word of a header. */
enum { BASE64_LINE_BYTES = 57, WORD_BYTES = 39 };

static void base64_add(struct buffer *out, const void *bytes, size_t size)
{
    char encoded[sodium_base64_ENCODED_LEN(BASE64_LINE_BYTES, sodium_base64_VARIANT_ORIGINAL)];
    buffer_add_text(out, sodium_bin2base64(encoded, sizeof encoded, bytes, size,
                                           sodium_base64_VARIANT_ORIGINAL));
}

static bool is_ascii(const char *text)
{
    for (; *text; text++)
        if (*text & 0x80)
            return false;
    return true;
}

/* As RFC 2047 has it, wherever the text could be taken for anything but itself. */
static void header_text_add(struct buffer *out, const char *text, const char *between_words)
{
    if (is_ascii(text) && !text_has_control(text) && !strstr(text, "=?")) {
        buffer_add_text(out, text);
        return;
    }
    for (char word[WORD_BYTES + 1]; TEXT_COPY(word, text), *word;) {
        text += strlen(word);
        buffer_add_text(out, "=?UTF-8?B?");
        base64_add(out, word, strlen(word));
        buffer_printf(out, "?=%s", *text ? between_words : "");
    }
}

static void header_add(struct parcel *parcel, const char *start, const char *value)
{
    struct buffer line = {0};
    buffer_printf(&line, "%s%s", start, value);
    parcel->headers = memory_check(curl_slist_append(parcel->headers, line.data));
    buffer_free(&line);
}

static void webhook_pack(struct parcel *parcel, const struct endpoint *endpoint,
                         const struct delivery *delivery, const char *body, int64_t now)
{
    char timestamp[24];
    snprintf(timestamp, sizeof timestamp, "%ld", now / SECOND_MS);
    struct buffer covered = {0}, signature = {0};
    buffer_printf(&covered, "%s.%s.%s", delivery->message_id, timestamp, body);
    unsigned char digest[crypto_auth_hmacsha256_BYTES];
    crypto_auth_hmacsha256_state state;
    crypto_auth_hmacsha256_init(&state, endpoint->key, endpoint->key_size);
    crypto_auth_hmacsha256_update(&state, (const unsigned char *)covered.data, covered.size);
    crypto_auth_hmacsha256_final(&state, digest);
    base64_add(&signature, digest, sizeof digest);

    header_add(parcel, "Content-Type: ", "application/json");
    header_add(parcel, "webhook-id: ", delivery->message_id);
    header_add(parcel, "webhook-timestamp: ", timestamp);
    header_add(parcel, "webhook-signature: v1,", signature.data);
    buffer_add_text(&parcel->content, body);
    buffer_free(&covered);
    buffer_free(&signature);
}

static void ntfy_pack(struct parcel *parcel, const struct endpoint *endpoint,
                      const struct delivery *delivery, const struct wording *wording)
{
    static const char *const urgencies[PRIORITY_COUNT] = {"3", "3", "4", "5"};
    bool calm = delivery->alarm && !event_is_page(delivery->event);
    struct buffer title = {0};
    header_text_add(&title, wording->title.data, " ");
    header_add(parcel, "Content-Type: ", "text/plain; charset=utf-8");
    header_add(parcel, "Title: ", title.data);
    header_add(parcel, "Priority: ", calm ? "2" : urgencies[wording->priority]);
    header_add(parcel, "Click: ", wording->link.data);
    /* So that a repeated attempt replaces its twin on the phone. */
    header_add(parcel, "Sequence-ID: ", delivery->message_id);
    if (endpoint->token)
        header_add(parcel, "Authorization: Bearer ", endpoint->token);
    buffer_add_text(&parcel->content, wording->text.data);
    buffer_free(&title);
}

static void mail_text_add(struct buffer *mail, const char *text)
{
    struct buffer lines = {0};
    for (const char *end; (end = strchr(text, '\n')); text = end + 1)
        buffer_printf(&lines, "%.*s\r\n", (int)(end - text), text);
    bool plain = !lines.size || is_ascii(lines.data);
    buffer_printf(mail, "Content-Transfer-Encoding: %s\r\n\r\n", plain ? "7bit" : "base64");
    if (plain)
        buffer_add(mail, lines.data, lines.size);
    for (size_t at = 0; !plain && at < lines.size; at += BASE64_LINE_BYTES) {
        size_t left = lines.size - at;
        base64_add(mail, lines.data + at, left < BASE64_LINE_BYTES ? left : BASE64_LINE_BYTES);
        buffer_add_text(mail, "\r\n");
    }
    buffer_free(&lines);
}

static void mail_pack(struct parcel *parcel, const struct endpoint *endpoint,
                      const struct delivery *delivery, const struct wording *wording)
{
    struct buffer *mail = &parcel->content;
    char date[40], address[256];
    time_t created = delivery->created.wall / SECOND_MS;
    strftime(date, sizeof date, "%a, %d %b %Y %H:%M:%S +0000", gmtime_r(&created, &(struct tm){0}));
    buffer_printf(mail, "Date: %s\r\nMessage-ID: <%s%s>\r\nFrom: %s\r\nTo:", date,
                  delivery->message_id, strrchr(endpoint->from, '@'), endpoint->from);
    const char *rest = endpoint->audience->recipients, *separator = "";
    for (struct span to; list_next(&rest, &to); separator = ",\r\n") {
        text_copy(address, to.size + 1, to.start);
        buffer_printf(mail, "%s %s", separator, address);
        if (!*delivery->recipient || text_equal(address, delivery->recipient))
            parcel->recipients = memory_check(curl_slist_append(parcel->recipients, address));
    }
    buffer_add_text(mail, "\r\nSubject: ");
    header_text_add(mail, wording->title.data, "\r\n ");
    buffer_add_text(mail, "\r\nAuto-Submitted: auto-generated\r\nMIME-Version: 1.0\r\n"
                          "Content-Type: text/plain; charset=utf-8\r\n");
    mail_text_add(mail, wording->text.data);
}

struct parcel parcel_make(const struct endpoint *endpoint, const struct delivery *delivery,
                          const char *body, int64_t now)
{
    struct parcel parcel = {0};
    if (endpoint->audience->channel == CHANNEL_WEBHOOK) {
        webhook_pack(&parcel, endpoint, delivery, body, now);
        return parcel;
    }
    struct wording wording = wording_of(body);
    if (endpoint->audience->channel == CHANNEL_NTFY)
        ntfy_pack(&parcel, endpoint, delivery, &wording);
    else
        mail_pack(&parcel, endpoint, delivery, &wording);
    wording_free(&wording);
    return parcel;
}

void parcel_free(struct parcel *parcel)
{
    curl_slist_free_all(parcel->headers);
    curl_slist_free_all(parcel->recipients);
    buffer_free(&parcel->content);
}
