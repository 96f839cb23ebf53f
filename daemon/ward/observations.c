#include "daemon/ward/observations.h"

#include <math.h>

bool observed_any(const int observed[OBSERVATION_COUNT])
{
    for (int kind = 0; kind < OBSERVATION_COUNT; kind++)
        if (observed[kind])
            return true;
    return false;
}

bool sent_is_observed_only(const struct sent_reading *sent)
{
    return observed_any(sent->observed) && !sent->given && !sent->spoilt && !*sent->fault &&
           !*sent->error;
}

const char *observed_flow_set(int observed[OBSERVATION_COUNT], double flow)
{
    double steps = round(flow * OXYGEN_FLOW_STEPS);
    if (!(steps >= 1 && steps <= OXYGEN_FLOW_MAX * OXYGEN_FLOW_STEPS))
        return "must be a number from 0.1 to 80 L/min";
    if (observed[OBSERVED_BREATHING] == BREATHING_AIR)
        return "cannot be given for a patient on air";
    observed[OBSERVED_BREATHING] = BREATHING_OXYGEN;
    observed[OBSERVED_OXYGEN_FLOW] = (int)steps;
    return NULL;
}

void news2_parts_from(const int values[VITAL_COUNT], const int observed[OBSERVATION_COUNT],
                      int parts[NEWS2_PART_COUNT])
{
    parts[NEWS2_RESP] = values[VITAL_RESP];
    parts[NEWS2_SPO2] = values[VITAL_SPO2];
    parts[NEWS2_OXYGEN] = observed[OBSERVED_BREATHING];
    parts[NEWS2_SYS] = values[VITAL_SYS];
    parts[NEWS2_PULSE] = values[VITAL_PULSE];
    parts[NEWS2_CONSCIOUSNESS] = observed[OBSERVED_CONSCIOUSNESS];
    parts[NEWS2_TEMP] = values[VITAL_TEMP];
}

struct news2 observation_set_score(const struct observation_set *set)
{
    struct news2_inputs inputs = {.spo2_scale = set->spo2_scale};
    for (int part = 0; set->scored && part < NEWS2_PART_COUNT; part++)
        if (set->inputs[part])
            inputs.of[part] = (struct news2_input){set->inputs[part], set->time, true};
    return news2_score(&inputs, 0);
}

bool observation_set_is_complete(const struct observation_set *set)
{
    return !observation_set_score(set).missing;
}

int64_t observation_set_due(const struct observation_set *set)
{
    struct news2 score = observation_set_score(set);
    /* Taking a temperature again does not put off counting the breaths. */
    return (score.missing ? set->time : set->since) + news2_response(&score)->minutes * MINUTE_MS;
}
