/* libmosquitto's own reconnecting gives up for good on TLS and protocol errors, and its queue has
 * no bound. So each attempt here gets a new handle, which is destroyed, queue and all, when it
 * fails. */
#include "firmware-client/ports/linux/broker.h"

#include <errno.h>
#include <mosquitto.h>
#include <mqtt_protocol.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#include "firmware-client/ports/linux/host.h"
#include "proto/text/span.h"
#include "proto/topic.h"

enum {
    QOS = 1,
    KEEPALIVE_S = 20,
    REACH_TIMEOUT_S = 3,
    HANDSHAKE_TIMEOUT_MS = 15000,
    RETRY_FIRST_MS = 250,
    RETRY_MOST_MS = 4000,
    WIRE_WINDOW = 100, /* messages on the wire at once */
};

struct broker {
    const struct broker_settings *settings;
    struct broker_client client;
    struct mosquitto *handle; /* NULL between attempts */
    bool connected, denied;
    int64_t deadline; /* of the next attempt, or of this one's handshake */
    int retry_ms;
    /* Serial numbers. A broker acknowledges in order, so counting is enough. */
    uint64_t before_connection, acknowledged, published;
    char problem[200];
};

/* The first cause is the telling one: later errors only follow from it. */
static void problem_note(struct broker *broker, const char *problem)
{
    if (broker->problem[0] == '\0')
        snprintf(broker->problem, sizeof broker->problem, "%s", problem);
}

static void on_connect(struct mosquitto *handle, void *context, int code)
{
    (void)handle;
    struct broker *broker = context;
    if (code != CONNACK_ACCEPTED) {
        broker->denied =
            code == CONNACK_REFUSED_BAD_USERNAME_PASSWORD || code == CONNACK_REFUSED_NOT_AUTHORIZED;
        problem_note(broker, broker->denied ? "it refused the user name or password"
                                            : mosquitto_connack_string(code));
        return;
    }
    broker->connected = true;
    broker->problem[0] = '\0';
    broker->retry_ms = RETRY_FIRST_MS;
    broker->client.on_connect(broker->client.context);
}

static void on_publish(struct mosquitto *handle, void *context, int id)
{
    (void)handle, (void)id;
    struct broker *broker = context;
    broker->acknowledged++;
}

static void on_message(struct mosquitto *handle, void *context, const struct mosquitto_message *raw)
{
    (void)handle;
    struct broker *broker = context;
    struct broker_message message = {.payload = raw->payload ? raw->payload : "",
                                     .size = (size_t)raw->payloadlen,
                                     .retained = raw->retain};
    if (message.size <= MESSAGE_MAX &&
        topic_split(raw->topic, broker->settings->prefix, &message.topic))
        broker->client.on_message(broker->client.context, &message);
}

/* Only the log says what was wrong with a certificate. */
static void on_log(struct mosquitto *handle, void *context, int level, const char *line)
{
    (void)handle;
    if (level == MOSQ_LOG_ERR)
        problem_note(context, line);
}

static int will_set(struct broker *broker)
{
    char topic[TOPIC_SIZE];
    if (!topic_of_cuff(topic, broker->settings->prefix, broker->client.will_device, "status"))
        return MOSQ_ERR_INVAL;
    return mosquitto_will_set(broker->handle, topic, (int)strlen(BROKER_WILL), BROKER_WILL, QOS,
                              true);
}

static int handle_create(struct broker *broker)
{
    const struct broker_settings *settings = broker->settings;
    struct mosquitto *handle = broker->handle = mosquitto_new(NULL, true, broker);
    if (!handle)
        return MOSQ_ERR_ERRNO;
    mosquitto_connect_callback_set(handle, on_connect);
    mosquitto_publish_callback_set(handle, on_publish);
    mosquitto_message_callback_set(handle, on_message);
    mosquitto_log_callback_set(handle, on_log);
    mosquitto_int_option(handle, MOSQ_OPT_TCP_NODELAY, 1);
    mosquitto_int_option(handle, MOSQ_OPT_SEND_MAXIMUM, WIRE_WINDOW);

    int result = mosquitto_username_pw_set(handle, settings->user,
                                           settings->password_file ? settings->password : NULL);
    if (result == MOSQ_ERR_SUCCESS && settings->ca_file)
        result = mosquitto_tls_set(handle, settings->ca_file, NULL, NULL, NULL, NULL);
    else if (result == MOSQ_ERR_SUCCESS && settings->tls)
        result = mosquitto_int_option(handle, MOSQ_OPT_TLS_USE_OS_CERTS, 1);
    if (result == MOSQ_ERR_SUCCESS && broker->client.will_device)
        result = will_set(broker);
    return result;
}

static void on_alarm(int number)
{
    (void)number;
}

/* Only the blocking call tries each of a host's addresses. It has no timeout, so a repeating alarm
 * interrupts it. */
static int handle_connect(struct broker *broker)
{
    struct sigaction interrupt = {.sa_handler = on_alarm}, before;
    struct timeval period = {.tv_sec = REACH_TIMEOUT_S};
    sigaction(SIGALRM, &interrupt, &before);
    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
    int result = mosquitto_connect(broker->handle, broker->settings->host, broker->settings->port,
                                   KEEPALIVE_S);
    int cause = errno == EINTR ? ETIMEDOUT : errno;
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
    sigaction(SIGALRM, &before, NULL);
    errno = cause;
    return result;
}

