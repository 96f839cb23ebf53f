/* A file of the zone database. */
#include "daemon/base/zone_file.h"
#include "proto/civil.h"
#include "tests/fuzz/fuzz.h"

void fuzz(struct span input)
{
    struct zone_file zone = {0};
    fuzz_hold_files(input);
    if (zone_file_open(&zone, "Some/Where"))
        for (int64_t local = -FUZZ_NOW; local <= 2 * FUZZ_NOW; local += FUZZ_NOW / 8) {
            int64_t instant;
            /* RFC 8536 keeps an offset within 26 hours. */
            if (zone_file_from_local(&zone, local, &instant))
                assert(llabs(instant - local) <= 26 * HOUR_MS);
        }
    zone_file_close(&zone);
}
