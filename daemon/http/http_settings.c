#include "daemon/http/http_settings.h"

#include <arpa/inet.h>

#include "daemon/base/text.h"
#include "proto/civil.h"

static bool is_loopback(const char *host)
{
    struct in_addr address;
    return text_equal(host, "localhost") || text_equal(host, "::1") ||
           (inet_pton(AF_INET, host, &address) == 1 &&
            ntohl(address.s_addr) >> 24 == IN_LOOPBACKNET);
}

void http_settings_read(struct settings *file, struct http_settings *settings)
{
    const char *listen = settings_text(file, "http", "listen", "127.0.0.1:8080");
    if (!address_parse(listen, -1, &settings->listen))
        settings_fail(file, "http", "listen", "must be like 127.0.0.1:8080");
    settings->request_timeout = settings_duration(file, "http", "request_timeout", 30 * SECOND_MS);
    if (settings->request_timeout < SECOND_MS)
        settings_fail(file, "http", "request_timeout", "must be at least 1s");
    settings->certificate = settings_file(file, "http", "certificate_file");
    settings->key = settings_file(file, "http", "key_file");
    if (!settings->certificate != !settings->key)
        settings_fail(file, "http", "certificate_file", "and key_file must be given together");
    if (!settings_switch(file, "http", "allow_plain", false) && !settings->key &&
        !is_loopback(settings->listen.host))
        settings_fail(file, "http", "listen",
                      "would send patients' data over the network in clear: set certificate_file "
                      "and key_file, or allow_plain = yes");
}
