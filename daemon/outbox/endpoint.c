#include "daemon/outbox/endpoint.h"

#include <sodium.h>
#include <string.h>

#include "daemon/base/text.h"

static void key_read(struct settings *file, const char *section, struct endpoint *endpoint)
{
    static const char prefix[] = "whsec_";
    const char *secret = settings_secret(file, section, "secret");
    const char *encoded = secret && text_starts(secret, prefix) ? secret + strlen(prefix) : "";
    if (sodium_base642bin(endpoint->key, sizeof endpoint->key, encoded, strlen(encoded), "=",
                          &endpoint->key_size, NULL, sodium_base64_VARIANT_ORIGINAL_NO_PADDING) ||
        endpoint->key_size < WEBHOOK_KEY_MIN)
        settings_fail(file, section, "secret",
                      "must be whsec_ and then 24 to 64 random bytes in base64");
}

static bool mail_address_valid(struct span address)
{
    for (size_t i = 0; i < address.size; i++) {
        unsigned char letter = (unsigned char)address.start[i];
        if (letter <= ' ' || letter > '~' || strchr("<>()\";", letter))
            return false;
    }
    return address.size <= MAIL_ADDRESS_MAX && memchr(address.start, '@', address.size);
}

static const char *addresses_read(struct settings *file, const char *section, const char *key,
                                  int most)
{
    const char *list = settings_text(file, section, key, ""), *rest = list;
    int count = 0;
    bool valid = true;
    for (struct span address; list_next(&rest, &address); count++)
        valid &= mail_address_valid(address);
    if (!valid || !count || count > most)
        settings_fail(file, section, key, "must be a plain address such as ward@example.org%s",
                      most > 1 ? ", or up to 20 with commas between" : "");
    return list;
}

static void mail_read(struct settings *file, const char *section, struct endpoint *endpoint)
{
    endpoint->from = addresses_read(file, section, "from", 1);
    addresses_read(file, section, "to", RECIPIENTS_MAX);
    endpoint->tls = settings_switch(file, section, "tls", true);
    if (!endpoint->tls && endpoint->remote.password)
        settings_fail(file, section, "tls", "must be on where there is a password");
}

static void endpoint_read(struct settings *file, const char *section, struct endpoint *endpoint)
{
    enum channel channel = endpoint->audience->channel;
    struct remote *remote = &endpoint->remote;
    remote_settings_read(file, section, channel == CHANNEL_EMAIL ? "smtp" : "http", remote);
    remote->timeout = settings_duration(file, section, "timeout", 15 * SECOND_MS);
    if (remote->timeout < SECOND_MS || remote->timeout > MINUTE_MS)
        settings_fail(file, section, "timeout", "must be from 1s to 60s");
    if (channel == CHANNEL_WEBHOOK)
        key_read(file, section, endpoint);
    else if (channel == CHANNEL_NTFY)
        endpoint->token = settings_secret(file, section, "secret");
    else
        mail_read(file, section, endpoint);
}

void endpoints_read(struct settings *file, const struct paging_settings *paging,
                    struct endpoint endpoints[AUDIENCES_MAX])
{
    for (size_t i = 0; i < paging->count; i++) {
        endpoints[i] = (struct endpoint){.audience = &paging->audiences[i]};
        endpoint_read(file, paging->sections[i], &endpoints[i]);
    }
}
