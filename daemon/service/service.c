/* Starts the parts, ticks them, and stops them, each in its order. */
#include "daemon/service/service.h"

#include <assert.h>
#include <signal.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/base/timer.h"
#include "daemon/mqtt/broker.h"
#include "daemon/outbox/notifications/notifications.h"
#include "daemon/outbox/sinks/sinks.h"
#include "daemon/service/chores.h"
#include "daemon/service/disk_outage.h"
#include "daemon/service/repair.h"
#include "daemon/service/state_folder.h"
#include "daemon/station/analysis.h"
#include "daemon/station/disk_outage.h"
#include "daemon/station/tick.h"

static void damage_follow(struct service *service)
{
    struct station *station = service->station;
    struct repairs *repairs = &service->repairs;
    if (repairs->unrecorded)
        station_outage_record(station, NULL, repairs->since,
                              "the database was damaged, and has been rebuilt with nothing lost");
    repairs->unrecorded = false;
    if (!repairs->tried && *station->storage_fault && store_is_damaged(service->store)) {
        assert(!service->repair);
        *repairs = (struct repairs){.tried = true, .since = station->now};
        service->repair = self_repair_start(service);
    }
    if (service->repair)
        self_repair_tick(service->repair);
}

static void on_tick(void *context)
{
    struct service *service = context;
    timer_within(service->tick, TICK_EVERY);
    station_tick(service->station);
    outage_tick(service->outage);
    damage_follow(service);
    /* From here and not from the loop, so that it proves that the alarms' timers run. */
    sd_notify(false, "WATCHDOG=1");
    analysis_tick(service->analysis);
    broker_tick(service->broker);
    http_tick(service->http);
}

/* Signals are blocked before any thread starts, so that only the loop sees them. */
static bool loop_open(struct service *service, struct problem *problem)
{
    static const int endings[] = {SIGTERM, SIGINT, SIGHUP};
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    bool opened = sd_event_new(&service->loop) >= 0;
    for (size_t i = 0; opened && i < COUNT_OF(endings); i++)
        opened = sd_event_add_signal(service->loop, NULL, endings[i] | SD_EVENT_SIGNAL_PROCMASK,
                                     NULL, NULL) >= 0;
    return opened || problem_set(problem, PROBLEM_UNAVAILABLE, "cannot make an event loop");
}

static bool station_open(struct service *service, struct problem *problem)
{
    const struct config *config = service->config;
    char path[PATH_MAX];
    umask(0077);
    service->folder_lock = state_folder_claim(config->state, problem);
    if (service->folder_lock < 0 || !state_database_resume(config->state, problem))
        return false;
    service->store = store_open(state_path(path, config->state, "cuffd.db"), problem);
    if (!service->store)
        return false;
    service->station = station_new(service->store, &service->clock, &config->station);
    if (store_is_exclusive(service->store))
        TEXT_COPY(service->station->storage_fault, "there was no room on the disk at the start");
    return state_folder_first_token(config->state, service->station, problem);
}

bool service_start(struct service *service, struct problem *problem)
{
    const struct config *config = service->config;
    service->folder_lock = -1;
    remotes_init();
    zone_select(config->timezone);
    if (!loop_open(service, problem) || !station_open(service, problem))
        return false;
    service->http = http_start(service->loop, service->station, &config->http, problem);
    if (!service->http)
        return false;
    service->sinks = sinks_start(service->loop, service->station, &config->sinks, problem);
    /* One that cannot write starts without them, so that its shadow can watch the ward. */
    if (!service->sinks && !*service->station->storage_fault)
        return false;
    service->makeshift = !service->sinks || store_is_exclusive(service->store);
    *problem = (struct problem){0};
    service->broker = broker_start(service->loop, service->station, &config->broker);
    service->analysis = analysis_start(service->loop, service->station);
    service->notifications =
        notifications_start(service->loop, service->station, config->destinations);
    service->outage = outage_start(service);
    service->chores = chores_start(service->loop, service->station);
    service->tick = timer_new(service->loop, on_tick, service);
    timer_within(service->tick, 0);
    log_info("version " CUFFD_VERSION " is listening on %s:%d", config->http.listen.host,
             service->http->port);
    return true;
}

bool service_run(struct service *service)
{
    sd_notify(false, "READY=1");
    bool again = sd_event_loop(service->loop) == SERVICE_AGAIN;
    if (!again)
        sd_notify(false, "STOPPING=1");
    return again;
}

void service_stop(struct service *service)
{
    timer_free(service->tick);
    chores_stop(service->chores);
    outage_stop(service->outage);
    notifications_close(service->notifications);
    sinks_stop(service->sinks);
    analysis_stop(service->analysis);
    http_stop(service->http);
    broker_stop(service->broker);
    http_free(service->http);
    notifications_free(service->notifications);
    remotes_cleanup();
    station_free(service->station);
    store_close(service->store);
    service->repairs.unrecorded |= self_repair_finish(service->repair);
    if (service->folder_lock >= 0)
        close(service->folder_lock);
    sd_event_unref(service->loop);
}
