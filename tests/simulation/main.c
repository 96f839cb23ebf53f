/* ward-simulation FIRST [LAST]: runs those seeds, and tells the shortest story of any that fails.
 */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "tests/simulation/world.h"

enum { FAILURES_MOST = 3 };

static bool script_fails(const struct script *script, void *world)
{
    return !world_run(world, script);
}

static void failure_tell(struct world *world, struct script *script)
{
    struct buffer story = {0};
    script_shrink(script, script_fails, world);
    world->story = &story;
    world_run(world, script);
    world->story = NULL;
    printf("Seed %lu fails. In %zu events:\n%s%s\n\n", script->seed, script->count, story.data,
           world->broken);
    buffer_free(&story);
}

static int seeds_run(struct world *world, int64_t first, int64_t last)
{
    int passed = 0, failed = 0;
    for (int64_t seed = first; seed <= last && failed < FAILURES_MOST; seed++) {
        struct script script;
        script_generate(&script, (uint64_t)seed);
        if (world_run(world, &script)) {
            passed++;
        } else {
            failed++;
            failure_tell(world, &script);
        }
    }
    printf("%ld events kept the three promises\nsimulation: %d passed, %d failed\n",
           (long)passed * SCRIPT_EVENTS, passed, failed);
    return failed != 0;
}

int main(int count, char **arguments)
{
    int64_t first, last;
    if (count < 2 || count > 3 || !text_to_integer(arguments[1], &first) ||
        !text_to_integer(arguments[count - 1], &last) || last < first) {
        fprintf(stderr, "Usage: ward-simulation FIRST_SEED [LAST_SEED]\n");
        return 2;
    }
    /* The database is a real file; in memory if possible, where a sync costs nothing. */
    char folder[64], database[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/ward-simulation-XXXXXX",
             access("/dev/shm", W_OK) ? "/tmp" : "/dev/shm");
    FILE *nowhere = fopen("/dev/null", "w");
    if (!nowhere || !mkdtemp(folder)) {
        perror(folder);
        return 2;
    }
    /* The station logs each fault that it is put through. Sanitizers still reach the descriptor. */
    stderr = nowhere;
    snprintf(database, sizeof database, "%s/cuffd.db", folder);

    struct station_settings settings = {0};
    struct settings *defaults = settings_new();
    station_settings_read(defaults, &settings);
    settings_free(defaults);
    struct world *world = memory_new(sizeof *world);
    world->database = database;
    world->settings = &settings;
    int status = seeds_run(world, first, last);
    buffer_free(&world->empty_database);
    free(world);
    rmdir(folder);
    return status;
}
