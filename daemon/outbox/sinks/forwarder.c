/* Finds the changes that a sink has yet to hear of, sends them, and parks what is refused. */
#include "daemon/outbox/sinks/forwarder.h"

#include <assert.h>

#include "daemon/base/text.h"
#include "daemon/store/observations.h"
#include "daemon/store/patients.h"
#include "daemon/ward/notifications.h"

enum { PAYLOAD_STEPS_MOST = 2000, PASS_MS = 1000, RETRIES_MS = 500 };
enum { REFUSALS_MOST = 32, SILENCES_MOST = 3, RETRIES_DUE_MOST = 16, BRISK_ATTEMPTS = 30 };
#define SLOW_RETRY (5 * MINUTE_MS)

typedef void change_visitor(void *context, const struct change *change);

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

static struct step correction_step(struct cursor *cursor, const struct correction_entry *entry,
                                   const struct reading *reading)
{
    struct step step = {.revision = entry->id, .renumbered = entry->kind == CORRECTION_RENUMBERED};
    bool moved = entry->from_patient != entry->to_patient || step.renumbered;
    if (cursor->withdrawn != entry->id) {
        cursor->withdrawn = entry->id;
        step.kind = CHANGE_WITHDRAWN;
        if ((moved || entry->kind == CORRECTION_VOIDED) && entry->reading <= cursor->offered)
            step.patient = entry->from_patient;
        return step;
    }
    cursor->position.correction = entry->id;
    step.kind = moved ? CHANGE_FILED : CHANGE_DOUBTED;
    if ((moved || entry->kind == CORRECTION_DOUBTED || entry->kind == CORRECTION_RESCORED) &&
        entry->reading <= cursor->position.reading && entry->to_patient == charted_patient(reading))
        step.patient = entry->to_patient;
    return step;
}

/* Takes one step, which gives one change or none. False if there is no step to take. */
static bool cursor_step(struct cursor *cursor, struct store *store, change_visitor *visit,
                        void *context)
{
    struct correction_entry entry;
    bool corrected = store_correction_after(store, cursor->position.correction, &entry);
    int64_t id = corrected ? entry.reading : store_reading_after(store, cursor->position.reading);
    struct reading reading;
    if (!store_reading_load(store, id, &reading))
        return false;
    struct step step;
    if (corrected) {
        step = correction_step(cursor, &entry, &reading);
    } else {
        step = (struct step){.kind = CHANGE_FILED,
                             .patient = charted_patient(&reading),
                             .revision = store_reading_revision(store, id)};
        cursor->position.reading = id;
        cursor->offered = id > cursor->offered ? id : cursor->offered;
    }
    struct patient patient;
    if (reading.verdict == VERDICT_REJECTED || !store_patient_load(store, step.patient, &patient))
        return true;
    const char *mrn = step.kind == CHANGE_WITHDRAWN ? entry.from_mrn : patient.mrn;
    visit(context,
          &(struct change){step.kind, step.revision, &reading, &patient, mrn, step.renumbered});
    return true;
}

struct packing {
    struct forwarder *forwarder;
    struct store *store;
    struct payload payload;
    int changes;
    struct parked last;
    int64_t offered; /* the last reading that may have been sent before this payload */
};

static int64_t steady_now(const struct forwarder *forwarder)
{
    return clock_now(forwarder->receiver.clock).steady;
}

static void note_add(struct forwarder *forwarder, enum note_kind kind, const struct parked *parked)
{
    assert(forwarder->note_count < NOTES_MOST);
    forwarder->notes[forwarder->note_count++] = (struct note){kind, *parked};
}

/* One step may make two notes, and its payload's refusal a third. */
static bool notes_have_room(const struct forwarder *forwarder)
{
    return forwarder->note_count + 3 <= NOTES_MOST;
}

static bool pass_goes_on(const struct forwarder *forwarder, int64_t end)
{
    return !forwarder->failed && notes_have_room(forwarder) &&
           forwarder->refusals < REFUSALS_MOST && !forwarder->receiver.interrupted &&
           steady_now(forwarder) < end;
}

static bool view_end(struct forwarder *forwarder, struct store *store)
{
    forwarder->failed =
        !store_commit(store) &&
        !receiver_fail(&forwarder->receiver, "The database cannot be read: %s", store_error(store));
    return !forwarder->failed;
}

static enum outcome payload_send(struct forwarder *forwarder, const struct payload *payload)
{
    assert(payload->text.size);
    forwarder->receiver.unsure = false;
    enum outcome outcome = forwarder->receiver.settings->kind->send(&forwarder->receiver, payload);
    forwarder->delivered |= outcome == OUTCOME_DELIVERED;
    forwarder->refusals += outcome == OUTCOME_REFUSED;
    return outcome;
}

static void attempt_count(const struct forwarder *forwarder, struct parked *parked)
{
    parked->attempts++;
    parked->unsure |= forwarder->receiver.unsure;
    parked->due = steady_now(forwarder) +
                  (parked->attempts < BRISK_ATTEMPTS ? retry_delay(parked->attempts) : SLOW_RETRY);
    TEXT_COPY(parked->error, forwarder->receiver.error);
}

