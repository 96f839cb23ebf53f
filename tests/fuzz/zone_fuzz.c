/* A file of the zone database. */
#include "daemon/base/zone.h"
#include "proto/civil.h"
#include "tests/fuzz/fuzz.h"

void fuzz(struct span input)
{
    struct zone zone = {0};
    fuzz_hold_files(input);
    if (zone_open(&zone, "Some/Where"))
        /* RFC 8536 keeps an offset within 26 hours. */
        for (int64_t local = -FUZZ_NOW; local <= 2 * FUZZ_NOW; local += FUZZ_NOW / 8)
            assert(llabs(zone_instant(&zone, local, local) - local) <= 26 * HOUR_MS);
    zone_close(&zone);
}
