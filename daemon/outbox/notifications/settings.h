/* How a destination is reached: the rest of its [notify.NAME]. */
#pragma once

#include "daemon/outbox/remote.h"
#include "daemon/station/settings.h"

enum { WEBHOOK_KEY_MIN = 24, WEBHOOK_KEY_MAX = 64 };

/* Text that was not given is NULL. */
struct destination {
    struct audience *audience;
    const struct notifier_kind *kind;
    struct remote remote;

    const char *token; /* for a kind that sends its secret as it is */

    unsigned char key[WEBHOOK_KEY_MAX]; /* for webhook */
    size_t key_size;

    const char *from; /* for email */
    bool tls;         /* whether it must go encrypted */
};

/* Fills in one destination for each audience, and gives the audience its kind and recipients. */
void destinations_read(struct settings *file, struct paging_settings *paging,
                       struct destination destinations[AUDIENCES_MAX]);
