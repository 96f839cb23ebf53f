#include "daemon/outbox/sinks/round.h"

#include "daemon/base/text.h"
#include "daemon/store/patients.h"
#include "daemon/ward/notifications.h"

enum { SHIPMENT_STEPS_MOST = 2000, ROUND_MS = 1000, RETRIES_MS = 500 };
enum { REFUSALS_MOST = 32, SILENCES_MOST = 3, RETRIES_DUE_MOST = 16, BRISK_ATTEMPTS = 30 };
#define SLOW_RETRY (5 * MINUTE_MS)

struct packing {
    struct round *round;
    struct store *store;
    struct shipment shipment;
    int changes;
    struct parked last;
    int64_t offered; /* the last reading that may have been sent before this shipment */
};

static int64_t steady_now(const struct round *round)
{
    return clock_now(round->conduit.clock).steady;
}

static void note_add(struct round *round, enum note_kind kind, const struct parked *parked)
{
    round->notes[round->note_count++] = (struct note){kind, *parked};
}

/* One step may make two notes, and its shipment's refusal a third. */
static bool notes_have_room(const struct round *round)
{
    return round->note_count + 3 <= ROUND_NOTES_MOST;
}

static bool round_goes_on(const struct round *round, int64_t end)
{
    return !round->failed && notes_have_room(round) && round->refusals < REFUSALS_MOST &&
           !round->conduit.interrupted && steady_now(round) < end;
}

static bool view_end(struct round *round, struct store *store)
{
    round->failed =
        !store_commit(store) &&
        !conduit_fail(&round->conduit, "The database cannot be read: %s", store_error(store));
    return !round->failed;
}

static enum outcome shipment_send(struct round *round, const struct shipment *shipment)
{
    round->conduit.unsure = false;
    enum outcome outcome = round->conduit.settings->kind->send(&round->conduit, shipment);
    round->delivered |= outcome == OUTCOME_DELIVERED;
    round->refusals += outcome == OUTCOME_REFUSED;
    return outcome;
}

static void attempt_count(const struct round *round, struct parked *parked)
{
    parked->attempts++;
    parked->unsure |= round->conduit.unsure;
    parked->due = steady_now(round) +
                  (parked->attempts < BRISK_ATTEMPTS ? retry_delay(parked->attempts) : SLOW_RETRY);
    TEXT_COPY(parked->error, round->conduit.error);
}

/* Packs it as things stand now, which may come to nothing. */
static void parked_pack(struct round *round, struct store *store, const struct parked *parked,
                        struct shipment *shipment)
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
        round->conduit.settings->kind->pack(&round->conduit, &change, shipment);
}

/* Returns the next of its line, if that may now go; else 0. It waits for corrections, any of which
 * may make it untrue. */
static int64_t parked_retry(struct round *round, struct store *store, int64_t id)
{
    struct parked parked;
    struct shipment shipment = {0};
    int64_t next = 0;
    store_begin(store);
    bool ready = store_sink_end(store).correction <= round->feed.position.correction &&
                 store_parked_load(store, id, &parked);
    if (ready) {
        parked_pack(round, store, &parked, &shipment);
        next = store_parked_next(store, &round->sink, parked.mrn, id);
    }
    enum outcome outcome = OUTCOME_FAILED;
    if (view_end(round, store) && ready) {
        outcome = shipment.text.size ? shipment_send(round, &shipment) : OUTCOME_DELIVERED;
        round->failed = outcome == OUTCOME_FAILED;
        attempt_count(round, &parked);
        note_add(round, outcome == OUTCOME_DELIVERED ? NOTE_FINISHED : NOTE_TRIED, &parked);
    }
    buffer_free(&shipment.text);
    return outcome == OUTCOME_DELIVERED ? next : 0;
}

/* Returns whether it may have left some that could go now. */
static bool retries_run(struct round *round, struct store *store)
{
    int64_t end = steady_now(round) + RETRIES_MS;
    store_begin(store);
    struct ids due = store_parked_due(store, &round->sink, steady_now(round), RETRIES_DUE_MOST);
    view_end(round, store);
    for (size_t i = 0; i < due.count; i++)
        for (int64_t id = due.at[i]; id && round_goes_on(round, end);)
            id = parked_retry(round, store, id);
    ids_free(&due);
    return round->delivered;
}

static bool line_is_held(const struct packing *packing, const char *mrn)
{
    const struct round *round = packing->round;
    for (int i = 0; i < round->note_count; i++)
        if (round->notes[i].kind == NOTE_PARKED && text_equal(round->notes[i].parked.mrn, mrn))
            return true;
    return store_parked_next(packing->store, &round->sink, mrn, 0);
}

