/* `cuffd demo`: a private broker, the station and a simulated ward, all gone when it ends. */
#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/file.h"
#include "daemon/base/text.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/demo/programs.h"
#include "daemon/cli/demo/ward.h"
#include "daemon/cli/flags.h"
#include "daemon/service/service.h"
#include "daemon/service/state_folder.h"
#include "daemon/station/accounts.h"
#include "proto/topic.h"

enum { USUAL_HTTP_PORT = 8080, SUBSCRIBE_TURNS = 600, TURN_US = 100000 };

struct demo {
    int64_t beds;
    const char *listen;
    char folder[PATH_MAX];
    struct private_broker broker;
    struct config config;
    struct service service;
    struct demo_nodes nodes;
};

static bool demo_configure(struct demo *demo, struct problem *problem)
{
    char url[64], listen[32];
    snprintf(url, sizeof url, "mqtt://127.0.0.1:%d", demo->broker.port);
    snprintf(listen, sizeof listen, "127.0.0.1:%d", free_port(USUAL_HTTP_PORT));
    struct settings *file = demo->config.file;
    settings_override(file, "station", "state", demo->folder, "demo");
    settings_override(file, "broker", "url", url, "demo");
    settings_override(file, "http", "listen", demo->listen ? demo->listen : listen, "--listen");
    return config_read(&demo->config, problem);
}

static bool welcome_print(const struct demo *demo, struct problem *problem)
{
    char path[PATH_MAX];
    struct buffer token = {0};
    if (file_read(state_path(path, demo->folder, "admin.token"), SECRET_SIZE, &token, problem)) {
        const char *host = demo->config.http.listen.host;
        printf(strchr(host, ':') ? "\n%s\n\n    http://[%s]:%d/#token=%s\n"
                                 : "\n%s\n\n    http://%s:%d/#token=%s\n",
               "A simulated ward is running. This link signs you in:", host,
               demo->service.http->port, token.data);
        printf("Put a reading on the board with:\n\n"
               "    mosquitto_pub -p %d -t " TOPIC_PREFIX
               "/cuff/demo-1/reading -m '{\"sys\":204,\"dia\":112}'\n\n"
               "Ctrl-C ends the demo and deletes its data.\n",
               demo->broker.port);
        fflush(stdout);
    }
    buffer_free(&token);
    return !problem->kind;
}

/* What a cuff published before the station had subscribed would reach no one. */
static bool subscription_await(const struct service *service, struct problem *problem)
{
    for (int turn = 0; turn < SUBSCRIBE_TURNS && *service->station->broker_fault; turn++)
        sd_event_run(service->loop, TURN_US);
    return !*service->station->broker_fault ||
           problem_set(problem, PROBLEM_UNAVAILABLE, "no link to the demo's broker: %s",
                       service->station->broker_fault);
}

static void ward_run(struct demo *demo, struct problem *problem)
{
    if (!demo_ward_admit(demo->service.station, (int)demo->beds, problem))
        return;
    if (subscription_await(&demo->service, problem) &&
        demo_nodes_start(&demo->nodes, (int)demo->beds, demo->broker.port, problem) &&
        welcome_print(demo, problem))
        service_run(&demo->service);
    demo_nodes_stop(&demo->nodes);
}

static int entry_remove(const char *path, const struct stat *status, int kind, struct FTW *where)
{
    (void)status, (void)kind, (void)where;
    return remove(path);
}

static void demo_run(struct demo *demo, struct problem *problem)
{
    const char *scratch = getenv("TMPDIR");
    state_path(demo->folder, scratch && *scratch ? scratch : "/tmp", "cuffd-demo-XXXXXX");
    if (!mkdtemp(demo->folder)) {
        problem_set(problem, PROBLEM_UNAVAILABLE, "cannot make a folder for the demo: %s",
                    strerror(errno));
        return;
    }
    demo->config.file = settings_new();
    if (private_broker_start(&demo->broker, demo->folder, problem) &&
        demo_configure(demo, problem)) {
        demo->service.config = &demo->config;
        if (service_start(&demo->service, problem))
            ward_run(demo, problem);
        service_stop(&demo->service);
    }
    private_broker_stop(&demo->broker);
    settings_free(demo->config.file);
    nftw(demo->folder, entry_remove, 4, FTW_DEPTH | FTW_PHYS);
}

int demo_main(int argc, char **argv)
{
    struct demo demo = {0};
    struct problem problem = {0};
    const char *beds = "12";
    const struct command_option flags[] = {
        {"beds", "N", .value = &beds}, {"listen", "HOST:PORT", .value = &demo.listen}, {0}};
    flags_parse(argc, argv, flags, NULL, 0, &problem);
    if (!text_to_integer(beds, &demo.beds) || demo.beds < 1 || demo.beds > DEMO_BEDS_MOST)
        problem_set(&problem, PROBLEM_MALFORMED, "--beds must be from 1 to %d", DEMO_BEDS_MOST);
    if (!problem.kind)
        demo_run(&demo, &problem);
    return command_exit(&problem);
}
