/* Wards and their beds. */
#include "daemon/http/router.h"

const struct route ward_routes[] = {
    {0},
};
