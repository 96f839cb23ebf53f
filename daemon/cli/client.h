/* A command's request to the running station, so that only the daemon ever writes the database. */
#pragma once

#include <curl/curl.h>
#include <stdio.h>

#include "daemon/base/buffer.h"
#include "daemon/base/problem.h"
#include "proto/text/span.h"

/* Starts as {0}. */
struct client {
    const char *url, *config, *state, *token_file, *ca_file; /* from the flags */
    struct buffer target;                                    /* the path and the query */
    const char *method;                                      /* where set, instead of GET or POST */
    struct buffer answer;

    FILE *output; /* where set, a good answer goes here instead */
    CURL *curl;
    time_t started, reported;
};

#define CLIENT_USAGE \
    "[--config FILE] [--state DIR] [--url URL] [--token-file FILE] [--ca-file FILE]"

/* For a table of flags. */
/* clang-format off */
#define CLIENT_FLAGS(client) \
    {"url", "URL", .value = &(client).url}, \
    {"config", "FILE", .value = &(client).config}, \
    {"state", "DIR", .value = &(client).state}, \
    {"token-file", "FILE", .value = &(client).token_file}, \
    {"ca-file", "FILE", .value = &(client).ca_file}
/* clang-format on */

/* Adds to the target's query, unless `value` is NULL. */
void client_argument(struct client *client, const char *name, const char *value);

/* A POST of `body`, or a GET if that is NULL. Once a second it tells standard error how far it has
 * come. Any answer but a success is a problem. */
bool client_send(struct client *client, const struct span *body, struct problem *problem);

void client_free(struct client *client);
