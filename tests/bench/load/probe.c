/* How long alarms take, to a subscriber and to screens, under a steady flow of readings.
 *
 * - Message N is due N / rate seconds after the start, whatever became of the others, and delays
 *   count from then. So a stall is charged to every reading that it holds up, even here.
 * - Each breach makes exactly one event that sounds, so a listener's Kth such event for a patient
 *   belongs to that cuff's Kth breach. The run fails unless every listener hears all of its own.
 * - Now and then a message goes straight back to us, which times the broker alone. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/param.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "tests/bench/load/client.h"
#include "tests/bench/load/load.h"
#include "tests/bench/load/screen.h"
#include "tests/bench/load/traffic.h"

#define ECHO_TOPIC "bench/echo"
enum { ECHO_ONE_IN = 47, SCREENS_MOST = 500 };

struct listener {
    struct probe *probe;
    struct buffer *delays;
    long *passed; /* for each cuff, how many of its readings are accounted for */
};

struct probe {
    const struct options *options;
    int64_t began;
    long sent, owed;
    struct buffer text;
    struct buffer mqtt_delays, screen_delays, echo_delays; /* milliseconds, between commas */
    struct client publisher, subscriber;
    struct listener on_mqtt, on_screen[SCREENS_MOST];
    struct screen screens[SCREENS_MOST];
    int epoll; /* of the screens */
};

static int64_t due_time(const struct probe *probe, long message)
{
    return probe->began + message * SECOND_NS / probe->options->rate;
}

static void delay_note(struct probe *probe, struct buffer *delays, long message)
{
    if (message >= probe->sent)
        errx(EXIT_FAILURE, "an alarm came for which no reading was sent");
    buffer_printf(delays, "%s%.3f", delays->size ? "," : "",
                  (double)(steady_ns() - due_time(probe, message)) / 1e6);
    probe->owed--;
}

static void on_alarm(void *context, const char *event)
{
    static const char key[] = "\"patient\":";
    struct listener *listener = context;
    const struct options *options = listener->probe->options;
    const char *patient = strstr(event, key);
    bool sounds = strstr(event, "\"alarm.raised\"") || strstr(event, "\"alarm.worsened\"");
    if (!sounds || !patient || !strstr(event, "\"pressure_high\""))
        return;
    long cuff = strtol(patient + strlen(key), NULL, 10) - 1;
    if (cuff < 0 || cuff >= options->cuffs)
        return;
    long round = listener->passed[cuff];
    while (!traffic_is_breach(cuff, options->first + round))
        round++;
    listener->passed[cuff] = round + 1;
    delay_note(listener->probe, listener->delays, round * options->cuffs + cuff);
}

static void on_message(void *context, const char *topic, const char *payload)
{
    struct probe *probe = context;
    if (strcmp(topic, ECHO_TOPIC) == 0)
        delay_note(probe, &probe->echo_delays, strtol(payload, NULL, 10));
    else
        on_alarm(&probe->on_mqtt, payload);
}

static long screen_ward(const struct options *options, long screen)
{
    return options->wards ? screen % options->wards : -1;
}

static long listeners_of(const struct options *options, long cuff)
{
    long count = 1;
    for (long i = 0; i < options->screens; i++)
        count += !options->wards || screen_ward(options, i) == cuff / WARD_BEDS;
    return count;
}

static void next_publish(struct probe *probe)
{
    const struct options *options = probe->options;
    long message = probe->sent++;
    if (message % ECHO_ONE_IN == 0) {
        char echo[24];
        snprintf(echo, sizeof echo, "%ld", message);
        client_publish(&probe->publisher, ECHO_TOPIC, echo);
        probe->owed++;
    }
    long cuff = message % options->cuffs, number = options->first + message / options->cuffs;
    traffic_add(&probe->text, cuff, number, wall_ms(), false);
    client_publish_reading(&probe->publisher, cuff, &probe->text);
    if (traffic_is_breach(cuff, number))
        probe->owed += listeners_of(options, cuff);
}

static struct listener listener_new(struct probe *probe, struct buffer *delays)
{
    return (struct listener){probe, delays, memory_new(probe->options->cuffs * sizeof(long))};
}

