/* `cuffd backup`, `cuffd restore` and `cuffd repair`. */
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/base/workers.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/flags.h"
#include "daemon/service/repair.h"
#include "daemon/service/state_folder.h"
#include "daemon/store/backup.h"
#include "daemon/store/repair.h"

static bool arguments_read(int argc, char **argv, const char **file, const char **state,
                           struct problem *problem)
{
    *file = NULL;
    *state = STATE_FOLDER_DEFAULT;
    umask(0077);
    const struct command_option flags[] = {{"state", "DIR", .value = state}, {0}};
    return flags_parse(argc, argv, flags, file, 1, problem) &&
           (*file || problem_set(problem, PROBLEM_MALFORMED, "%s needs a file's name", argv[0]));
}

int backup_main(int argc, char **argv)
{
    const char *file, *state;
    struct problem problem = {0};
    if (!arguments_read(argc, argv, &file, &state, &problem))
        return command_exit(&problem);
    thread_give_way();
    char database[PATH_MAX], dated[PATH_MAX];
    struct stat status;
    if (stat(file, &status) == 0 && S_ISDIR(status.st_mode)) {
        dated_database_path(dated, file, "cuffd");
        file = dated;
    }
    if (access(file, F_OK) == 0)
        problem_set(&problem, PROBLEM_CONFLICT, "%.300s is there already", file);
    else if (store_backup(state_path(database, state, "cuffd.db"), file, &problem))
        printf("Wrote and checked %s\n", file);
    return command_exit(&problem);
}

static bool database_replace(const char *state, const char *copy, struct problem *problem)
{
    char aside[PATH_MAX];
    if (!state_database_replace(state, copy, aside, problem))
        return false;
    if (access(aside, F_OK) == 0)
        printf("The database that it replaced is %s\n", aside);
    return true;
}

static void database_restore(const char *file, const char *state, struct problem *problem)
{
    char copy[PATH_MAX];
    if (store_backup(file, state_path(copy, state, "restored.db"), problem) &&
        database_replace(state, copy, problem))
        printf("Restored %s\n", file);
}

int restore_main(int argc, char **argv)
{
    const char *file, *state;
    struct problem problem = {0};
    int lock = -1;
    if (arguments_read(argc, argv, &file, &state, &problem))
        lock = state_folder_claim(state, &problem);
    if (lock >= 0) {
        database_restore(file, state, &problem);
        close(lock);
    }
    return command_exit(&problem);
}

static void loss_print(const char *table, int64_t first, int64_t last)
{
    if (last)
        printf("Lost from %s: ids %ld to %ld\n", table, first, last);
    else
        printf("Lost from %s: any ids from %ld on\n", table, first);
}

int repair_main(int argc, char **argv)
{
    const char *state = STATE_FOLDER_DEFAULT;
    const struct command_option flags[] = {{"state", "DIR", .value = &state}, {0}};
    struct problem problem = {0};
    umask(0077);
    int lock = flags_parse(argc, argv, flags, NULL, 0, &problem)
                   ? state_folder_claim(state, &problem)
                   : -1;
    if (lock < 0)
        return command_exit(&problem);
    char database[PATH_MAX], copy[PATH_MAX];
    state_path(database, state, "cuffd.db");
    if (store_repair(database, state_path(copy, state, "repaired.db"), loss_print, &problem) &&
        database_replace(state, copy, &problem))
        printf("Repaired %s\n", database);
    close(lock);
    return command_exit(&problem);
}
