/* cuff-node: the cuff's side of the protocol, on Linux. */
#include "firmware-client/ports/linux/commands.h"
#include "firmware-client/ports/linux/host.h"
#include "firmware-client/ports/linux/options.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct command {
    const char *name;
    int (*run)(int argc, char **argv); /* argv[0] is the command's name */
    const char *summary;
} commands[] = {
    {"simulate", simulate_main, "Run the firmware on simulated boards and arms"},
    {"gateway", gateway_main, "Bridge nodes on serial ports to the broker"},
    {"replay", replay_main, "Send a table of readings or a recording as a cuff would"},
};
enum { COMMAND_COUNT = sizeof commands / sizeof commands[0] };

static void usage_print(FILE *stream)
{
    fputs("Usage: cuff-node COMMAND [OPTIONS]\n\n", stream);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(stream, "  %-10s %s\n", commands[i].name, commands[i].summary);
    fputs("\ncuff-node COMMAND --help lists a command's options.\n", stream);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        usage_print(stderr);
        return EXIT_USAGE;
    }
    const char *name = argv[1];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        usage_print(stdout);
        return EXIT_SUCCESS;
    }
    if (strcmp(name, "--version") == 0) {
        puts("cuff-node " CUFFD_VERSION);
        return EXIT_SUCCESS;
    }
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        if (strcmp(name, commands[i].name) == 0)
            return commands[i].run(argc - 1, argv + 1);
    host_complain("there is no command \"%s\"; cuff-node --help lists them", name);
    return EXIT_USAGE;
}
