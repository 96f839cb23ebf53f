#include "firmware-client/ports/linux/broker_settings.h"

#include "firmware-client/ports/linux/host.h"
#include "proto/text/span.h"
#include "proto/topic.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { PORT_PLAIN = 1883, PORT_TLS = 8883, PORT_MAX = 65535 };

static bool url_parse(struct broker_settings *settings)
{
    struct span rest = span_of(settings->url);
    settings->tls = span_take(&rest, "mqtts://");
    if (!settings->tls && !span_take(&rest, "mqtt://"))
        return false;
    bool bracketed = span_take(&rest, "[");
    size_t size = strcspn(rest.start, bracketed ? "]" : ":/");
    if (size == 0 || size >= sizeof settings->host || (bracketed && rest.start[size] != ']'))
        return false;
    memcpy(settings->host, rest.start, size);
    settings->host[size] = '\0';

    const char *tail = rest.start + size + bracketed;
    long port = settings->tls ? PORT_TLS : PORT_PLAIN;
    if (*tail == ':') {
        char *end;
        port = strtol(tail + 1, &end, 10);
        tail = end;
    }
    settings->port = (int)port;
    return port > 0 && port <= PORT_MAX && (*tail == '\0' || strcmp(tail, "/") == 0);
}

static bool password_read(struct broker_settings *settings)
{
    char *text = host_read_text(settings->password_file, sizeof settings->password);
    if (!text)
        return false;
    size_t size = strcspn(text, "\n");
    bool fits = size > 0 && size < sizeof settings->password;
    if (fits) {
        memcpy(settings->password, text, size);
        settings->password[size] = '\0';
    }
    free(text);
    return fits || host_complain("%s: its first line must be the password, of 1 to %d bytes",
                                 settings->password_file, BROKER_PASSWORD_SIZE - 1);
}

bool broker_settings_resolve(struct broker_settings *settings)
{
    if (!settings->url)
        settings->url = "mqtt://127.0.0.1:1883";
    if (!settings->prefix)
        settings->prefix = TOPIC_PREFIX;
    if (strchr(settings->url, '@'))
        return host_complain("--broker takes no user or password: use --user and --password-file");
    if (!url_parse(settings))
        return host_complain("--broker must be mqtt://HOST:PORT or mqtts://HOST:PORT, not \"%s\"",
                             settings->url);
    if (!topic_prefix_valid(settings->prefix))
        return host_complain("--prefix must be " TOPIC_PREFIX_RULE);
    if (settings->ca_file && !settings->tls)
        return host_complain("--ca-file needs an mqtts:// broker: mqtt:// is not encrypted");
    if (settings->ca_file && access(settings->ca_file, R_OK) != 0)
        return host_complain("%s: %s", settings->ca_file, strerror(errno));
    if (settings->password_file && !settings->user)
        return host_complain("--password-file needs --user");
    return !settings->password_file || password_read(settings);
}
