/* A nurse's sets of observations, with their scores. */
#include "daemon/http/router.h"

const struct route observation_routes[] = {
    {0},
};
