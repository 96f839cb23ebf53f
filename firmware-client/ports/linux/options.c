#include "firmware-client/ports/linux/options.h"

#include "firmware-client/ports/linux/host.h"
#include "proto/text/number.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

enum { OPTIONS_MAX = 64, FIRST_CODE = 256, HELP_COLUMN = 26 };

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
    struct option known[OPTIONS_MAX + 2] = {{"help", no_argument, NULL, 'h'}};
    for (int i = 0; i < OPTIONS_MAX && options[i].name; i++)
        known[i + 1] = (struct option){
            .name = options[i].name, .has_arg = options[i].argument != NULL, .val = FIRST_CODE + i};

    for (int code; (code = getopt_long(argc, argv, ":h", known, NULL)) != -1;) {
        if (code == 'h') {
            help_print(usage, options);
            exit(EXIT_SUCCESS);
        }
        if (code < FIRST_CODE) {
            host_complain("%s %s; see cuff-node %s --help", argv[optind - 1],
                          code == ':' ? "needs a value" : "is not an option", argv[0]);
            exit(EXIT_USAGE);
        }
        *options[code - FIRST_CODE].value = optarg ? optarg : "";
    }
    return optind;
}

bool option_number(const char *name, const char *text, double least, double most, double *number)
{
    if (!text || (number_parse(span_of(text), number) && *number >= least && *number <= most))
        return true;
    return host_complain("--%s must be a number from %.10g to %.10g, not \"%s\"", name, least, most,
                         text);
}
