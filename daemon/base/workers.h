/* Threads for what is too slow for the event loop. A job belongs to a worker from its submission
 * until `done` is called, and to the loop before and after, so it needs no lock of its own. */
#pragma once

#include <stddef.h>
#include <systemd/sd-event.h>

struct job {
    void (*work)(void *context, void *tool); /* on a worker, with that worker's tool */
    void (*done)(void *context);             /* then on the loop */
    void *context;
    struct job *next;
};

struct workers;

/* Starts `count` threads. Each has one of `tools`, such as a connection; NULL gives them none. */
struct workers *workers_start(sd_event *loop, size_t count, void *const *tools);

/* Jobs start in order. The caller keeps `job` alive until its `done`. */
void workers_submit(struct workers *workers, struct job *job);

/* Finishes every job, with its `done` and any job which that submits, then ends the threads. Takes
 * NULL. */
void workers_stop(struct workers *workers);

/* Lets the station's loop have a processor before the calling thread, as every worker does. */
void thread_give_way(void);
