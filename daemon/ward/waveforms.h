/* One signal of one measurement. The numbers of this enum are stored. */
#pragma once

#include "daemon/ward/readings.h"
#include "proto/signal.h"

#define SAMPLE_MISSING INT32_MIN

enum {
    WAVEFORM_QUIET_MS = 60 * 1000, /* so long without a snippet closes one */
    WAVEFORM_JOIN_MS = 120 * 1000, /* its reading arrives within this of its snippets */
    WAVEFORMS_OPEN_MAX = 32,       /* for one cuff */
};

enum waveform_state { WAVEFORM_OPEN, WAVEFORM_COMPLETE, WAVEFORM_UNFINISHED, WAVEFORM_REFUSED };

struct waveform {
    int64_t id, reading;
    char device[DEVICE_MAX + 1];
    struct sent_reading sent; /* its id, mrn, time and receipt */
    enum signal_kind signal;
    double rate, scale, offset;
    bool derive;
    int64_t started, heard; /* when its first and latest snippets arrived */
    int64_t length, held;   /* in samples, with and without the gaps */
    bool ended;             /* the snippet marked last has come */
    enum waveform_state state;
    bool settled; /* nothing is left to do with it */
};

struct snippet {
    struct waveform of;
    int64_t start, end;
    int32_t *samples;
};
