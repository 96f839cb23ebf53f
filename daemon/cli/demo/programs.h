/* The programs that the demo runs: its own broker, and a cuff for each bed. None can outlive it. */
#pragma once

#include <sys/types.h>

#include "daemon/base/problem.h"
#include "daemon/cli/demo/ward.h"

/* A Mosquitto on loopback. */
struct private_broker {
    pid_t process;
    int port;
};

/* `preferred` if nothing on loopback has it, or else any port that is free. */
int free_port(int preferred);

/* Returns once it is listening: on 18830 if that is free, so that examples can be pasted. Its
 * settings go into `folder`. */
bool private_broker_start(struct private_broker *broker, const char *folder,
                          struct problem *problem);
void private_broker_stop(struct private_broker *broker);

/* One `cuff-node simulate` for each bed. */
struct demo_nodes {
    pid_t processes[DEMO_BEDS_MOST];
    int count;
};

/* Runs the cuff-node that lies beside this program. Stop them whether or not this fails. */
bool demo_nodes_start(struct demo_nodes *nodes, int beds, int broker_port, struct problem *problem);
void demo_nodes_stop(struct demo_nodes *nodes);
