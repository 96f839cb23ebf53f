/* Reads and checks [broker] and [source.NAME]. */
#include "daemon/mqtt/settings.h"

#include <mosquitto.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/broker_access.h"
#include "proto/topic.h"

enum { MQTT_PORT = 1883, MQTTS_PORT = 8883 };

static bool filter_valid(const char *filter)
{
    return *filter != '$' && mosquitto_sub_topic_check(filter) == MOSQ_ERR_SUCCESS &&
           mosquitto_validate_utf8(filter, (int)strlen(filter)) == MOSQ_ERR_SUCCESS;
}

/* A broker may deliver a message once for each filter that it matches. */
static bool filters_overlap(const char *first, const char *second)
{
    struct span a = span_of(first), b = span_of(second), rest = span_of("#"), one = span_of("+");
    while (!span_equal(a, rest) && !span_equal(b, rest)) {
        if (!a.start || !b.start)
            return !a.start && !b.start;
        struct span x = span_split(&a, '/'), y = span_split(&b, '/');
        if (!span_equal(x, y) && !span_equal(x, one) && !span_equal(y, one))
            return false;
    }
    return true;
}

static void topic_check(struct settings *file, const char *prefix,
                        const struct source_settings *earlier, const struct topic_source *source)
{
    char own[TOPIC_SIZE];
    snprintf(own, sizeof own, "%s/#", prefix);
    if (!*source->topic || !filter_valid(source->topic))
        settings_fail(file, source->section, "topic", "must be a topic filter such as bridge/+/bp");
    if (source->except && !filter_valid(source->except))
        settings_fail(file, source->section, "except", "must be a topic filter");
    if (filters_overlap(source->topic, own))
        settings_fail(file, source->section, "topic", "overlaps the station's own, %s", own);
    for (size_t i = 0; i < earlier->count; i++)
        if (filters_overlap(source->topic, earlier->list[i].topic))
            settings_fail(file, source->section, "topic", "overlaps that of [%s]",
                          earlier->list[i].section);
}

void source_settings_read(struct settings *file, const char *prefix,
                          struct source_settings *sources)
{
    static const char *const fates[] = {"review", "ignore"};
    sources->count = 0;
    for (const char *section = NULL; (section = settings_next_section(file, "source.", section));) {
        if (sources->count == SOURCES_MAX) {
            settings_fail(file, section, "topic", "is one too many: there may be %d sources",
                          SOURCES_MAX);
            return;
        }
        struct topic_source *source = &sources->list[sources->count];
        source->section = section;
        source->topic = settings_text(file, section, "topic", "");
        source->except = settings_text(file, section, "except", NULL);
        source->ignores_others =
            settings_choice(file, section, "others", fates, COUNT_OF(fates), 0);
        topic_check(file, prefix, sources, source);
        mapping_settings_read(file, section, &source->mapping);
        sources->count++;
    }
}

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