static void receiver_pack(const struct receiver *receiver, struct store *store,
                          const struct change *change, struct payload *payload)
{
    struct observation_set set = {0};
    if (change->reading->source == SOURCE_NURSE)
        store_observations_load(store, change->reading->id, &set);
    if (set.id || reading_vitals(change->reading))
        receiver->settings->kind->pack(receiver, change, &set, payload);
}

/* Packs it as things stand now, which may come to nothing. */
static void parked_pack(struct forwarder *forwarder, struct store *store,
                        const struct parked *parked, struct payload *payload)
{
    struct reading reading;
    struct patient patient;
    if (!store_reading_load(store, parked->reading, &reading) ||
        !store_patient_load(store, parked->patient, &patient))
        return;
    bool withdrawn = parked->kind == CHANGE_WITHDRAWN;
    struct change change = {.kind = parked->kind,
                            .revision = parked->revision,
                            .reading = &reading,
                            .patient = &patient,
                            .mrn = withdrawn ? parked->mrn : patient.mrn};
    if (withdrawn || (reading.patient == patient.id && !reading.voided.time))
        receiver_pack(&forwarder->receiver, store, &change, payload);
}

/* Returns the next of its line, if that may now go; else 0. It waits for corrections, any of which
 * may make it untrue. */
static int64_t parked_retry(struct forwarder *forwarder, struct store *store, int64_t id)
{
    struct parked parked;
    struct payload payload = {0};
    int64_t next = 0;
    store_begin(store);
    bool ready = store_sink_end(store).correction <= forwarder->cursor.position.correction &&
                 store_parked_load(store, id, &parked);
    if (ready) {
        parked_pack(forwarder, store, &parked, &payload);
        next = store_parked_next(store, &forwarder->sink, parked.mrn, id);
    }
    enum outcome outcome = OUTCOME_FAILED;
    if (view_end(forwarder, store) && ready) {
        outcome = payload.text.size ? payload_send(forwarder, &payload) : OUTCOME_DELIVERED;
        forwarder->failed = outcome == OUTCOME_FAILED;
        attempt_count(forwarder, &parked);
        note_add(forwarder, outcome == OUTCOME_DELIVERED ? NOTE_FINISHED : NOTE_TRIED, &parked);
    }
    buffer_free(&payload.text);
    return outcome == OUTCOME_DELIVERED ? next : 0;
}

/* Returns whether it may have left some that could go now. */
static bool retries_run(struct forwarder *forwarder, struct store *store)
{
    int64_t end = steady_now(forwarder) + RETRIES_MS;
    store_begin(store);
    struct ids due =
        store_parked_due(store, &forwarder->sink, steady_now(forwarder), RETRIES_DUE_MOST);
    view_end(forwarder, store);
    for (size_t i = 0; i < due.count; i++)
        for (int64_t id = due.at[i]; id && pass_goes_on(forwarder, end);)
            id = parked_retry(forwarder, store, id);
    ids_free(&due);
    return forwarder->delivered;
}

static bool line_is_held(const struct packing *packing, const char *mrn)
{
    const struct forwarder *forwarder = packing->forwarder;
    for (int i = 0; i < forwarder->note_count; i++)
        if (forwarder->notes[i].kind == NOTE_PARKED &&
            text_equal(forwarder->notes[i].parked.mrn, mrn))
            return true;
    return store_parked_next(packing->store, &forwarder->sink, mrn, 0);
}

/* A receiver that refused a reading would refuse its withdrawal too, and has no need of it. */
static bool withdrawal_is_needed(const struct packing *packing, const struct parked *withdrawal)
{
    const struct forwarder *forwarder = packing->forwarder;
    for (int i = 0; i < forwarder->note_count; i++)
        if (forwarder->notes[i].parked.reading == withdrawal->reading)
            return true; /* what is stored of it is out of date */
    return !store_parked_is_unsent(packing->store, &forwarder->sink, withdrawal);
}

/* Whether a change is to be sent now, as against parked or dropped. */
static bool change_admit(struct packing *packing, const struct parked *change)
{
    struct forwarder *forwarder = packing->forwarder;
    if (change->kind == CHANGE_WITHDRAWN) {
        bool needed = withdrawal_is_needed(packing, change);
        note_add(forwarder, NOTE_SUPERSEDED, change);
        if (!needed)
            return false;
    }
    if (!line_is_held(packing, change->mrn))
        return true;
    note_add(forwarder, NOTE_PARKED, change);
    return false;
}

