/* The kinds of notifier: what differs between them, and what they share. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/outbox/notifications/settings.h"
#include "daemon/station/notifications.h"
#include "daemon/store/notifications.h"

/* One attempt's bytes, as its destination wants them. */
struct notification {
    struct curl_slist *headers;    /* of HTTP */
    struct curl_slist *recipients; /* of mail */
    struct buffer content;
};

struct notifier_kind {
    const char *name;   /* what follows `kind =` */
    const char *scheme; /* of its url, which may add an s */

    /* Reads the keys that are its own. NULL if it has none. */
    void (*settings_read)(struct settings *file, const char *section,
                          struct destination *destination);

    /* Fills in an empty notification, with no I/O. `body` is the event in JSON, which
     * alarm_text_of() puts into words. `now` is wall time. */
    void (*pack)(struct notification *notification, const struct destination *destination,
                 const struct delivery *delivery, const char *body, int64_t now);

    /* Runs the transfer, on a worker. Sets `outcome->error` if the server's answer is a refusal. */
    CURLcode (*send)(CURL *curl, const struct destination *destination,
                     const struct notification *notification, struct outcome *outcome);
};

/* The table of kinds. Each has a file of its own in this folder. */
#define NOTIFIER_KINDS(ROW) \
    ROW(webhook_notifier) \
    ROW(ntfy_notifier) \
    ROW(email_notifier)

#define NOTIFIER_DECLARE(kind) extern const struct notifier_kind kind;
NOTIFIER_KINDS(NOTIFIER_DECLARE)

/* Adds the HTTP header that is `start` and then `value`. */
void notification_header_add(struct notification *notification, const char *start,
                             const char *value);

/* The `send` of a kind that posts its content, and takes any 2xx answer for delivery. */
CURLcode notification_post(CURL *curl, const struct destination *destination,
                           const struct notification *notification, struct outcome *outcome);

void notification_free(struct notification *notification);

/* The bytes that fill a line of base64 in a mail. */
enum { BASE64_LINE_BYTES = 57 };

/* Takes no more than a line's bytes. */
void base64_line_add(struct buffer *out, const void *bytes, size_t size);

/* Adds users' text to a header. It is encoded as RFC 2047 has it, wherever it could be taken for
 * anything but itself. */
void header_text_add(struct buffer *out, const char *text, const char *between_words);

bool content_is_ascii(const char *text);
