#include "daemon/cli/flags.h"

#include <stdlib.h>
#include <string.h>

#include "daemon/base/log.h"
#include "daemon/base/text.h"

static const struct flag *flag_find(const struct flag *flag, const char *argument)
{
    size_t size = strcspn(argument, "=");
    while (flag->name && (strlen(flag->name) != size || !text_starts(argument, flag->name)))
        flag++;
    return flag->name ? flag : NULL;
}

bool flags_parse(int argc, char **argv, const struct flag *flags, const char **words, size_t room,
                 struct problem *problem)
{
    for (int i = 1; i < argc; i++) {
        const struct flag *flag = flag_find(flags, argv[i]);
        const char *joined = strchr(argv[i], '=');
        if (!flag && room && !text_starts(argv[i], "--")) {
            *words++ = argv[i];
            room--;
        } else if (!flag || (flag->on && joined)) {
            return problem_set(problem, PROBLEM_MALFORMED,
                               "%s does not take %s; see cuffd %s --help", argv[0], argv[i],
                               argv[0]);
        } else if (flag->on) {
            *flag->on = true;
        } else if (joined || i + 1 < argc) {
            *flag->value = joined ? joined + 1 : argv[++i];
        } else {
            return problem_set(problem, PROBLEM_MALFORMED, "%s needs a value", flag->name);
        }
    }
    return true;
}

int command_exit(const struct problem *problem)
{
    if (!problem->kind)
        return EXIT_SUCCESS;
    log_error("%s", problem->detail);
    return problem->kind == PROBLEM_MALFORMED ? EXIT_USAGE : EXIT_FAILURE;
}
