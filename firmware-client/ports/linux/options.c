#include "firmware-client/ports/linux/options.h"

#include "firmware-client/ports/linux/host.h"
#include "proto/text/number.h"

#include <stdio.h>
#include <stdlib.h>

enum { HELP_COLUMN = 26 };

static void help_print(const char *usage, const struct command_option *options)
{
    printf("%s\n\n", usage);
    for (; options->name; options++) {
        int width = printf("  --%s %s", options->name, options->argument ? options->argument : "");
        printf("%*s%s\n", width < HELP_COLUMN ? HELP_COLUMN - width : 1, "", options->help);
    }
}

int options_parse(int argc, char **argv, const char *usage, const struct command_option *options)
{
    struct command_line line = {.argc = argc, .argv = argv};
    enum options_result result = options_read(&line, options);
    if (result == OPTIONS_READ)
        return line.operand_count;
    if (result == OPTIONS_HELP) {
        help_print(usage, options);
        exit(EXIT_SUCCESS);
    }
    host_complain("%s %s; see cuff-node %s --help", line.culprit,
                  result == OPTIONS_NO_VALUE ? "needs a value" : "is not an option", argv[0]);
    exit(EXIT_USAGE);
}

bool option_number(const char *name, const char *text, double least, double most, double *number)
{
    if (!text || (number_parse(span_of(text), number) && *number >= least && *number <= most))
        return true;
    return host_complain("--%s must be a number from %.10g to %.10g, not \"%s\"", name, least, most,
                         text);
}
