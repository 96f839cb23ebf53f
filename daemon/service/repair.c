#include "daemon/service/repair.h"

#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/workers.h"
#include "daemon/service/state_folder.h"
#include "daemon/store/repair.h"

/* However quick the repair, the shadow first has this long to tell people of the damage. */
enum { TELLING_TICKS = 5 };

struct self_repair {
    struct service *service;
    struct workers *worker;
    struct job job;
    char database[PATH_MAX], copy[PATH_MAX];
    struct problem problem;
    atomic_bool abandon;
    bool ready;
    int ticks;
};

static void repair_work(void *context, void *tool)
{
    (void)tool;
    struct self_repair *repair = context;
    store_repair_whole(repair->database, repair->copy, &repair->abandon, &repair->problem);
}

static void repair_done(void *context)
{
    struct self_repair *repair = context;
    repair->ready = !repair->problem.kind;
    if (!repair->ready)
        log_error("cannot rebuild the database unaided: %s", repair->problem.detail);
}

struct self_repair *self_repair_start(struct service *service)
{
    struct self_repair *repair = memory_new(sizeof *repair);
    repair->service = service;
    repair->worker = workers_start(service->loop, 1, NULL);
    repair->job = (struct job){.work = repair_work, .done = repair_done, .context = repair};
    state_path(repair->database, service->config->state, "cuffd.db");
    state_path(repair->copy, service->config->state, "repaired.db");
    workers_submit(repair->worker, &repair->job);
    return repair;
}

void self_repair_tick(struct self_repair *repair)
{
    if (repair->ready && ++repair->ticks >= TELLING_TICKS)
        sd_event_exit(repair->service->loop, SERVICE_AGAIN);
}

bool self_repair_finish(struct self_repair *repair)
{
    if (!repair)
        return false;
    repair->abandon = true;
    workers_stop(repair->worker);
    char aside[PATH_MAX];
    bool replaced = repair->ready && state_database_replace(repair->service->config->state,
                                                            repair->copy, aside, &repair->problem);
    if (replaced)
        log_warning("rebuilt the database with nothing lost; the damaged one is %s", aside);
    else if (repair->ready)
        log_error("%s", repair->problem.detail);
    free(repair);
    return replaced;
}
