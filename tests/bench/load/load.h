/* The load tool. Each command is one thread, prints its result as a line of JSON, and ends the
 * program with a message where anything fails. */
#pragma once

#include <stdint.h>

/* Each is given on the command line as NAME=NUMBER, and is 0 otherwise. */
struct options {
    long broker;   /* its port on loopback */
    long cuffs;    /* how many take turns */
    long cuff;     /* the first of them */
    long first;    /* the number of each cuff's first reading */
    long count;    /* messages in all */
    long array;    /* readings in a message; 0 for a bare one */
    long window;   /* messages that the broker has not yet acknowledged, at most */
    long receipts; /* 1 if every reading asks for one, and not just the last */
    long ahead;    /* messages that have no receipt yet, at most; 0 for any number */
    long rate;     /* readings a second */
    long http;     /* the station's port on loopback */
    long screens;  /* event streams to keep open */
    long wards;    /* how many the screens are dealt among; 0 if each shows them all */
};

/* Publishes as fast as the window allows, and times from the first message to the last receipt. */
void flood_run(const struct options *options);

/* Takes `count` messages, does nothing with them, and then sends one receipt. */
void idle_run(const struct options *options);

/* Publishes at a steady rate until its input closes, and times each alarm. */
void probe_run(const struct options *options);

/* How long a command waits for something that is owed. */
enum { PATIENCE_S = 120 };
#define SECOND_NS INT64_C(1000000000)

int64_t steady_ns(void);
int64_t wall_ms(void);
