/* How a destination is reached: the rest of its [notify.NAME]. */
#pragma once

#include "daemon/outbox/remote.h"
#include "daemon/station/settings.h"

enum { WEBHOOK_KEY_MIN = 24, WEBHOOK_KEY_MAX = 64 };

/* Text that was not given is NULL. */
struct endpoint {
    const struct audience *audience;
    struct remote remote;

    unsigned char key[WEBHOOK_KEY_MAX]; /* of a webhook */
    size_t key_size;
    const char *token; /* of ntfy */
    const char *from;  /* of mail */
    bool tls;          /* whether mail must go encrypted */
};

/* Fills in one endpoint for each audience. */
void endpoints_read(struct settings *file, const struct paging_settings *paging,
                    struct endpoint endpoints[AUDIENCES_MAX]);
