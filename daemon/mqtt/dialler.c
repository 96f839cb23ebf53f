/* Connects a client on a thread of its own, which a signal can interrupt. */
#include "daemon/mqtt/dialler.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/workers.h"

enum { KEEPALIVE_S = 10, ADDRESS_MOST_S = 3, HURRY_NS = 1000000 };

#define INTERRUPTION SIGRTMIN

struct dialler {
    const struct address *address;
    dial_done *done;
    void *context;
    struct workers *thread;
    struct job job;
    struct mosquitto *client;
    char fault[200];

    pthread_mutex_t lock; /* guards the rest */
    bool stopping, timed;
    timer_t interrupter;
};

const char *client_status_text(int status)
{
    if (status == MOSQ_ERR_EAI)
        return "its name is unknown";
    if (status == MOSQ_ERR_ERRNO)
        return strerror(errno == EINTR ? ETIMEDOUT : errno);
    return mosquitto_strerror(status);
}

int client_tls_set(struct mosquitto *client, const struct broker_settings *settings)
{
    if (settings->ca_file)
        return mosquitto_tls_set(client, settings->ca_file, NULL, NULL, NULL, NULL);
    return settings->tls ? mosquitto_int_option(client, MOSQ_OPT_TLS_USE_OS_CERTS, 1)
                         : MOSQ_ERR_SUCCESS;
}

static void on_interruption(int number)
{
    (void)number;
}

/* With the lock held. */
static void interrupter_pace(struct dialler *dialler)
{
    struct timespec period = dialler->stopping ? (struct timespec){.tv_nsec = HURRY_NS}
                                               : (struct timespec){.tv_sec = ADDRESS_MOST_S};
    if (dialler->timed)
        timer_settime(dialler->interrupter, 0, &(struct itimerspec){period, period}, NULL);
}

static void interrupter_start(struct dialler *dialler)
{
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = INTERRUPTION};
    event._sigev_un._tid = gettid(); /* glibc 2.36 has no public name for it */
    pthread_mutex_lock(&dialler->lock);
    dialler->timed = timer_create(CLOCK_MONOTONIC, &event, &dialler->interrupter) == 0;
    interrupter_pace(dialler);
    pthread_mutex_unlock(&dialler->lock);
}

static void interrupter_stop(struct dialler *dialler)
{
    pthread_mutex_lock(&dialler->lock);
    if (dialler->timed)
        timer_delete(dialler->interrupter);
    dialler->timed = false;
    pthread_mutex_unlock(&dialler->lock);
}

static void dial_work(void *context, void *tool)
{
    (void)tool;
    struct dialler *dialler = context;
    const struct address *address = dialler->address;
    interrupter_start(dialler);
    int status = mosquitto_connect(dialler->client, address->host, address->port, KEEPALIVE_S);
    TEXT_COPY(dialler->fault, status ? client_status_text(status) : "");
    interrupter_stop(dialler);
}

static void dial_finish(void *context)
{
    struct dialler *dialler = context;
    dialler->done(dialler->context, *dialler->fault ? dialler->fault : NULL);
}

struct dialler *dialler_start(sd_event *loop, const struct address *address, dial_done *done,
                              void *context)
{
    sigaction(INTERRUPTION, &(struct sigaction){.sa_handler = on_interruption}, NULL);
    struct dialler *dialler = memory_new(sizeof *dialler);
    *dialler = (struct dialler){
        .address = address,
        .done = done,
        .context = context,
        .thread = workers_start(loop, 1, NULL),
        .job = {.work = dial_work, .done = dial_finish, .context = dialler},
    };
    pthread_mutex_init(&dialler->lock, NULL);
    return dialler;
}

void dialler_dial(struct dialler *dialler, struct mosquitto *client)
{
    dialler->client = client;
    workers_submit(dialler->thread, &dialler->job);
}

void dialler_stop(struct dialler *dialler)
{
    pthread_mutex_lock(&dialler->lock);
    dialler->stopping = true;
    interrupter_pace(dialler);
    pthread_mutex_unlock(&dialler->lock);
    workers_stop(dialler->thread);
    pthread_mutex_destroy(&dialler->lock);
    free(dialler);
}
