/* What is to be simulated, as the command line says. */
#pragma once

#include "firmware-client/ports/linux/broker.h"
#include "firmware-client/sim/board.h"

enum { SCENARIO_NODES_MAX = 500 };

struct scenario {
    struct broker_settings broker;
    struct board_settings board;
    enum board_fault fault;
    const char *device;
    const char *state, *mrn; /* or NULL */
    int count;               /* 0 for one node whose name has no number */
    int cycles;              /* 0 to run until stopped */
    unsigned button;         /* what starts the first measurement; may be 0 */
    double speed;
};

/* False after complaining. */
bool scenario_read(struct scenario *scenario, int argc, char **argv);
