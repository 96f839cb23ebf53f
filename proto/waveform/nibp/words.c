#include "proto/waveform/nibp.h"

#include <string.h>

const char *nibp_error_name(enum nibp_error error)
{
    static const char *const names[] = {
        [NIBP_OK] = "ok",
        [NIBP_SYSTOLIC_NOT_FOUND] = "systolic_not_found",
        [NIBP_DIASTOLIC_NOT_FOUND] = "diastolic_not_found",
        [NIBP_TOO_FAST] = "too_fast",
        [NIBP_MOVEMENT] = "movement",
        [NIBP_WEAK_PULSE] = "weak_pulse",
        [NIBP_NO_MEASUREMENT] = "no_measurement",
    };
    return names[error];
}

const char *nibp_error_advice(enum nibp_error error)
{
    static const char *const advice[] = {
        [NIBP_OK] = "",
        [NIBP_SYSTOLIC_NOT_FOUND] = "The pulse was still strong at the highest cuff pressure. "
                                    "Measure again, inflating 30 mmHg higher.",
        [NIBP_DIASTOLIC_NOT_FOUND] = "The pulse was still strong at the lowest cuff pressure. "
                                     "Measure again, and let the cuff down further.",
        [NIBP_TOO_FAST] = "The pressure changed too fast to catch enough beats. Check for a leak, "
                          "and let the cuff down at about 3 mmHg a second.",
        [NIBP_MOVEMENT] = "Movement or a break in the signal hid the pulse. "
                          "Rest the arm, keep it still and measure again.",
        [NIBP_WEAK_PULSE] = "The pulse was too weak to measure. Check the patient first, "
                            "then the cuff's size, fit and position.",
        [NIBP_NO_MEASUREMENT] = "The cuff was not taken steadily through a range of pressures. "
                                "Check the hose and measure again.",
    };
    return advice[error];
}

const char *nibp_method_name(enum nibp_method method)
{
    static const char *const names[NIBP_METHODS] = {"ratio", "slope", "count", "threshold"};
    return names[method];
}

int nibp_method_find(const char *name)
{
    for (int method = 0; method < NIBP_METHODS; method++)
        if (strcmp(name, nibp_method_name(method)) == 0)
            return method;
    return -1;
}

const char *nibp_verdict_name(enum nibp_verdict verdict)
{
    static const char *const names[] = {"used", "off_rhythm", "off_height", "disturbed", "ignored"};
    return names[verdict];
}
