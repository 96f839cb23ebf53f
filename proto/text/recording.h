/* A recording of one signal, read from the text that a logger or a spreadsheet wrote, as evenly
 * spaced samples. docs/recordings.md lists what is taken. */
#pragma once

#include "proto/signal.h"
#include "proto/text/span.h"

enum {
    RECORDING_FILE_MAX = 64 * 1024 * 1024, /* bytes: a caller need read no more of a file */
    RECORDING_GAP_MAX_S = 2,               /* the longest gap that is bridged */
    RECORDING_PROBLEM_SIZE = 200,
};

struct recording_options {
    enum signal_kind signal; /* the column to prefer, and what an unnamed one holds */
    double rate;             /* Hz, for a file with no times; else 0 */
};

/* About 10 MB, so not for the stack. It needs no initialising. */
struct recording {
    enum signal_kind signal; /* the header's word, which may not be the one preferred */
    int rate;                /* Hz, SIGNAL_RATE_MIN to SIGNAL_RATE_MAX */
    size_t count;            /* at least 2 */
    float bridged_s;         /* how much of it was missing, and is drawn as straight lines */
    float samples[SIGNAL_SAMPLES_MAX];
    char problem[RECORDING_PROBLEM_SIZE]; /* such as: line 7: "12o.5" is not a number */

    /* The reader's working space. One row more, since ten minutes may include both ends. */
    struct recording_row {
        float time, value;
        unsigned line;
    } rows[SIGNAL_SAMPLES_MAX + 1];
};

/* Reads text that came from text_decode(). On failure only `problem` is set. */
bool recording_read(struct recording *recording, struct span text,
                    struct recording_options options);
