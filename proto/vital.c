#include "proto/vital.h"

#define FACTS(id, key, label, unit, steps) {#key, label, unit, steps},
static const struct {
    const char *name, *label, *unit;
    int steps;
} vitals[VITAL_COUNT] = {VITAL_TABLE(FACTS)};

#define STEPS_CHECK(id, key, label, unit, steps) \
    _Static_assert((steps) == 1 || (steps) == 10, "values are written with one decimal at most");
VITAL_TABLE(STEPS_CHECK)

const char *const cuff_category_names[] = {"adult", "paediatric", "neonatal"};

const char *vital_name(enum vital vital)
{
    return vitals[vital].name;
}

const char *vital_label(enum vital vital)
{
    return vitals[vital].label;
}

const char *vital_unit(enum vital vital)
{
    return vitals[vital].unit;
}

int vital_steps(enum vital vital)
{
    return vitals[vital].steps;
}

bool vital_is_pressure(enum vital vital)
{
    return VITAL_BIT(vital) & VITALS_PRESSURE;
}

enum vital vital_group(enum vital vital)
{
    return vital_is_pressure(vital) ? VITAL_SYS : vital;
}

const char *flag_name(int bit)
{
    static const char *const names[] = {"movement", "loose_cuff", "position", "irregular",
                                        "time_unknown"};
    return names[bit];
}
