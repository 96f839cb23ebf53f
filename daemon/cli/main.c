/* `cuffd`: finds the subcommand, and runs it. */
#include <sodium.h>
#include <stdio.h>
#include <stdlib.h>

#include "daemon/base/log.h"
#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/cli/commands.h"
#include "daemon/cli/flags.h"

struct command {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *arguments;
    const char *purpose;
};

static const struct command commands[] = {
    {"serve", serve_main, CONFIG_FLAGS, "Run the station"},
    {"demo", demo_main, "[--beds N] [--listen HOST:PORT]", "Run a simulated ward"},
    {"analyse", analyse_main, ANALYSE_USAGE, "Measure a recording of a cuff, an ECG or a PPG"},
    {"user", accounts_main, USER_ARGUMENTS, "Manage the people who sign in"},
    {"token", accounts_main, TOKEN_ARGUMENTS, "Manage programs' tokens"},
    {"device", device_main, DEVICE_ARGUMENTS, "Give a cuff its login at the broker, or end it"},
    {"backup", backup_main, "FILE|FOLDER [--state DIR]", "Copy the database, also while running"},
    {"restore", restore_main, "FILE [--state DIR]", "Put a backup in place, while stopped"},
    {"repair", repair_main, "[--state DIR]", "Rebuild a damaged database, while stopped"},
    {"import", import_main, IMPORT_USAGE, "Add a CSV log to a patient's readings"},
    {"export", export_main, EXPORT_USAGE, "Write a patient's readings as CSV"},
    {"check-config", check_config_main, CONFIG_FLAGS, "Check the settings, and start nothing"},
};

static void usage_print(FILE *to)
{
    fputs(
        "Usage: cuffd COMMAND [ARGUMENTS]\n"
        "A base station for blood pressure on hospital wards. Not a certified medical device.\n\n",
        to);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(to, "  %-14s%s\n", commands[i].name, commands[i].purpose);
    fputs("\nSee also cuffd COMMAND --help, and cuffd --version.\n", to);
}

static bool asks_for_help(const char *argument)
{
    return text_equal(argument, "--help") || text_equal(argument, "-h");
}

static int command_run(const struct command *command, int argc, char **argv)
{
    if (asks_for_help(argv[argc - 1])) {
        printf("Usage: cuffd %s %s\n%s.\n", command->name, command->arguments, command->purpose);
        return EXIT_SUCCESS;
    }
    if (sodium_init() >= 0)
        return command->run(argc, argv);
    log_error("cannot start libsodium");
    return EXIT_FAILURE;
}

int main(int argc, char **argv)
{
    if (argc < 2 || asks_for_help(argv[1])) {
        usage_print(argc < 2 ? stderr : stdout);
        return argc < 2 ? EXIT_USAGE : EXIT_SUCCESS;
    }
    if (text_equal(argv[1], "--version")) {
        puts("cuffd " CUFFD_VERSION);
        return EXIT_SUCCESS;
    }
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (text_equal(argv[1], commands[i].name))
            return command_run(&commands[i], argc - 1, argv + 1);
    log_error("there is no command %s; see cuffd --help", argv[1]);
    return EXIT_USAGE;
}
