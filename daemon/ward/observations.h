/* A set of observations: what a nurse entered at one time. Its values are a reading, whose id,
 * patient and voiding it shares. */
#pragma once

#include "daemon/ward/readings.h"

/* Of the reading that carries a set without values. It is stored, and never shown. */
#define VERDICT_NO_VALUES ((enum verdict)VERDICT_COUNT)

enum { OXYGEN_FLOW_STEPS = 10, OXYGEN_FLOW_MAX = 80, TOLD_MAX = 200 };

struct observation_set {
    int64_t id, patient, time;
    bool imported, voided;
    char by[ACTOR_NAME_MAX + 1]; /* "" where it is not known */
    int observed[OBSERVATION_COUNT];
    struct signature told; /* its note says whom */

    /* What its score is made of: its own values, and others from the chart around it. */
    bool scored; /* NEWS2 suited the patient */
    int inputs[NEWS2_PART_COUNT];
    int spo2_scale;    /* in force at its time; 0 if none was ever chosen */
    int64_t since;     /* the time of the oldest input that a nurse entered */
    bool was_complete; /* so other systems may hold a score of it */
};

bool observed_any(const int observed[OBSERVATION_COUNT]);

/* Whether a nurse observed something and measured nothing. */
bool sent_is_observed_only(const struct sent_reading *sent);

/* Records a flow in L/min, which also says that the patient is on oxygen. Returns what is wrong
 * with it, or NULL. */
const char *observed_flow_set(int observed[OBSERVATION_COUNT], double flow);

/* What a reading and what was observed with it give to a score; 0 for the rest. */
void news2_parts_from(const int values[VITAL_COUNT], const int observed[OBSERVATION_COUNT],
                      int parts[NEWS2_PART_COUNT]);

/* Its time is 0 if the set has no score. */
struct news2 observation_set_score(const struct observation_set *set);

/* Whether it has a score that lacks nothing. */
bool observation_set_is_complete(const struct observation_set *set);

/* When its score calls for the next full set. */
int64_t observation_set_due(const struct observation_set *set);
