/* Makes and locks the state folder, and writes the first token there. */
#include "daemon/service/state_folder.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/base/log.h"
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
    assert(strlen(folder) <= FOLDER_MAX);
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
