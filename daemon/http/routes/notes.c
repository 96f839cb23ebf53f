/* Notes on a patient, and the handover list. */
#include "daemon/http/router.h"

const struct route note_routes[] = {
    {0},
};
