#include "daemon/http/server.h"

#include <arpa/inet.h>
#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/http/commands.h"
#include "daemon/http/events.h"
#include "daemon/http/exchange.h"
#include "proto/civil.h"

enum {
    CONNECTIONS_MOST = 512, /* leaves descriptors for the database and the broker */
    IDLE_MOST_S = 30,
};

static void server_run(void *context)
{
    struct http *http = context;
    MHD_run(http->daemon);
    MHD_UNSIGNED_LONG_LONG delay;
    if (MHD_get_timeout(http->daemon, &delay) == MHD_YES)
        timer_within(http->timeout, (int64_t)delay);
}

static int on_sockets(sd_event_source *source, int descriptor, uint32_t events, void *context)
{
    (void)source, (void)descriptor, (void)events;
    server_run(context);
    return 0;
}

void http_wake(struct http *http)
{
    timer_within(http->timeout, 0);
}

/* Our own socket, so that a failure can be named. Returns it, or -1. */
static int listener_open(const struct address *address, struct problem *problem)
{
    char port[8];
    snprintf(port, sizeof port, "%d", address->port);
    struct addrinfo *found, wanted = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int status = getaddrinfo(address->host, port, &wanted, &found), listener = -1;
    const char *fault = status ? gai_strerror(status) : NULL;
    if (!fault) {
        listener = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
        setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
        if (listener < 0 || bind(listener, found->ai_addr, found->ai_addrlen) ||
            listen(listener, SOMAXCONN))
            fault = strerror(errno);
        freeaddrinfo(found);
    }
    if (!fault)
        return listener;
    problem_set(problem, PROBLEM_UNAVAILABLE, "cannot listen on %s:%s: %s", address->host, port,
                fault);
    if (listener >= 0)
        close(listener);
    return -1;
}

static bool daemon_start(struct http *http, sd_event *loop, struct problem *problem)
{
    int listener = listener_open(&http->settings->listen, problem);
    if (listener < 0)
        return false;
    const struct http_settings *settings = http->settings;
    struct MHD_OptionItem tls[] = {
        {settings->key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, (void *)settings->key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)settings->certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1"},
        {MHD_OPTION_END, 0, NULL},
    };
    /* clang-format off */
    http->daemon = MHD_start_daemon(
        MHD_USE_EPOLL | MHD_ALLOW_SUSPEND_RESUME | (settings->key ? MHD_USE_TLS : 0),
        0, NULL, NULL, exchange_continue, http,
        MHD_OPTION_ARRAY, tls,
        MHD_OPTION_LISTEN_SOCKET, listener,
        MHD_OPTION_URI_LOG_CALLBACK, exchange_begin, http,
        MHD_OPTION_NOTIFY_COMPLETED, exchange_end, &http->deadlines,
        MHD_OPTION_NOTIFY_CONNECTION, deadlines_on_connection, &http->deadlines,
        MHD_OPTION_CONNECTION_LIMIT, (unsigned)CONNECTIONS_MOST,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_MOST_S,
        MHD_OPTION_SIGPIPE_HANDLED_BY_APP, 1,
        MHD_OPTION_END);
    /* clang-format on */
    if (!http->daemon)
        return problem_set(problem, PROBLEM_UNAVAILABLE, "cannot start the HTTP server%s",
                           settings->key ? ": are the certificate and key a pair, in PEM?" : "");
    http->port = MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_BIND_PORT)->port;
    int sockets = MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    return sd_event_add_io(loop, &http->sockets, sockets, EPOLLIN, on_sockets, http) >= 0 ||
           problem_set(problem, PROBLEM_UNAVAILABLE, "cannot watch the HTTP server's sockets");
}

struct http *http_start(sd_event *loop, struct station *station,
                        const struct http_settings *settings, struct problem *problem)
{
    struct http *http = memory_new(sizeof *http);
    *http =
        (struct http){.settings = settings,
                      .station = station,
                      .reader = store_open_reader(station->store, problem),
                      .deadlines = {.clock = station->clock, .timeout = settings->request_timeout},
                      .timeout = timer_new(loop, server_run, http)};
    void *tools[HTTP_WORKERS];
    for (int i = 0; i < HTTP_WORKERS; i++)
        tools[i] = http->worker_readers[i] = store_open_reader(station->store, problem);
    if (problem->kind || !daemon_start(http, loop, problem)) {
        http_stop(http);
        http_free(http);
        return NULL;
    }
    http->workers = workers_start(loop, HTTP_WORKERS, tools);
    http->hasher = workers_start(loop, 1, NULL);
    http->events = events_start(loop, http);
    http->commands = commands_start(loop, station);
    http_wake(http);
    return http;
}

void http_tick(struct http *http)
{
    events_tick(http->events);
    deadlines_enforce(&http->deadlines);
}

void http_stop(struct http *http)
{
    if (!http || !http->daemon)
        return;
    /* libmicrohttpd aborts if it is stopped while a connection is suspended. */
    http->stopping = true;
    workers_stop(http->hasher);
    workers_stop(http->workers);
    commands_end_all(http->commands);
    if (http->events)
        events_end_all(http->events);
    MHD_run(http->daemon);
    http->sockets = sd_event_source_disable_unref(http->sockets);
    MHD_stop_daemon(http->daemon);
}

void http_free(struct http *http)
{
    if (!http)
        return;
    events_free(http->events);
    commands_free(http->commands);
    timer_free(http->timeout);
    for (int i = 0; i < HTTP_WORKERS; i++)
        store_close(http->worker_readers[i]);
    store_close(http->reader);
    free(http);
}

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
