#include "daemon/cli/flags.h"

#include <stdlib.h>

#include "daemon/base/log.h"

bool flags_parse(int argc, char **argv, const struct command_option *flags, const char **words,
                 int room, struct problem *problem)
{
    struct command_line line = {.argc = argc, .argv = argv, .dashed_operands = true};
    enum options_result result = options_read(&line, flags);
    for (int i = 0; i < line.operand_count && i < room; i++)
        words[i] = argv[1 + i];
    bool too_many = line.operand_count > room;
    if (result == OPTIONS_READ && !too_many)
        return true;
    if (result == OPTIONS_NO_VALUE && !too_many)
        return problem_set(problem, PROBLEM_MALFORMED, "%s needs a value", line.culprit);
    return problem_set(problem, PROBLEM_MALFORMED, "%s does not take %s; see cuffd %s --help",
                       argv[0], too_many ? argv[1 + room] : line.culprit, argv[0]);
}

int command_exit(const struct problem *problem)
{
    if (!problem->kind)
        return EXIT_SUCCESS;
    log_error("%s", problem->detail);
    return problem->kind == PROBLEM_MALFORMED ? EXIT_USAGE : EXIT_FAILURE;
}
