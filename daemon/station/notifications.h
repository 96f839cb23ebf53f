/* Seeing notifications through: escalation, which message is next, and what follows from each
 * attempt. */
#pragma once

#include "daemon/station/station.h"
#include "daemon/store/notifications.h"

struct refusal {
    const char *address;
    char error[DELIVERY_ERROR_SIZE];
};

struct outcome {
    char error[DELIVERY_ERROR_SIZE]; /* "" if it was delivered */
    int64_t retry_after;             /* how long the destination asked to be left alone, or 0 */
    enum rebuff rebuff;
    struct refusal refused[RECIPIENTS_MAX]; /* whom a mail that was delivered did not reach */
    size_t refused_count;
};

/* At start-up: makes all due at once, and gives up on destinations and addresses that the settings
 * have lost. */
void station_deliveries_resume(struct station *station);

/* Writes the ids of up to `most` that may be sent now, in the order to start them, and returns how
 * many. It drops the stale ones that it meets. */
size_t station_deliveries_due(struct station *station, const char *destination, int64_t *due,
                              size_t most);

void station_delivery_attempted(struct station *station, int64_t id, const struct outcome *outcome);

/* Raises `notifier_failing`, and deletes a few old deliveries. */
void station_deliveries_tick(struct station *station);

/* Escalates, and tells those whom an alarm has come to concern, as when a patient changes ward.
 * Raises `ward_unpaged`. */
void station_paging_tick(struct station *station);
