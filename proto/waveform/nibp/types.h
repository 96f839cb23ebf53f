/* What goes into the cuff analysis and what comes out. Include proto/waveform/nibp.h. */
#pragma once

#include "proto/signal.h"

#include <stdbool.h>

#define NIBP_SYS_RATIO 0.45f
#define NIBP_DIA_RATIO 0.76f
#define NIBP_RATIO_MIN 0.2f
#define NIBP_RATIO_MAX 0.9f

enum nibp_method { NIBP_RATIO, NIBP_SLOPE, NIBP_COUNT, NIBP_THRESHOLD };
enum { NIBP_METHODS = NIBP_THRESHOLD + 1 };

/* All but the rate may be left zero. */
struct nibp_settings {
    float rate_hz;
    enum nibp_method method;
    float sys_ratio, dia_ratio; /* of the envelope's peak; zero for the defaults above */
    bool neonate; /* expect weaker pulses and lower pressures; children need nothing */
};

enum nibp_phase { NIBP_RESTING, NIBP_INFLATING, NIBP_DEFLATING, NIBP_DONE };

enum nibp_error {
    NIBP_OK,
    NIBP_SYSTOLIC_NOT_FOUND,
    NIBP_DIASTOLIC_NOT_FOUND,
    NIBP_TOO_FAST,
    NIBP_MOVEMENT,
    NIBP_WEAK_PULSE,
    NIBP_NO_MEASUREMENT,
};

/* With an error, all else is zero. Without, dia < map < sys. */
struct nibp_result {
    enum nibp_error error;
    int sys, dia, map; /* mmHg */
    int pulse;         /* a minute */
    float amplitude;   /* the greatest pulse height, mmHg */
    bool irregular;
    bool on_inflation;
    int beats_used, beats_refused;
};

enum nibp_verdict {
    NIBP_BEAT_USED,
    NIBP_BEAT_OFF_RHYTHM,
    NIBP_BEAT_OFF_HEIGHT,
    NIBP_BEAT_DISTURBED, /* by movement, the valve, saturation or a gap */
    NIBP_BEAT_IGNORED,   /* a ripple, or outside the sweep; nibp_beat() leaves these out */
};

struct nibp_beat {
    float seconds; /* of the upstroke, from the first sample */
    float pressure, height;
    enum nibp_verdict verdict;
};

struct nibp_point {
    float pressure, height;
};
