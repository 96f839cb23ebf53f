#include "daemon/ward/conditions.h"

#include "daemon/base/text.h"

#define LIMITS(vitals_, side_) .clinical = true, .vitals = (vitals_), .side = (side_)
#define BEYOND(id, side, name, title) \
    [CONDITION_##id##_##side] = {name, title, LIMITS(VITAL_BIT(VITAL_##id), SIDE_##side)},
#define LOW_AND_HIGH(id, key, label, ...) \
    BEYOND(id, LOW, #key "_low", label " low") BEYOND(id, HIGH, #key "_high", label " high")

static const struct condition_facts conditions[CONDITION_COUNT] = {
    [CONDITION_PRESSURE_LOW] = {"pressure_low", "Pressure low", LIMITS(VITALS_PRESSURE, SIDE_LOW)},
    [CONDITION_PRESSURE_HIGH] = {"pressure_high", "Pressure high",
                                 LIMITS(VITALS_PRESSURE, SIDE_HIGH)},
    [CONDITION_NEWS2] = {"news2", "NEWS2", .clinical = true},
    [CONDITION_CHECK_PATIENT] = {"check_patient", "Check patient", .clinical = false},
    [CONDITION_UNASSIGNED_READING] = {"unassigned_reading", "Unassigned reading",
                                      .clinical = false},
    [CONDITION_OVERDUE] = {"overdue", "Measurement overdue", .clinical = false},
    [CONDITION_CUFF_LOST] = {"cuff_lost", "Cuff lost", .clinical = false},
    [CONDITION_BATTERY_LOW] = {"battery_low", "Battery low", .clinical = false},
    [CONDITION_CUFF_CLOCK] = {"cuff_clock", "Cuff clock wrong", .clinical = false},
    [CONDITION_CUFF_QUEUE] = {"cuff_queue", "Cuff losing readings", .clinical = false},
    [CONDITION_BROKER_DOWN] = {"broker_down", "Broker down", .clinical = false},
    [CONDITION_STORAGE] = {"storage", "Storage failing", .clinical = false},
    [CONDITION_NOTIFIER_FAILING] = {"notifier_failing", "Notifier failing", .clinical = false},
    [CONDITION_SINK_FAILING] = {"sink_failing", "Results not delivered", .clinical = false},
    [CONDITION_WARD_UNPAGED] = {"ward_unpaged", "Ward not paged", .clinical = false},
    [CONDITION_SESSION_LOST] = {"session_lost", "Readings may be missing", .clinical = false},
    [CONDITION_NO_DISPLAY] = {"no_display", "No display", .clinical = false},
    OTHER_VITAL_TABLE(LOW_AND_HIGH) /* pulse_low, pulse_high, spo2_low, and so on */
};

const struct condition_facts *condition_facts(enum condition condition)
{
    return &conditions[condition];
}

int condition_find(const char *name)
{
    for (int condition = 0; condition < CONDITION_COUNT; condition++)
        if (text_equal(name, conditions[condition].name))
            return condition;
    return -1;
}
