#include "proto/signal.h"

#include <string.h>

static const char *const names[SIGNAL_COUNT] = {"cuff", "ecg", "ppg"};

const char *signal_name(enum signal_kind signal)
{
    return names[signal];
}

int signal_find(const char *name)
{
    for (int signal = 0; signal < SIGNAL_COUNT; signal++)
        if (strcmp(name, names[signal]) == 0)
            return signal;
    return -1;
}
