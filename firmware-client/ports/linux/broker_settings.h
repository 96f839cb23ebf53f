/* Which broker to use and how to sign in to it: the options that every command shares. */
#pragma once

#include <stdbool.h>

enum { BROKER_HOST_SIZE = 256, BROKER_PASSWORD_SIZE = 1024 };

struct broker_settings {
    /* As given, or NULL. */
    const char *url, *prefix, *user, *password_file, *ca_file;

    /* Worked out by broker_settings_resolve(). */
    char host[BROKER_HOST_SIZE];
    int port;
    bool tls;
    char password[BROKER_PASSWORD_SIZE];
};

/* Rows for a table of struct command_option, which fill in `settings`. */
// clang-format off
#define BROKER_OPTIONS(settings) \
    {"broker", "URL", &(settings).url, "mqtt://HOST:PORT or mqtts://HOST:PORT (mqtt://127.0.0.1:1883)"}, \
    {"prefix", "TOPIC", &(settings).prefix, "The station's topic prefix (cuffd/v1)"}, \
    {"user", "NAME", &(settings).user, "The user name at the broker"}, \
    {"password-file", "FILE", &(settings).password_file, "A file whose first line is the password"}, \
    {"ca-file", "FILE", &(settings).ca_file, "The authority to trust for mqtts (the system's)"}
// clang-format on

/* Fills in the defaults, checks what was given and reads the password. False after complaining. */
bool broker_settings_resolve(struct broker_settings *settings);
