/* The notifier for programs: the event's JSON, signed in the manner of Standard Webhooks. */
#include <assert.h>
#include <sodium.h>
#include <stdio.h>
#include <string.h>

#include "daemon/base/text.h"
#include "daemon/outbox/notifications/kind.h"

static void webhook_settings_read(struct settings *file, const char *section,
                                  struct destination *destination)
{
    static const char prefix[] = "whsec_";
    const char *secret = settings_secret(file, section, "secret");
    const char *encoded = secret && text_starts(secret, prefix) ? secret + strlen(prefix) : "";
    if (sodium_base642bin(destination->key, sizeof destination->key, encoded, strlen(encoded), "=",
                          &destination->key_size, NULL,
                          sodium_base64_VARIANT_ORIGINAL_NO_PADDING) ||
        destination->key_size < WEBHOOK_KEY_MIN)
        settings_fail(file, section, "secret",
                      "must be whsec_ and then 24 to 64 random bytes in base64");
}

static void webhook_pack(struct notification *notification, const struct destination *destination,
                         const struct delivery *delivery, const char *body, int64_t now)
{
    assert(destination->key_size >= WEBHOOK_KEY_MIN);
    char timestamp[24];
    snprintf(timestamp, sizeof timestamp, "%ld", now / SECOND_MS);
    struct buffer covered = {0}, signature = {0};
    buffer_printf(&covered, "%s.%s.%s", delivery->message_id, timestamp, body);
    unsigned char digest[crypto_auth_hmacsha256_BYTES];
    crypto_auth_hmacsha256_state state;
    crypto_auth_hmacsha256_init(&state, destination->key, destination->key_size);
    crypto_auth_hmacsha256_update(&state, (const unsigned char *)covered.data, covered.size);
    crypto_auth_hmacsha256_final(&state, digest);
    base64_line_add(&signature, digest, sizeof digest);

    notification_header_add(notification, "Content-Type: ", "application/json");
    notification_header_add(notification, "webhook-id: ", delivery->message_id);
    notification_header_add(notification, "webhook-timestamp: ", timestamp);
    notification_header_add(notification, "webhook-signature: v1,", signature.data);
    buffer_add_text(&notification->content, body);
    buffer_free(&covered);
    buffer_free(&signature);
}

const struct notifier_kind webhook_notifier = {
    .name = "webhook",
    .scheme = "http",
    .settings_read = webhook_settings_read,
    .pack = webhook_pack,
    .send = notification_post,
};
