/* Whether 03/04/2025 is in March or April: the whole file must show it, or its sender say. */
#pragma once

#include "daemon/base/problem.h"
#include "daemon/formats/csv/dates.h"

/* What a whole file shows of its order. Starts as {0}. */
struct order_evidence {
    int64_t count;
    int64_t fits[ORDER_COUNT];
    int least[3], most[3];
    bool matters; /* some day differs from its month */
};

void order_evidence_add(struct order_evidence *evidence, const struct written_time *time);

/* Settles `*order`, or checks it if it is given. It never guesses. */
bool order_settle(const struct order_evidence *evidence, enum date_order *order,
                  struct problem *problem);
