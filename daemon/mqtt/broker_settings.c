#include "daemon/mqtt/broker_settings.h"

#include <string.h>
#include <unistd.h>

#include "daemon/base/text.h"
#include "proto/topic.h"

enum { MQTT_PORT = 1883, MQTTS_PORT = 8883 };

void broker_settings_read(struct settings *file, struct broker_settings *settings)
{
    const char *url = settings_text(file, "broker", "url", "mqtt://127.0.0.1");
    settings->tls = text_starts(url, "mqtts://");
    const char *scheme = settings->tls ? "mqtts://" : "mqtt://";
    if (!text_starts(url, scheme) ||
        !address_parse(url + strlen(scheme), settings->tls ? MQTTS_PORT : MQTT_PORT,
                       &settings->address) ||
        !settings->address.port)
        settings_fail(file, "broker", "url",
                      "must be like mqtt://127.0.0.1:1883 or mqtts://broker.example:8883");
    settings->ca_file = settings_text(file, "broker", "ca_file", NULL);
    if (settings->ca_file && (!settings->tls || access(settings->ca_file, R_OK) != 0))
        settings_fail(file, "broker", "ca_file", "must be a readable file, with an mqtts:// url");
    settings->prefix = settings_text(file, "broker", "prefix", TOPIC_PREFIX);
    if (!topic_prefix_valid(settings->prefix))
        settings_fail(file, "broker", "prefix", "must be " TOPIC_PREFIX_RULE);
    source_settings_read(file, settings->prefix, &settings->sources);
    settings->username = settings_text(file, "broker", "username", NULL);
    settings->password = settings_secret(file, "broker", "password");
    settings->enrolment_password = settings_secret(file, "broker", "enrolment_password");
    if (settings->password && !settings->username)
        settings_fail(file, "broker", "username", "must be given with a password");
}
