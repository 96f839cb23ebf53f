/* The demo's cuffs: one `cuff-node simulate` for each bed. */
#pragma once

#include <sys/types.h>

#include "daemon/cli/demo/ward.h"

struct demo_nodes {
    pid_t processes[DEMO_BEDS_MOST];
    int count;
};

/* Runs the cuff-node that lies beside this program. Stop them whether or not this fails. */
bool demo_nodes_start(struct demo_nodes *nodes, int beds, int broker_port, struct problem *problem);
void demo_nodes_stop(struct demo_nodes *nodes);
