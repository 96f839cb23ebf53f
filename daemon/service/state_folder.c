#include "daemon/service/state_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/station/accounts.h"

enum { FOLDER_MAX = 400 }; /* SQLite takes no path much longer */

const char *state_path(char path[PATH_MAX], const char *folder, const char *name)
{
    snprintf(path, PATH_MAX, "%s/%s", folder, name);
    return path;
}

static bool folder_make(const char *folder)
{
    char parent[FOLDER_MAX + 1];
    for (const char *slash = folder; (slash = strchr(slash + 1, '/'));) {
        text_copy(parent, (size_t)(slash - folder) + 1, folder);
        mkdir(parent, 0700);
    }
    return mkdir(folder, 0700) == 0 || errno == EEXIST;
}

int state_folder_claim(const char *folder, struct problem *problem)
{
    int lock = -1;
    errno = ENAMETOOLONG;
    if (strlen(folder) <= FOLDER_MAX && folder_make(folder))
        lock = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (lock >= 0 && access(folder, W_OK) == 0 && flock(lock, LOCK_EX | LOCK_NB) == 0)
        return lock;
    problem_set(problem, PROBLEM_UNAVAILABLE, "cannot use the state folder %.250s: %s", folder,
                errno == EWOULDBLOCK ? "another cuffd is already using it" : strerror(errno));
    if (lock >= 0)
        close(lock);
    return -1;
}

bool state_folder_first_token(const char *folder, struct station *station, struct problem *problem)
{
    if (store_fact(station->store, "first_token_made") || store_is_damaged(station->store))
        return true;
    char path[PATH_MAX], secret[SECRET_SIZE], line[SECRET_SIZE + 1];
    station_begin(station);
    store_fact_set(station->store, "first_token_made", true);
    station_credential_issue(station, CREDENTIAL_TOKEN,
                             &(struct actor){.name = "admin", .role = ROLE_ADMIN}, secret);
    snprintf(line, sizeof line, "%s\n", secret);
    /* The file comes first: a crash between the two then only means a new token next time. */
    if (!file_write_private(state_path(path, folder, "admin.token"), line, problem)) {
        station_rollback(station);
        return false;
    }
    if (!station_commit(station))
        return problem_set(problem, PROBLEM_UNAVAILABLE, "cannot store the first token");
    log_info("wrote an administrator's token to %s", path);
    return true;
}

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

/* From the moment that there is a file of this name, it is the database. So a replacement that is
 * cut short is finished at the next start, which never begins an empty one instead. */
static const char ready_name[] = "ready.db";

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
