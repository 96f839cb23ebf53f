#include "daemon/mqtt/broker_settings.h"

#include <mosquitto.h>
#include <string.h>

#include "daemon/base/text.h"
#include "proto/topic.h"

enum { MQTT_PORT = 1883 };

static bool prefix_valid(const char *prefix)
{
    size_t size = strlen(prefix);
    return size <= TOPIC_PREFIX_MAX && !strpbrk(prefix, "+#") && *prefix != '$' &&
           prefix[size - 1] != '/' &&
           mosquitto_validate_utf8(prefix, (int)size) == MOSQ_ERR_SUCCESS;
}

void broker_settings_read(struct settings *file, struct broker_settings *settings)
{
    static const char scheme[] = "mqtt://";
    const char *url = settings_text(file, "broker", "url", "mqtt://127.0.0.1");
    if (!text_starts(url, scheme) ||
        !address_parse(url + strlen(scheme), MQTT_PORT, &settings->address) ||
        !settings->address.port)
        settings_fail(file, "broker", "url", "must be like mqtt://127.0.0.1:1883");
    settings->prefix = settings_text(file, "broker", "prefix", TOPIC_PREFIX);
    if (!prefix_valid(settings->prefix))
        settings_fail(
            file, "broker", "prefix",
            "must be a topic of at most %d bytes, with no wildcard and no slash at its end",
            TOPIC_PREFIX_MAX);
    settings->username = settings_text(file, "broker", "username", NULL);
    settings->password = settings_secret(file, "broker", "password");
    if (settings->password && !settings->username)
        settings_fail(file, "broker", "username", "must be given with a password");
}
