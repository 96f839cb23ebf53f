#include "proto/vital.h"

const char *vital_name(enum vital vital)
{
    static const char *const names[] = {"sys", "dia", "map", "pulse", "spo2", "temp", "resp"};
    return names[vital];
}

const char *vital_label(enum vital vital)
{
    static const char *const labels[] = {"Systolic", "Diastolic",   "MAP",        "Pulse",
                                         "SpO2",     "Temperature", "Respiration"};
    return labels[vital];
}

const char *vital_unit(enum vital vital)
{
    static const char *const units[] = {"mmHg", "mmHg", "mmHg", "/min", "%", "°C", "/min"};
    return units[vital];
}

int vital_steps(enum vital vital)
{
    return vital == VITAL_TEMP ? 10 : 1;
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