static void connection_drop(struct broker *broker, const char *problem)
{
    problem_note(broker, problem);
    mosquitto_destroy(broker->handle);
    broker->handle = NULL;
    broker->connected = false;
    broker->before_connection = broker->acknowledged = broker->published;
    broker->deadline = host_ticks() + broker->retry_ms;
    broker->retry_ms = broker->retry_ms < RETRY_MOST_MS ? 2 * broker->retry_ms : RETRY_MOST_MS;
}

static void connection_start(struct broker *broker)
{
    broker->problem[0] = '\0';
    broker->denied = false;
    int result = handle_create(broker);
    if (result == MOSQ_ERR_SUCCESS)
        result = handle_connect(broker);
    broker->deadline = host_ticks() + HANDSHAKE_TIMEOUT_MS;
    if (result != MOSQ_ERR_SUCCESS)
        connection_drop(broker, result == MOSQ_ERR_EAI ? "its name is unknown"
                                                       : mosquitto_strerror(result));
}

struct broker *broker_open(const struct broker_settings *settings, struct broker_client client)
{
    mosquitto_lib_init();
    struct broker *broker = host_resize(NULL, 1, sizeof *broker);
    *broker = (struct broker){.settings = settings, .client = client, .retry_ms = RETRY_FIRST_MS};
    return broker;
}

void broker_close(struct broker *broker)
{
    if (broker->connected)
        mosquitto_disconnect(broker->handle);
    mosquitto_destroy(broker->handle);
    free(broker);
    mosquitto_lib_cleanup();
}

struct pollfd broker_pollfd(const struct broker *broker)
{
    if (!broker->handle)
        return (struct pollfd){.fd = -1};
    int writing = mosquitto_want_write(broker->handle) ? POLLOUT : 0;
    return (struct pollfd){.fd = mosquitto_socket(broker->handle),
                           .events = (short)(POLLIN | POLLRDHUP | writing)};
}

void broker_step(struct broker *broker, short revents)
{
    if (!broker->handle) {
        if (host_ticks() >= broker->deadline)
            connection_start(broker);
        return;
    }
    int result = MOSQ_ERR_SUCCESS;
    /* Only a read advances the TLS handshake, whichever way that is waiting. */
    if ((revents & ~POLLOUT) || (revents && !broker->connected))
        result = mosquitto_loop_read(broker->handle, 1);
    if (result == MOSQ_ERR_SUCCESS && mosquitto_want_write(broker->handle))
        result = mosquitto_loop_write(broker->handle, 1);
    if (result == MOSQ_ERR_SUCCESS)
        result = mosquitto_loop_misc(broker->handle);

    if (result != MOSQ_ERR_SUCCESS)
        connection_drop(broker, mosquitto_strerror(result));
    /* libmosquitto takes a connection that ends in the TLS handshake for one that is slow. */
    else if (!broker->connected && (revents & (POLLRDHUP | POLLHUP | POLLERR)))
        connection_drop(broker, "the connection ended in the handshake");
    else if (!broker->connected && host_ticks() >= broker->deadline)
        connection_drop(broker, "it does not answer as an MQTT broker");
}

void broker_wait(struct broker *broker, int timeout_ms)
{
    struct pollfd watched = broker_pollfd(broker);
    if (broker->handle || host_ticks() < broker->deadline)
        poll(&watched, 1, timeout_ms);
    broker_step(broker, watched.revents);
}

bool broker_connected(const struct broker *broker)
{
    return broker->connected;
}

const char *broker_problem(const struct broker *broker)
{
    return broker->problem;
}

bool broker_denied(const struct broker *broker)
{
    return broker->denied;
}

void broker_subscribe(struct broker *broker, const char *device, const char *leaf)
{
    char topic[TOPIC_SIZE];
    if (broker->connected && topic_of_cuff(topic, broker->settings->prefix, device, leaf))
        mosquitto_subscribe(broker->handle, NULL, topic, QOS);
}

uint64_t broker_publish(struct broker *broker, const char *device, const char *leaf,
                        const void *payload, size_t size, bool retain)
{
    char topic[TOPIC_SIZE];
    if (!broker->connected || broker->published - broker->acknowledged >= BROKER_IN_FLIGHT_MAX ||
        size > MESSAGE_MAX || !topic_of_cuff(topic, broker->settings->prefix, device, leaf))
        return 0;
    int result = mosquitto_publish(broker->handle, NULL, topic, (int)size, payload, QOS, retain);
    if (result == MOSQ_ERR_SUCCESS)
        return ++broker->published;
    /* It may be queued all the same, which would upset the count. A callback may be running, so the
     * handle is left for the next step to drop. */
    problem_note(broker, mosquitto_strerror(result));
    broker->connected = false;
    broker->deadline = 0;
    return 0;
}

bool broker_acknowledged(const struct broker *broker, uint64_t serial)
{
    return serial > broker->before_connection && serial <= broker->acknowledged;
}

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
