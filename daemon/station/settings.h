/* The station's own part of the settings file. */
#pragma once

#include "daemon/base/address.h"
#include "daemon/base/settings.h"
#include "daemon/ward/monitoring.h"
#include "daemon/ward/notifications.h"
#include "daemon/ward/trends.h"
#include "proto/waveform/nibp.h"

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

enum { KEPT_FOREVER = 0 };

/* For how long each is kept after it has arrived. */
struct retention_settings {
    int64_t waveforms, payloads, readings;
};

struct station_settings {
    struct limits profiles[PROFILE_COUNT];
    struct paging_settings paging; /* read apart, once the address to link to is known */
    struct summary_settings statistics;
    struct retention_settings retention;
    struct monitoring_settings monitoring;
    struct nibp_settings analysis;
};

/* Reads all but `paging`. */
void station_settings_read(struct settings *file, struct station_settings *settings);
