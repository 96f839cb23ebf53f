/* The things that an alarm can be about. The database stores their names. */
#pragma once

#include "daemon/ward/limits.h"

enum condition {
    CONDITION_PRESSURE_LOW,
    CONDITION_PRESSURE_HIGH,
    CONDITION_PULSE_LOW,
    CONDITION_PULSE_HIGH,
    CONDITION_SPO2_LOW,
    CONDITION_SPO2_HIGH,
    CONDITION_TEMP_LOW,
    CONDITION_TEMP_HIGH,
    CONDITION_RESP_LOW,
    CONDITION_RESP_HIGH,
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
