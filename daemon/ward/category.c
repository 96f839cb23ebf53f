#include "daemon/ward/category.h"

#include <limits.h>

enum { BANDS_MAX = 6, SYS_LOW_BELOW = 90 };

const char *const scheme_names[] = {"acc_aha", "esc", "esh"};

/* From the highest down to one that every pressure reaches. */
static const struct category bands[SCHEME_COUNT][BANDS_MAX] = {
    [SCHEME_ACC_AHA] = {{"severe", "Severe hypertension", 181, 121},
                        {"stage_2", "Stage 2 hypertension", 140, 90},
                        {"stage_1", "Stage 1 hypertension", 130, 80},
                        {"elevated", "Elevated", 120, INT_MAX},
                        {"normal", "Normal", 0, 0}},
    [SCHEME_ESC] = {{"hypertension", "Hypertension", 140, 90},
                    {"elevated", "Elevated", 120, 70},
                    {"non_elevated", "Non-elevated", 0, 0}},
    [SCHEME_ESH] = {{"grade_3", "Grade 3 hypertension", 180, 110},
                    {"grade_2", "Grade 2 hypertension", 160, 100},
                    {"grade_1", "Grade 1 hypertension", 140, 90},
                    {"high_normal", "High normal", 130, 85},
                    {"normal", "Normal", 120, 80},
                    {"optimal", "Optimal", 0, 0}},
};

const struct category *category_of(enum scheme scheme, enum profile profile, int sys, int dia)
{
    /* No scheme has a floor, but a patient in shock must not be shown as "optimal". */
    static const struct category low = {"low", "Low", 0, 0};
    if (profile != PROFILE_ADULT || !sys || !dia)
        return NULL;
    if (sys < SYS_LOW_BELOW)
        return &low;
    const struct category *band = bands[scheme];
    while (sys < band->sys && dia < band->dia)
        band++;
    return band;
}
