/* The command lines of cuffd and cuff-node, read by getopt_long().
 *
 * proto/linux/ may use libraries. It holds headers alone, since a port compiles every source file
 * of proto/. */
#pragma once

#include <assert.h>
#include <getopt.h>
#include <stdbool.h>
#include <stddef.h>

enum { EXIT_USAGE = 2, OPTIONS_MOST = 64 };

/* A table of these ends with a zeroed one. */
struct command_option {
    const char *name;     /* without the dashes */
    const char *argument; /* what its value is called, or NULL for a switch */
    const char **value;   /* set to the argument, or to "" for a switch; else left alone */
    const char *help;
};

struct command_line {
    int argc;
    char **argv;          /* the command's name, and then its arguments */
    bool dashed_operands; /* whether -x is an operand, as a person's name may be */

    int operand_count;   /* they are moved to argv[1] and on */
    const char *culprit; /* the argument at which reading stopped early */
};

enum options_result { OPTIONS_READ, OPTIONS_HELP, OPTIONS_UNKNOWN, OPTIONS_NO_VALUE };

static inline bool options_is_operand(const struct command_line *line, const char *argument)
{
    return argument[0] != '-' || !argument[1] || (line->dashed_operands && argument[1] != '-');
}

/* Takes --name VALUE and --name=VALUE, anywhere among the operands and up to a "--". */
static inline enum options_result options_read(struct command_line *line,
                                               const struct command_option *options)
{
    enum { FIRST_CODE = 256 };
    struct option known[OPTIONS_MOST + 2] = {{"help", no_argument, NULL, 'h'}};
    for (int i = 0; options[i].name; i++) {
        assert(i < OPTIONS_MOST && options[i].value);
        known[i + 1] = (struct option){
            .name = options[i].name, .has_arg = options[i].argument != NULL, .val = FIRST_CODE + i};
    }
    bool ended = false;
    for (optind = 1; optind < line->argc;) {
        char *argument = line->argv[optind];
        if (ended || options_is_operand(line, argument)) {
            line->argv[++line->operand_count] = argument;
            optind++;
            continue;
        }
        int code = getopt_long(line->argc, line->argv, "+:h", known, NULL);
        ended = code == -1;
        if (code >= FIRST_CODE) {
            *options[code - FIRST_CODE].value = optarg ? optarg : "";
        } else if (!ended) {
            line->culprit = argument;
            return code == 'h' ? OPTIONS_HELP : code == ':' ? OPTIONS_NO_VALUE : OPTIONS_UNKNOWN;
        }
    }
    return OPTIONS_READ;
}