static void change_pack(void *context, const struct change *change)
{
    struct packing *packing = context;
    const struct receiver *receiver = &packing->forwarder->receiver;
    const struct sink_kind *kind = receiver->settings->kind;
    size_t size = packing->payload.text.size;
    receiver_pack(receiver, packing->store, change, &packing->payload);
    if (packing->payload.text.size == size)
        return;
    struct parked parked = {.patient = change->patient->id,
                            .reading = change->reading->id,
                            .revision = change->revision,
                            .kind = change->kind,
                            .unsure = change->reading->id <= packing->offered};
    /* The changes of a batch must mean the same in any order, so they form no lines. */
    if (!kind->batches)
        TEXT_COPY(parked.mrn, change->mrn);
    if (kind->batches || change_admit(packing, &parked)) {
        packing->last = parked;
        packing->changes++;
    } else {
        buffer_truncate(&packing->payload.text, size);
    }
}

/* Returns where the cursor will be once the payload is dealt with. */
static struct cursor payload_fill(struct packing *packing)
{
    struct forwarder *forwarder = packing->forwarder;
    int most =
        forwarder->receiver.settings->kind->batches ? PAYLOAD_STEPS_MOST >> forwarder->halvings : 1;
    assert(most > 0); /* halving stops at one change */
    struct cursor beyond = forwarder->cursor;
    for (int steps = 0; steps < PAYLOAD_STEPS_MOST && !forwarder->caught_up &&
                        packing->changes < most && notes_have_room(forwarder);
         steps++)
        forwarder->caught_up = !cursor_step(&beyond, packing->store, change_pack, packing);
    return beyond;
}

/* Returns whether the cursor may move past a payload that was not delivered. A batch is halved
 * until what is refused stands alone. A message that is met with silence again and again may be at
 * fault itself. */
static bool payload_park(struct packing *packing, enum outcome outcome)
{
    struct forwarder *forwarder = packing->forwarder;
    forwarder->caught_up = false;
    forwarder->silences = outcome == OUTCOME_UNANSWERED ? forwarder->silences + 1 : 0;
    forwarder->failed = outcome != OUTCOME_REFUSED && forwarder->silences < SILENCES_MOST;
    if (forwarder->failed)
        return false;
    if (packing->changes > 1) {
        while (PAYLOAD_STEPS_MOST >> forwarder->halvings >= packing->changes)
            forwarder->halvings++;
        return false;
    }
    assert(packing->changes == 1); /* or the others would be passed over */
    attempt_count(forwarder, &packing->last);
    note_add(forwarder, NOTE_PARKED, &packing->last);
    return true;
}

static void payload_deliver(struct forwarder *forwarder, struct store *store)
{
    struct packing packing = {
        .forwarder = forwarder, .store = store, .offered = forwarder->cursor.offered};
    int noted = forwarder->note_count;
    store_begin(store);
    struct cursor beyond = payload_fill(&packing);
    bool passed = view_end(forwarder, store);
    if (passed && packing.changes) {
        forwarder->cursor.offered = beyond.offered;
        enum outcome outcome = payload_send(forwarder, &packing.payload);
        passed = outcome == OUTCOME_DELIVERED || payload_park(&packing, outcome);
        forwarder->halvings -= outcome == OUTCOME_DELIVERED && forwarder->halvings;
    }
    if (passed) {
        forwarder->cursor = beyond;
        forwarder->silences = 0;
    } else {
        forwarder->note_count = noted; /* those steps will be taken again */
    }
    buffer_free(&packing.payload.text);
}

static void goal_renew(struct forwarder *forwarder, struct store *store)
{
    if (forwarder->goal_set)
        return;
    store_begin(store);
    forwarder->goal = store_sink_end(store);
    if (view_end(forwarder, store))
        forwarder->goal_set = steady_now(forwarder);
}

/* Not by the age of what waits, which says nothing of a new sink that starts with old readings. */
static void goal_check(struct forwarder *forwarder)
{
    struct sink_position at = forwarder->cursor.position, goal = forwarder->goal;
    bool late = forwarder->goal_set && steady_now(forwarder) - forwarder->goal_set >=
                                           forwarder->receiver.settings->failing_after;
    bool reached = at.reading >= goal.reading && at.correction >= goal.correction;
    forwarder->behind = !forwarder->caught_up && (late || (forwarder->behind && !reached));
    if (reached || forwarder->caught_up)
        forwarder->goal_set = 0;
}

void forwarder_run(struct forwarder *forwarder, struct store *store)
{
    assert(!forwarder->note_count); /* it goes by what is parked, so that must be stored */
    forwarder->failed = forwarder->delivered = forwarder->caught_up = false;
    forwarder->refusals = 0;
    forwarder->receiver.retry_after = 0;
    goal_renew(forwarder, store);
    bool more_parked = retries_run(forwarder, store);
    /* So that a parked change which always fails holds up nothing new. */
    forwarder->failed = false;
    int64_t end = steady_now(forwarder) + PASS_MS;
    while (!forwarder->caught_up && pass_goes_on(forwarder, end))
        payload_deliver(forwarder, store);
    goal_check(forwarder);
    forwarder->caught_up &= !more_parked;
    forwarder->receiver.settings->kind->close(&forwarder->receiver);
}
