#include "daemon/station/cuffs.h"

#include "daemon/station/monitoring.h"
#include "daemon/store/cuffs.h"

static void cuff_hear(const struct station *station, struct cuff *cuff)
{
    if (cuff_was_gone(&station->settings->monitoring, cuff, station->now))
        cuff_doubt_schedule(cuff);
    if (cuff_unheard_since(cuff, station->timing.progress.stall_start))
        cuff->back_at = station->now.steady;
    cuff->heard = station->now;
    if (cuff->state == CUFF_LOST)
        cuff->state = CUFF_STATE_UNKNOWN;
}

void station_cuff_heard(struct station *station, struct cuff *cuff)
{
    cuff_hear(station, cuff);
    store_cuff_save(station->store, cuff);
    if (cuff->changed)
        station_monitor_cuff(station, cuff->device);
}

static void status_apply(struct station *station, const struct cuff_status *status, bool retained,
                         struct cuff *cuff)
{
    /* A retained message may be of any age, and a will is the broker speaking. */
    if (!retained && status->state != CUFF_LOST) {
        cuff_hear(station, cuff);
        cuff_note_status(cuff, status->state, station->now);
        if (status->timed)
            cuff_note_time(cuff, status->time, station->timing.steps.last, station->now);
        if (*status->answer.command && *status->answer.word)
            batch_add_answer(&station->events, cuff->device, &status->answer);
    }
    /* A replay means that the link has been down, and a command may have been lost with it. */
    bool running = status->state != CUFF_OFF && status->state != CUFF_LOST;
    if (running && (retained || cuff->state == CUFF_OFF))
        cuff_doubt_schedule(cuff);
    if (status->state == CUFF_LOST && cuff->state != CUFF_LOST)
        cuff->lost_at = station->now.steady;
    cuff->state = status->state;
    cuff->has_category |= status->has_category;
    if (status->has_category)
        cuff->category = status->category;
    if (status->battery != BATTERY_UNKNOWN)
        cuff->battery = status->battery;
    store_cuff_save(station->store, cuff);
}

void station_cuff_status(struct station *station, const char *device,
                         const struct cuff_status *status, bool retained)
{
    struct cuff cuff;
    store_cuff_load(station->store, device, &cuff);
    status_apply(station, status, retained, &cuff);
    station_monitor_cuff(station, cuff.device);
    station_monitor_queue(station, cuff.device, status);
}
