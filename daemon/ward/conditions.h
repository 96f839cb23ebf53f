/* The things that an alarm can be about. The database stores their names. */
#pragma once

#include "daemon/ward/limits.h"

#define VITAL_CONDITIONS(id, ...) CONDITION_##id##_LOW, CONDITION_##id##_HIGH,

enum condition {
    CONDITION_PRESSURE_LOW,
    CONDITION_PRESSURE_HIGH,
    OTHER_VITAL_TABLE(VITAL_CONDITIONS) /* CONDITION_PULSE_LOW, CONDITION_PULSE_HIGH, and so on */
    CONDITION_NEWS2,
    CONDITION_CHECK_PATIENT,
    CONDITION_UNASSIGNED_READING,
    CONDITION_OVERDUE,
    CONDITION_CUFF_LOST,
    CONDITION_BATTERY_LOW,
    CONDITION_CUFF_CLOCK,
    CONDITION_CUFF_QUEUE,
    CONDITION_BROKER_DOWN,
    CONDITION_STORAGE,
    CONDITION_NOTIFIER_FAILING,
    CONDITION_SINK_FAILING,
    CONDITION_WARD_UNPAGED,
    CONDITION_SESSION_LOST,
    CONDITION_NO_DISPLAY,
    CONDITION_COUNT
};

#define CONDITION_BIT(condition) (1u << (condition))
_Static_assert(CONDITION_COUNT <= 32, "a set of conditions fits an unsigned");

struct condition_facts {
    const char *name;  /* for programs */
    const char *title; /* for people */
    bool clinical;
    unsigned vitals; /* those whose limits raise it, if any do */
    enum side side;
};

const struct condition_facts *condition_facts(enum condition condition);

/* The condition with that name, or -1. */
int condition_find(const char *name);
