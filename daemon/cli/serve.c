/* `cuffd serve` and `cuffd check-config`. */
#include <stdio.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/flags.h"
#include "daemon/service/service.h"

/* Loads the file that --config names, and lets the other flags override it. */
static bool settings_from_flags(struct settings *file, int argc, char **argv,
                                struct problem *problem)
{
    const char *path = NULL;
    struct {
        const char *flag, *section, *key, *value;
    } keys[] = {{"--state", "station", "state", NULL},
                {"--broker", "broker", "url", NULL},
                {"--listen", "http", "listen", NULL},
                {"--timezone", "station", "timezone", NULL}};
    const struct command_option flags[] = {
        {"state", "DIR", .value = &keys[0].value},
        {"broker", "URL", .value = &keys[1].value},
        {"listen", "HOST:PORT", .value = &keys[2].value},
        {"timezone", "ZONE", .value = &keys[3].value},
        {"config", "FILE", .value = &path},
        {0},
    };
    if (!flags_parse(argc, argv, flags, NULL, 0, problem))
        return false;
    if (path)
        settings_load(file, path);
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (keys[i].value)
            settings_override(file, keys[i].section, keys[i].key, keys[i].value, keys[i].flag);
    return true;
}

static bool config_load(struct config *config, int argc, char **argv, struct problem *problem)
{
    *config = (struct config){.file = settings_new()};
    return settings_from_flags(config->file, argc, argv, problem) && config_read(config, problem);
}

int serve_main(int argc, char **argv)
{
    struct config config;
    struct problem problem = {0};
    struct repairs repairs = {0};
    for (bool again = config_load(&config, argc, argv, &problem); again;) {
        struct service service = {.config = &config, .repairs = repairs};
        again = service_start(&service, &problem) && service_run(&service);
        service_stop(&service);
        repairs = service.repairs;
    }
    if (!problem.kind)
        log_info("stopped");
    settings_free(config.file);
    return command_exit(&problem);
}

int check_config_main(int argc, char **argv)
{
    struct config config = {0};
    struct problem problem = {0};
    if (argc == 1)
        problem_set(&problem, PROBLEM_MALFORMED, "name the settings to check, with --config FILE");
    else if (config_load(&config, argc, argv, &problem))
        puts("The settings are good.");
    settings_free(config.file);
    return command_exit(&problem);
}