static void screens_open(struct probe *probe)
{
    const struct options *options = probe->options;
    const char *token = getenv("CUFFD_TOKEN");
    probe->epoll = epoll_create1(0);
    for (long i = 0; i < options->screens; i++) {
        struct screen *screen = &probe->screens[i];
        probe->on_screen[i] = listener_new(probe, &probe->screen_delays);
        *screen = (struct screen){.take = on_alarm, .context = &probe->on_screen[i]};
        screen_open(screen, options->http, token ? token : "", screen_ward(options, i));
        while (!screen->drawn)
            screen_read(screen);
        screen->bytes = 0;
        epoll_ctl(probe->epoll, EPOLL_CTL_ADD, screen->socket,
                  &(struct epoll_event){.events = EPOLLIN, .data.ptr = screen});
    }
}

static void screens_read(struct probe *probe)
{
    struct epoll_event ready[SCREENS_MOST];
    int count = epoll_wait(probe->epoll, ready, SCREENS_MOST, 0);
    for (int i = 0; i < count; i++)
        screen_read(ready[i].data.ptr);
}

/* Waits for something to come, but not beyond `until`. Returns whether `input` has closed. */
static bool exchange(struct probe *probe, int64_t until, int input)
{
    struct pollfd polled[] = {client_flush(&probe->publisher),
                              client_flush(&probe->subscriber),
                              {.fd = probe->epoll, .events = POLLIN},
                              {.fd = input, .events = POLLIN}};
    int64_t left = until - steady_ns(), wait = MAX(left, 0);
    ppoll(polled, COUNT_OF(polled), &(struct timespec){wait / SECOND_NS, wait % SECOND_NS}, NULL);
    client_read(&probe->subscriber, polled[1]);
    if (polled[2].revents)
        screens_read(probe);
    client_read(&probe->publisher, polled[0]);
    return polled[3].revents;
}

static void readings_pace(struct probe *probe)
{
    prctl(PR_SET_TIMERSLACK, 1);
    probe->began = steady_ns();
    for (bool ended = false; !ended;) {
        ended = exchange(probe, due_time(probe, probe->sent), STDIN_FILENO);
        while (due_time(probe, probe->sent) <= steady_ns())
            next_publish(probe);
    }
    /* Whole rounds only, so that another run can go on from the next number. */
    while (probe->sent % probe->options->cuffs) {
        exchange(probe, due_time(probe, probe->sent), -1);
        if (due_time(probe, probe->sent) <= steady_ns())
            next_publish(probe);
    }
}

static void stragglers_await(struct probe *probe)
{
    long echoes = (probe->sent + ECHO_ONE_IN - 1) / ECHO_ONE_IN;
    int64_t deadline = steady_ns() + PATIENCE_S * SECOND_NS;
    while (probe->owed || probe->publisher.acknowledged < probe->sent + echoes) {
        if (steady_ns() > deadline)
            errx(EXIT_FAILURE, "%ld alarm events never came", probe->owed);
        exchange(probe, deadline, -1);
    }
}

static void delays_print(const char *name, struct buffer *delays)
{
    printf(",\"%s\":[%s]", name, delays->size ? delays->data : "");
    buffer_free(delays);
}

static void probe_finish(struct probe *probe)
{
    long bytes = 0;
    for (long i = 0; i < probe->options->screens; i++) {
        bytes += probe->screens[i].bytes;
        close(probe->screens[i].socket);
        free(probe->on_screen[i].passed);
    }
    printf("{\"readings\":%ld,\"each\":%ld,\"screenBytes\":%ld", probe->sent,
           probe->sent / probe->options->cuffs, bytes);
    delays_print("mqtt", &probe->mqtt_delays);
    delays_print("screens", &probe->screen_delays);
    delays_print("broker", &probe->echo_delays);
    puts("}");
    client_close(&probe->publisher);
    client_close(&probe->subscriber);
    buffer_free(&probe->text);
    free(probe->on_mqtt.passed);
    free(probe);
}

void probe_run(const struct options *options)
{
    if (!options->cuffs || !options->rate || options->screens > SCREENS_MOST)
        errx(EXIT_FAILURE, "probe needs cuffs and rate, and at most %d screens", SCREENS_MOST);
    struct probe *probe = memory_new(sizeof *probe);
    probe->options = options;
    probe->on_mqtt = listener_new(probe, &probe->mqtt_delays);
    probe->subscriber = (struct client){.take = on_message, .context = probe};
    client_connect(&probe->publisher, options->broker);
    client_connect(&probe->subscriber, options->broker);
    client_subscribe(&probe->subscriber, PREFIX "/alarm", 1);
    client_subscribe(&probe->subscriber, ECHO_TOPIC, 1);
    screens_open(probe);
    puts("ready");
    readings_pace(probe);
    stragglers_await(probe);
    probe_finish(probe);
}
