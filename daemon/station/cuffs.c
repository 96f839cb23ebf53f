#include "daemon/station/cuffs.h"

#include "daemon/formats/cuff_messages.h"
#include "daemon/station/watch.h"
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
        station_watch_cuff(station, cuff->device);
}

static void status_apply(struct station *station, const struct cuff_status *status, bool retained,
                         struct cuff *cuff)
{
    /* A retained message may be of any age, and a will is the broker speaking. */
    if (!retained && status->state != CUFF_LOST) {
        cuff_hear(station, cuff);
        cuff_note_status(cuff, status->state, station->now);
        if (status->timed)
            cuff_note_time(cuff, status->time, station->now);
        if (*status->answer.command && *status->answer.word)
            news_add_answer(&station->news, cuff->device, &status->answer);
    }
    /* A replay means that the link has been down, and a command may have been lost with it. */
    bool running = status->state != CUFF_OFF && status->state != CUFF_LOST;
    if (running && (retained || cuff->state == CUFF_OFF))
        cuff_doubt_schedule(cuff);
    if (status->state == CUFF_LOST && cuff->state != CUFF_LOST)
        cuff->lost_at = station->now.steady;
    cuff->state = status->state;
    if (status->category)
        cuff->category = status->category;
    if (status->battery != BATTERY_UNKNOWN)
        cuff->battery = status->battery;
    store_cuff_save(station->store, cuff);
}

void station_take_status(struct station *station, const struct arrival *arrival)
{
    /* An empty message only clears the retained one. */
    if (!arrival->payload.size)
        return;
    struct cuff_status status;
    struct problem problem = {0};
    if (!status_decode(arrival->payload, station->now.wall, &status, &problem)) {
        struct problem why = {0};
        problem_set(&why, problem.kind, "This status is of no use. %s", problem.detail);
        station_take_rubbish(station, arrival, why.detail);
        return;
    }
    struct cuff cuff;
    store_cuff_load(station->store, arrival->device, &cuff);
    status_apply(station, &status, arrival->retained, &cuff);
    station_watch_cuff(station, cuff.device);
    station_watch_queue(station, cuff.device, &status);
}
