/* HOST:PORT, as settings give it. An IPv6 host stands in brackets. */
#pragma once

#include <stdbool.h>

struct address {
    char host[256];
    int port;
};

/* A `default_port` below zero means that the port must be given. */
bool address_parse(const char *text, int default_port, struct address *address);
