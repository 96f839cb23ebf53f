/* The National Early Warning Score 2 of the Royal College of Physicians (2017), for adults.
 * What is missing scores nothing, so an incomplete total is a lower bound. */
#pragma once

#include "daemon/ward/patients.h"

/* The numbers of these three enums are stored. In each, zero is "not given". */
enum breathing { BREATHING_AIR = 1, BREATHING_OXYGEN };
enum consciousness {
    CONSCIOUSNESS_ALERT = 1,
    CONSCIOUSNESS_CONFUSED,
    CONSCIOUSNESS_VOICE,
    CONSCIOUSNESS_PAIN,
    CONSCIOUSNESS_UNRESPONSIVE,
    CONSCIOUSNESS_COUNT
};
extern const char *const consciousness_names[CONSCIOUSNESS_COUNT];

/* What only a nurse can tell. The flow is in tenths of a litre a minute. */
enum observation {
    OBSERVED_BREATHING,
    OBSERVED_CONSCIOUSNESS,
    OBSERVED_SPO2_SCALE,
    OBSERVED_OXYGEN_FLOW
};
enum { OBSERVATION_COUNT = OBSERVED_OXYGEN_FLOW + 1 };

enum news2_part {
    NEWS2_RESP,
    NEWS2_SPO2,
    NEWS2_OXYGEN,
    NEWS2_SYS,
    NEWS2_PULSE,
    NEWS2_CONSCIOUSNESS,
    NEWS2_TEMP,
    NEWS2_PART_COUNT
};
extern const char *const news2_part_names[NEWS2_PART_COUNT];

enum news2_band { NEWS2_LOW, NEWS2_LOW_MEDIUM, NEWS2_MEDIUM, NEWS2_HIGH, NEWS2_BAND_COUNT };
extern const char *const news2_band_names[NEWS2_BAND_COUNT];

/* Which scores raise a patient's alarm. These numbers are stored. */
enum news2_when { NEWS2_WHEN_OBSERVED, NEWS2_WHEN_ALWAYS, NEWS2_WHEN_NEVER };
enum { NEWS2_WHEN_COUNT = NEWS2_WHEN_NEVER + 1 };
extern const char *const news2_when_names[NEWS2_WHEN_COUNT];

/* The newest value of each part, however old; 0 where there is none. */
struct news2_inputs {
    struct news2_input {
        int value;
        int64_t time;
        bool by_nurse;
    } of[NEWS2_PART_COUNT];
    int spo2_scale;
    int64_t suspect_time; /* of the newest of them that is in a suspect reading, or 0 */
};

struct news2 {
    int64_t time; /* of the newest input; 0 if there is none */
    int total, points[NEWS2_PART_COUNT];
    unsigned missing; /* parts, as bits */
    enum news2_band band;
    bool observed; /* a nurse entered one of its parts */
};

/* It is made for those of 16 or more who are not pregnant. */
bool news2_suits(const struct patient *patient, int64_t now);

/* Scores the inputs that are at most `window` older than the newest. */
struct news2 news2_score(const struct news2_inputs *inputs, int64_t window);

/* The priority of its alarm. */
enum priority news2_priority(const struct news2 *score);

/* "NEWS2 is at least 5; missing: resp, oxygen" */
void news2_describe(const struct news2 *score, char *text, size_t room);

/* One band of a part's chart. The last goes up to INT_MAX. */
struct news2_step {
    int up_to, points;
};

const struct news2_step *news2_steps(enum news2_part part, int spo2_scale, bool on_oxygen);
int news2_points(const struct news2_step *steps, int value);

/* What a score calls for, modelled on the Royal College's thresholds. */
struct news2_response {
    const char *score, *text;
    int minutes; /* until the next full set */
};

/* For a total of 0, and then for each band. */
enum { NEWS2_RESPONSE_COUNT = NEWS2_BAND_COUNT + 1 };
extern const struct news2_response news2_responses[NEWS2_RESPONSE_COUNT];

const struct news2_response *news2_response(const struct news2 *score);

/* Its response's words; but a low score that lacks parts reassures nobody. */
const char *news2_advice(const struct news2 *score);