/* A receiver that refused a reading would refuse its withdrawal too, and has no need of it. */
static bool withdrawal_is_needed(const struct packing *packing, const struct parked *withdrawal)
{
    const struct round *round = packing->round;
    for (int i = 0; i < round->note_count; i++)
        if (round->notes[i].parked.reading == withdrawal->reading)
            return true; /* what is stored of it is out of date */
    return !store_parked_is_unsent(packing->store, &round->sink, withdrawal);
}

/* Whether a change is to be sent now, as against parked or dropped. */
static bool change_admit(struct packing *packing, const struct parked *change)
{
    struct round *round = packing->round;
    if (change->kind == CHANGE_WITHDRAWN) {
        bool needed = withdrawal_is_needed(packing, change);
        note_add(round, NOTE_SUPERSEDED, change);
        if (!needed)
            return false;
    }
    if (!line_is_held(packing, change->mrn))
        return true;
    note_add(round, NOTE_PARKED, change);
    return false;
}

static void change_pack(void *context, const struct change *change)
{
    struct packing *packing = context;
    const struct conduit *conduit = &packing->round->conduit;
    const struct sink_kind *kind = conduit->settings->kind;
    size_t size = packing->shipment.text.size;
    kind->pack(conduit, change, &packing->shipment);
    if (packing->shipment.text.size == size)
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
        buffer_truncate(&packing->shipment.text, size);
    }
}

/* Returns where the feed will be once the shipment is dealt with. */
static struct feed shipment_fill(struct packing *packing)
{
    struct round *round = packing->round;
    int most = round->conduit.settings->kind->batches ? SHIPMENT_STEPS_MOST >> round->halvings : 1;
    struct feed beyond = round->feed;
    for (int steps = 0; steps < SHIPMENT_STEPS_MOST && !round->caught_up &&
                        packing->changes < most && notes_have_room(round);
         steps++)
        round->caught_up = !feed_step(&beyond, packing->store, change_pack, packing);
    return beyond;
}

/* Returns whether the feed may move past a shipment that was not delivered. A batch is halved until
 * what is refused stands alone. A message that is met with silence again and again may be at fault
 * itself. */
static bool shipment_park(struct packing *packing, enum outcome outcome)
{
    struct round *round = packing->round;
    round->caught_up = false;
    round->silences = outcome == OUTCOME_UNANSWERED ? round->silences + 1 : 0;
    round->failed = outcome != OUTCOME_REFUSED && round->silences < SILENCES_MOST;
    if (round->failed)
        return false;
    if (packing->changes > 1) {
        while (SHIPMENT_STEPS_MOST >> round->halvings >= packing->changes)
            round->halvings++;
        return false;
    }
    attempt_count(round, &packing->last);
    note_add(round, NOTE_PARKED, &packing->last);
    return true;
}

static void shipment_deliver(struct round *round, struct store *store)
{
    struct packing packing = {.round = round, .store = store, .offered = round->feed.offered};
    int noted = round->note_count;
    store_begin(store);
    struct feed beyond = shipment_fill(&packing);
    bool passed = view_end(round, store);
    if (passed && packing.changes) {
        round->feed.offered = beyond.offered;
        enum outcome outcome = shipment_send(round, &packing.shipment);
        passed = outcome == OUTCOME_DELIVERED || shipment_park(&packing, outcome);
        round->halvings -= outcome == OUTCOME_DELIVERED && round->halvings;
    }
    if (passed) {
        round->feed = beyond;
        round->silences = 0;
    } else {
        round->note_count = noted; /* those steps will be taken again */
    }
    buffer_free(&packing.shipment.text);
}

static void goal_renew(struct round *round, struct store *store)
{
    if (round->goal_set)
        return;
    store_begin(store);
    round->goal = store_sink_end(store);
    if (view_end(round, store))
        round->goal_set = steady_now(round);
}

/* Not by the age of what waits, which says nothing of a new sink that starts with old readings. */
static void goal_check(struct round *round)
{
    struct sink_position at = round->feed.position, goal = round->goal;
    bool late = round->goal_set &&
                steady_now(round) - round->goal_set >= round->conduit.settings->failing_after;
    bool reached = at.reading >= goal.reading && at.correction >= goal.correction;
    round->behind = !round->caught_up && (late || (round->behind && !reached));
    if (reached || round->caught_up)
        round->goal_set = 0;
}

void round_run(struct round *round, struct store *store)
{
    round->failed = round->delivered = round->caught_up = false;
    round->refusals = 0;
    round->conduit.retry_after = 0;
    goal_renew(round, store);
    bool more_parked = retries_run(round, store);
    /* So that a parked change which always fails holds up nothing new. */
    round->failed = false;
    int64_t end = steady_now(round) + ROUND_MS;
    while (!round->caught_up && round_goes_on(round, end))
        shipment_deliver(round, store);
    goal_check(round);
    round->caught_up &= !more_parked;
    round->conduit.settings->kind->close(&round->conduit);
}
