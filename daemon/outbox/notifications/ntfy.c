/* The notifier for phones, through an ntfy server. */
#include "daemon/outbox/notifications/kind.h"
#include "daemon/outbox/notifications/text.h"

static void ntfy_settings_read(struct settings *file, const char *section,
                               struct destination *destination)
{
    destination->token = settings_secret(file, section, "secret");
}

static void ntfy_pack(struct notification *notification, const struct destination *destination,
                      const struct delivery *delivery, const char *body, int64_t now)
{
    (void)now;
    struct alarm_text text = alarm_text_of(body);
    static const char *const urgencies[PRIORITY_COUNT] = {"3", "3", "4", "5"};
    bool calm = delivery->alarm && !event_is_page(delivery->event);
    struct buffer title = {0};
    header_text_add(&title, text.title.data, " ");
    notification_header_add(notification, "Content-Type: ", "text/plain; charset=utf-8");
    notification_header_add(notification, "Title: ", title.data);
    notification_header_add(notification, "Priority: ", calm ? "2" : urgencies[text.priority]);
    notification_header_add(notification, "Click: ", text.link.data);
    /* So that a repeated attempt replaces its twin on the phone. */
    notification_header_add(notification, "Sequence-ID: ", delivery->message_id);
    if (destination->token)
        notification_header_add(notification, "Authorization: Bearer ", destination->token);
    buffer_add_text(&notification->content, text.lines.data);
    buffer_free(&title);
    alarm_text_free(&text);
}

const struct notifier_kind ntfy_notifier = {
    .name = "ntfy",
    .scheme = "http",
    .settings_read = ntfy_settings_read,
    .pack = ntfy_pack,
    .send = notification_post,
};
