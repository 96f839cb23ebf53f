#include "daemon/mqtt/broker_settings.h"

#include <string.h>
#include <unistd.h>

#include "daemon/base/text.h"
#include "daemon/formats/broker_access.h"
#include "proto/topic.h"

enum { MQTT_PORT = 1883, MQTTS_PORT = 8883 };

static struct broker_login login_read(struct settings *file, const char *username_key,
                                      const char *password_key)
{
    struct broker_login login = {settings_text(file, "broker", username_key, NULL),
                                 settings_secret(file, "broker", password_key)};
    if (login.password && !login.username)
        settings_fail(file, "broker", username_key, "must be given with a password");
    return login;
}

static void logins_read(struct settings *file, struct broker_settings *settings)
{
    const struct broker_login *first = &settings->login;
    settings->login = login_read(file, "username", "password");
    settings->second = login_read(file, "second_username", "second_password");
    settings->enrolment = (struct broker_login){
        LOGIN_ENROLMENT, settings_secret(file, "broker", "enrolment_password")};
    if (!first->username)
        return;
    if (settings->second.username && text_equal(settings->second.username, first->username))
        settings_fail(file, "broker", "second_username", "must differ from username");
    if (!settings->second.username && text_equal(first->username, LOGIN_STATION))
        settings->second = (struct broker_login){LOGIN_SECOND, first->password};
}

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
    logins_read(file, settings);
}
