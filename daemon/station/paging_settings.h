/* Who is to be told of alarms: [notifications], and the filters of each [notify.NAME]. */
#pragma once

#include "daemon/base/address.h"
#include "daemon/base/settings.h"
#include "daemon/ward/paging.h"

struct paging_settings {
    struct audience audiences[AUDIENCES_MAX];
    const char *sections[AUDIENCES_MAX]; /* where each stands in the file */
    size_t count;
    char base_url[320]; /* of the dashboard, with no / at its end */
    int64_t stale_after, failing_after, kept_for;
};

/* Links lead to `listen`, by HTTPS if `tls`, unless the file gives another address. */
void paging_settings_read(struct settings *file, const struct address *listen, bool tls,
                          struct paging_settings *settings);

/* NULL if there is none of that name. */
const struct audience *audience_find(const struct paging_settings *settings, const char *name);
