/* The signals that a cuff may send as waveforms, and the limits on one waveform. */
#pragma once

enum signal_kind {
    SIGNAL_CUFF, /* mmHg */
    SIGNAL_ECG,  /* mV */
    SIGNAL_PPG,  /* any unit, rising with each pulse */
};
enum { SIGNAL_COUNT = SIGNAL_PPG + 1 };

enum {
    SIGNAL_RATE_MIN = 25,   /* Hz */
    SIGNAL_RATE_MAX = 1000, /* Hz */
    SIGNAL_SECONDS_MAX = 600,
    SIGNAL_SAMPLES_MAX = SIGNAL_RATE_MAX * SIGNAL_SECONDS_MAX,
};

/* The signal's word in messages: "cuff". */
const char *signal_name(enum signal_kind signal);

/* The signal with that word, or -1. */
int signal_find(const char *name);
