/* `cuffd device`: cuffs' logins at the station's own broker. */
#include <sodium.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/base/file.h"
#include "daemon/base/text.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/flags.h"
#include "daemon/formats/broker_access.h"
#include "daemon/mqtt/logins.h"
#include "daemon/service/config.h"
#include "daemon/service/state_folder.h"
#include "daemon/station/accounts.h"

/* It runs before each start of the broker, so it leaves a folder that is set up alone. The plugin's
 * file is written last, and marks that. */
static void broker_set_up(const char *folder, const char *prefix, struct problem *problem)
{
    char path[PATH_MAX], station[SECRET_SIZE], enrolment[SECRET_SIZE];
    if (access(state_path(path, folder, "access.json"), F_OK) == 0)
        return;
    secret_make(station);
    secret_make(enrolment);
    struct json access = {0};
    broker_access_initial(&access, prefix, station, enrolment);
    if (file_write_private(state_path(path, folder, "station.password"), station, problem) &&
        file_write_private(state_path(path, folder, "enrolment.password"), enrolment, problem))
        file_write_private(state_path(path, folder, "access.json"), access.text.data, problem);
    buffer_free(&access.text);
}

static void login_add(const struct broker_settings *broker, const char *device,
                      struct problem *problem)
{
    char password[SECRET_SIZE], mark[32];
    secret_make(password);
    snprintf(mark, sizeof mark, "enrolment %08x", randombytes_random());
    struct json commands = {0};
    broker_access_add(&commands, broker->prefix, device, password, mark);
    struct control_outcome outcome = control_send(broker, commands.text.data);
    if (!outcome.answer)
        *problem = outcome.problem;
    else if (broker_access_added(outcome.answer, mark, problem))
        puts(password);
    cJSON_Delete(outcome.answer);
    buffer_free(&commands.text);
}

static void login_remove(const struct broker_settings *broker, const char *device,
                         struct problem *problem)
{
    struct json commands = {0};
    broker_access_remove(&commands, device);
    struct control_outcome outcome = control_send(broker, commands.text.data);
    if (!outcome.answer)
        *problem = outcome.problem;
    else if (!broker_access_succeeded(outcome.answer, problem) && outcome.repeated &&
             strstr(problem->detail, "not found"))
        *problem = (struct problem){0};
    cJSON_Delete(outcome.answer);
    buffer_free(&commands.text);
}

static void login_change(const struct broker_settings *broker, bool add, const char *device,
                         struct problem *problem)
{
    if (!device_name_valid(device, strlen(device)))
        problem_set(problem, PROBLEM_MALFORMED, "a cuff's name must be " DEVICE_NAME_RULE);
    else if (!broker->enrolment.password)
        problem_set(problem, PROBLEM_INVALID, "[broker] enrolment_password is not set");
    else if (add)
        login_add(broker, device, problem);
    else
        login_remove(broker, device, problem);
}

int device_main(int argc, char **argv)
{
    const char *words[] = {"", NULL}, *path = CONFIG_INSTALLED, *prefix = NULL;
    const struct command_option flags[] = {
        {"config", "FILE", .value = &path}, {"prefix", "PREFIX", .value = &prefix}, {0}};
    struct problem problem = {0};
    if (!flags_parse(argc, argv, flags, words, 2, &problem))
        return command_exit(&problem);
    bool add = text_equal(words[0], "add");
    if (prefix && !topic_prefix_valid(prefix)) {
        problem_set(&problem, PROBLEM_MALFORMED, "--prefix must be " TOPIC_PREFIX_RULE);
    } else if (words[1] && text_equal(words[0], "setup")) {
        broker_set_up(words[1], prefix ? prefix : TOPIC_PREFIX, &problem);
    } else if (prefix) {
        problem_set(&problem, PROBLEM_MALFORMED,
                    "--prefix is only for setup; add and remove take it from the settings");
    } else if (words[1] && (add || text_equal(words[0], "remove"))) {
        struct config config = {.file = settings_new()};
        settings_load(config.file, path);
        if (config_read(&config, &problem))
            login_change(&config.broker, add, words[1], &problem);
        settings_free(config.file);
    } else {
        problem_set(&problem, PROBLEM_MALFORMED, "device takes add NAME, remove NAME or setup DIR");
    }
    return command_exit(&problem);
}
