#include "daemon/outbox/sinks/round.h"

enum { SHIPMENT_STEPS_MOST = 2000, ROUND_MS = 1000 };

struct packing {
    struct round *round;
    struct shipment shipment;
};

static void change_pack(void *context, const struct change *change)
{
    struct packing *packing = context;
    struct round *round = packing->round;
    round->reading = change->reading->id;
    round->patient = change->patient->id;
    round->conduit.settings->kind->pack(&round->conduit, change, &packing->shipment);
}

static bool shipment_fill(struct packing *packing, struct store *store)
{
    struct round *round = packing->round;
    bool batches = round->conduit.settings->kind->batches;
    round->beyond = round->feed;
    store_begin(store);
    for (int steps = 0; steps < SHIPMENT_STEPS_MOST && !round->caught_up &&
                        (batches || !packing->shipment.text.size);
         steps++)
        round->caught_up = !feed_step(&round->beyond, store, change_pack, packing);
    return store_commit(store) ||
           conduit_fail(&round->conduit, "The database cannot be read: %s", store_error(store));
}

static void shipment_deliver(struct round *round, struct store *store)
{
    struct packing packing = {.round = round};
    if (!shipment_fill(&packing, store)) {
        round->outcome = OUTCOME_FAILED;
    } else if (packing.shipment.text.size) {
        round->feed.offered = round->beyond.offered;
        round->outcome = round->conduit.settings->kind->send(&round->conduit, &packing.shipment);
        round->delivered |= round->outcome == OUTCOME_DELIVERED;
    }
    if (round->outcome == OUTCOME_DELIVERED)
        round->feed = round->beyond;
    buffer_free(&packing.shipment.text);
}

void round_run(struct round *round, struct store *store)
{
    struct conduit *conduit = &round->conduit;
    int64_t end = clock_now(conduit->clock).steady + ROUND_MS;
    round->outcome = OUTCOME_DELIVERED;
    round->delivered = round->caught_up = false;
    while (round->outcome == OUTCOME_DELIVERED && !round->caught_up && !conduit->interrupted &&
           clock_now(conduit->clock).steady < end)
        shipment_deliver(round, store);
    conduit_close(conduit);
}
