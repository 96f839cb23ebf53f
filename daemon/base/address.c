#include "daemon/base/address.h"

#include <string.h>

#include "daemon/base/text.h"

bool address_parse(const char *text, int default_port, struct address *address)
{
    bool bracketed = *text == '[';
    const char *host = text + bracketed;
    size_t size = strcspn(host, bracketed ? "]" : ":/@ ");
    if (size == 0 || size >= sizeof address->host || (bracketed && !host[size]))
        return false;
    const char *rest = host + size + bracketed;
    int64_t port = default_port;
    if (*rest && (*rest != ':' || !text_to_integer(rest + 1, &port)))
        return false;
    text_copy(address->host, size + 1, host);
    address->port = (int)port;
    return port >= 0 && port <= 65535;
}
