#include "daemon/station/attribution.h"

#include <assert.h>
#include <sys/param.h>

#include "daemon/station/review.h"
#include "daemon/store/assignments.h"
#include "daemon/store/patients.h"
#include "daemon/store/readings.h"
#include "daemon/ward/causes.h"

bool sender_repeats(struct sender *sender, const struct reading *reading,
                    struct reading_identity identity)
{
    struct station *station = sender->station;
    /* A time that is ahead only since the station's clock was set back still tells. */
    int64_t ahead = identity.sent_time - station->now.wall;
    bool wrong = reading->clock == READING_CLOCK_WRONG &&
                 (ahead < 0 || ahead > steps_blur(&station->timing.steps, station->now));
    bool time_tells = sender->retained || (!wrong && !cuff_is_stuck_at(&sender->cuff, &identity));
    if (!time_tells && !*reading->sent_id)
        return cuff_repeats_last(&sender->cuff, &identity, station->now);
    if (!time_tells && !identity.any_time)
        identity.since = station->now.wall - DAY_MS;
    return store_reading_first_received(station->store, reading, &identity) != 0;
}

void sender_weigh_time(struct sender *sender, struct reading *reading,
                       const struct sent_reading *sent, const struct reading_identity *identity)
{
    struct cuff *cuff = &sender->cuff;
    struct moment now = sender->station->now;
    int64_t instant = sent_instant(sent, now.wall);
    int64_t blur = reading_step_blur(reading, instant, cuff, &sender->station->timing.steps, now);
    bool live = !sender->retained, wrong = reading->clock == READING_CLOCK_WRONG;
    if (live && reading->clock == READING_CLOCK_SENDER &&
        cuff_has_stopped_at(cuff, identity, now)) {
        cuff_note_wrong_clock(cuff);
        reading->clock = READING_CLOCK_WRONG;
        reading->early = now.wall - reading->time;
        reading->time = now.wall;
    } else if (live && reading->clock != READING_CLOCK_ARRIVAL) {
        cuff_note_time(cuff, instant, sender->station->timing.steps.last, now);
    } else if (wrong) {
        /* The broker may have kept it for any length of time. */
        reading->early = now.wall;
    }
    if (reading->clock == READING_CLOCK_SENDER)
        cuff_bound_time(cuff, instant, sender->station->timing.steps.last, now, reading);
    reading->early += blur;
    reading->late = MIN(reading->late + blur, now.wall - reading->time);
    assert(reading->early >= 0 && reading->late >= 0);
}

/* Whether the cuff changed wearer in the stall through which the reading may have waited. */
static bool held_across_move(const struct sender *sender, const struct reading *reading)
{
    const struct station *station = sender->station;
    const struct queue_progress *progress = &station->timing.progress;
    int64_t since_end = progress->stall_end ? station->now.steady - progress->stall_end : 0;
    int64_t blur = steps_blur(&station->timing.steps, station->now);
    int64_t until = MIN(reading->time, station->now.wall - since_end) + blur;
    int64_t from = reading->time - (station->now.steady - progress->stall_start) - blur;
    int64_t change = store_wearing(station->store, &sender->cuff, until).previous_change;
    return change && change > from;
}

/* Whether a cuff whose clock is wrong may have kept the reading since an earlier wearer: it queues
 * its readings, or it has sent just this one before, and is going through its memory again. */
static bool kept_across_move(const struct sender *sender, const struct reading *reading,
                             const struct sent_reading *sent)
{
    const struct station *station = sender->station;
    struct moment now = station->now;
    if (reading->clock != READING_CLOCK_WRONG ||
        cuff_is_prompt(&sender->cuff, sent_instant(sent, now.wall), station->timing.steps.last,
                       now))
        return false;
    struct reading_identity identity = reading_identify(sent, now.wall);
    int64_t since = cuff_is_stuck_at(&sender->cuff, &identity)
                        ? 0
                        : store_reading_first_received(station->store, reading, &identity);
    if (!since && sent->receipt && !sent->age)
        since = now.wall - DAY_MS;
    if (!since)
        return false;
    struct ids wearers = store_wearers_since(station->store, reading->device, since - sent->age);
    bool several = wearers.count > 1;
    ids_free(&wearers);
    return several;
}

static bool patient_look_up(struct sender *sender, int64_t id)
{
    return id && (id == sender->patient.id ||
                  store_patient_load(sender->station->store, id, &sender->patient));
}

void sender_attribute(struct sender *sender, struct reading *reading,
                      const struct sent_reading *sent)
{
    struct station *station = sender->station;
    struct store *store = station->store;
    const struct queue_progress *progress = &station->timing.progress;
    bool waited = reading_may_have_waited(reading, &sender->cuff, progress, station->now);
    struct circumstances known = {.wearing = store_wearing(store, &sender->cuff, reading->time),
                                  .clock_proved = sender->cuff.clock.proved,
                                  .held_across_move = waited && held_across_move(sender, reading),
                                  .kept_across_move = kept_across_move(sender, reading, sent),
                                  .user = sent->user};
    int64_t id = known.wearing.wearer;
    if (!id && *reading->mrn)
        id = store_patient_with_mrn(store, reading->mrn);
    enum doubt doubt =
        attribution_doubt(reading, &known, patient_look_up(sender, id) ? &sender->patient : NULL);
    if (waited)
        reading->early += station->now.steady - progress->stall_start;
    if (!doubt && sent->user && known.wearing.wearer && !known.wearing.user)
        store_assignment_user_set(store, known.wearing.assignment, sent->user);
    station_reading_file(station, reading, doubt ? 0 : id, doubt);
    /* Few readings need the mark, and each that has it costs a row of an index. */
    reading->unproved &= doubt || concerns_raised_by(reading) ||
                         limits_worst(&sender->patient.limits, reading->values);
}

void sender_attribute_unreadable(struct sender *sender, struct reading *reading)
{
    struct assignment worn;
    bool is_worn = store_assignment_of_cuff(sender->station->store, reading->device, &worn) &&
                   patient_look_up(sender, worn.patient);
    reading->unreadable = true;
    reading->time = MAX(reading->received, is_worn ? sender->patient.stay_start : 0);
    station_reading_file(sender->station, reading, is_worn ? worn.patient : 0, DOUBT_NONE);
}
