#include <err.h>
#include <mosquitto.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "daemon/base/memory.h"
#include "tests/bench/load/load.h"

static int64_t nanoseconds_of(clockid_t clock)
{
    struct timespec time;
    clock_gettime(clock, &time);
    return time.tv_sec * SECOND_NS + time.tv_nsec;
}

int64_t steady_ns(void)
{
    return nanoseconds_of(CLOCK_MONOTONIC);
}

int64_t wall_ms(void)
{
    return nanoseconds_of(CLOCK_REALTIME) / 1000000;
}

static void option_take(struct options *options, char *argument)
{
    const struct {
        const char *name;
        long *value;
    } known[] = {
        {"broker", &options->broker}, {"cuffs", &options->cuffs},
        {"cuff", &options->cuff},     {"first", &options->first},
        {"count", &options->count},   {"array", &options->array},
        {"window", &options->window}, {"receipts", &options->receipts},
        {"ahead", &options->ahead},   {"rate", &options->rate},
        {"http", &options->http},     {"screens", &options->screens},
        {"wards", &options->wards},
    };
    const char *name = strsep(&argument, "=");
    for (size_t i = 0; argument && i < COUNT_OF(known); i++) {
        if (strcmp(name, known[i].name) != 0)
            continue;
        char *end;
        *known[i].value = strtol(argument, &end, 10);
        if (*end || *known[i].value < 0)
            errx(EXIT_FAILURE, "%s must be a whole number, not %s", name, argument);
        return;
    }
    errx(EXIT_FAILURE, "%s is not an option; see tests/bench/load/load.h", name);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*run)(const struct options *options);
    } commands[] = {{"flood", flood_run}, {"idle", idle_run}, {"probe", probe_run}};

    struct options options = {0};
    for (int i = 2; i < argc; i++)
        option_take(&options, argv[i]);
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (size_t i = 0; argc > 1 && i < COUNT_OF(commands); i++) {
        if (strcmp(argv[1], commands[i].name) != 0)
            continue;
        mosquitto_lib_init();
        commands[i].run(&options);
        mosquitto_lib_cleanup();
        return EXIT_SUCCESS;
    }
    errx(EXIT_FAILURE, "usage: load flood|idle|probe NAME=NUMBER...");
}
