#include "daemon/outbox/sinks/feed.h"

#include "daemon/store/patients.h"

/* A change, by its ids. There is none where `patient` is 0. */
struct step {
    enum change_kind kind;
    int64_t patient, revision;
    bool renumbered;
};

static int64_t charted_patient(const struct reading *reading)
{
    return reading->voided.time ? 0 : reading->patient;
}

static struct step correction_step(struct feed *feed, const struct correction_entry *entry,
                                   const struct reading *reading)
{
    struct step step = {.revision = entry->id, .renumbered = entry->kind == CORRECTION_RENUMBERED};
    bool moved = entry->from_patient != entry->to_patient || step.renumbered;
    if (feed->withdrawn != entry->id) {
        feed->withdrawn = entry->id;
        step.kind = CHANGE_WITHDRAWN;
        if ((moved || entry->kind == CORRECTION_VOIDED) && entry->reading <= feed->offered)
            step.patient = entry->from_patient;
        return step;
    }
    feed->position.correction = entry->id;
    step.kind = moved ? CHANGE_FILED : CHANGE_DOUBTED;
    if ((moved || entry->kind == CORRECTION_DOUBTED) && entry->reading <= feed->position.reading &&
        entry->to_patient == charted_patient(reading))
        step.patient = entry->to_patient;
    return step;
}

bool feed_step(struct feed *feed, struct store *store, change_visitor *visit, void *context)
{
    struct correction_entry entry;
    bool corrected = store_correction_after(store, feed->position.correction, &entry);
    int64_t id = corrected ? entry.reading : store_reading_after(store, feed->position.reading);
    struct reading reading;
    if (!store_reading_load(store, id, &reading))
        return false;
    struct step step;
    if (corrected) {
        step = correction_step(feed, &entry, &reading);
    } else {
        step = (struct step){.kind = CHANGE_FILED,
                             .patient = charted_patient(&reading),
                             .revision = store_reading_revision(store, id)};
        feed->position.reading = id;
        feed->offered = id > feed->offered ? id : feed->offered;
    }
    struct patient patient;
    if (reading.verdict == VERDICT_REJECTED || !reading_vitals(&reading) ||
        !store_patient_load(store, step.patient, &patient))
        return true;
    const char *mrn = step.kind == CHANGE_WITHDRAWN ? entry.from_mrn : patient.mrn;
    visit(context,
          &(struct change){step.kind, step.revision, &reading, &patient, mrn, step.renumbered});
    return true;
}
