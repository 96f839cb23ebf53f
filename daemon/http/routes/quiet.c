/* A quieter ward: its choices, suggested limits, and the alarm report. */
#include "daemon/http/router.h"

const struct route quiet_routes[] = {
    {0},
};
