/* A program that the demo runs, and that cannot outlive it. */
#pragma once

#include <sys/types.h>

/* Runs `argv`, with its output thrown away and its errors shown. Returns its id, or -1. */
pid_t child_start(const char *const *argv);

/* Ends it and waits for that. Takes 0 and -1. */
void child_stop(pid_t child);
