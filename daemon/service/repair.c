/* Replaces the database in steps that survive a crash, and rebuilds a damaged one unaided. */
#include "daemon/service/repair.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/workers.h"
#include "daemon/service/state_folder.h"
#include "daemon/store/repair.h"

/* However quick the repair, the shadow first has this long to tell people of the damage. */
enum { TELLING_TICKS = 5 };

/* From the moment that there is a file of this name, it is the database. So a replacement that is
 * cut short is finished at the next start, which never begins an empty one instead. */
static const char ready_name[] = "ready.db";

struct self_repair {
    struct service *service;
    struct workers *worker;
    struct job job;
    char database[PATH_MAX], copy[PATH_MAX];
    struct problem problem;
    atomic_bool abandon;
    bool ready;
    int ticks; /* since it began */
};

void dated_database_path(char name[PATH_MAX], const char *folder, const char *prefix)
{
    struct civil now = civil_from_instant(clock_now(&(struct clock){0}).wall);
    snprintf(name, PATH_MAX, "%s/%s-%04d%02d%02dT%02d%02d%02dZ.db", folder, prefix, now.year,
             now.month, now.day, now.hour, now.minute, now.second);
}

/* The old database may be damaged, so it is moved aside whole, with its log, and not opened. */
static bool database_set_aside(const char *database, const char *aside)
{
    static const char *const endings[] = {"-shm", "-wal", ""};
    for (size_t i = 0; i < COUNT_OF(endings); i++) {
        char from[PATH_MAX + 8], to[PATH_MAX + 8];
        snprintf(from, sizeof from, "%s%s", database, endings[i]);
        snprintf(to, sizeof to, "%s%s", aside, endings[i]);
        if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE) != 0 && errno != ENOENT)
            return false;
    }
    return true;
}

static bool replacement_fail(struct problem *problem)
{
    return problem_set(problem, PROBLEM_UNAVAILABLE, "cannot replace the database: %s",
                       strerror(errno));
}

static bool replacement_finish(const char *state, char aside[PATH_MAX], struct problem *problem)
{
    char database[PATH_MAX], ready[PATH_MAX];
    state_path(database, state, "cuffd.db");
    dated_database_path(aside, state, "replaced");
    return (database_set_aside(database, aside) &&
            file_settle(state_path(ready, state, ready_name), database)) ||
           replacement_fail(problem);
}

bool state_database_replace(const char *state, const char *copy, char aside[PATH_MAX],
                            struct problem *problem)
{
    char ready[PATH_MAX];
    struct stat folder;
    /* Root may do this for the user who runs the station. */
    if (stat(state, &folder) != 0 || chown(copy, folder.st_uid, (gid_t)-1) != 0 ||
        !file_settle(copy, state_path(ready, state, ready_name)))
        return replacement_fail(problem);
    return replacement_finish(state, aside, problem);
}

bool state_database_resume(const char *state, struct problem *problem)
{
    char ready[PATH_MAX], aside[PATH_MAX];
    if (access(state_path(ready, state, ready_name), F_OK) != 0)
        return true;
    if (!replacement_finish(state, aside, problem))
        return false;
    log_warning("finished replacing the database, which had been cut short");
    return true;
}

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
    if (repair->ticks++ >= TELLING_TICKS && repair->ready)
        sd_event_exit(repair->service->loop, SERVICE_AGAIN);
}

bool self_repair_finish(struct self_repair *repair)
{
    if (!repair)
        return false;
    assert(repair->service->folder_lock >= 0); /* so no other cuffd has the database open */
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
