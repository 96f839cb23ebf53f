/* A Mosquitto of the demo's own, on loopback. */
#pragma once

#include <sys/types.h>

#include "daemon/base/problem.h"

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
