/* The settings file, read by every module that has keys in it. */
#include "daemon/service/config.h"
#include "tests/fuzz/fuzz.h"

void fuzz(struct span input)
{
    struct config config = {.file = settings_new()};
    struct problem problem = {0};
    fuzz_hold_files(input);
    settings_load(config.file, "cuffd.conf");
    if (!config_read(&config, &problem))
        assert(*problem.detail);
    settings_free(config.file);
}
