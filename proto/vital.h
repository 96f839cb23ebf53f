/* The things that a cuff measures. Everywhere inside cuffd a value is a whole number in the
 * vital's own steps: tenths of a degree for temperature, and ordinary units for the rest. No vital
 * can be zero, so zero means "not measured". */
#pragma once

#include <stdbool.h>

enum vital { VITAL_SYS, VITAL_DIA, VITAL_MAP, VITAL_PULSE, VITAL_SPO2, VITAL_TEMP, VITAL_RESP };
enum { VITAL_COUNT = VITAL_RESP + 1 };

#define MMHG_PER_KPA 7.50062

/* Sets of vitals are bit masks. */
#define VITAL_BIT(vital) (1u << (vital))
#define VITALS_PRESSURE (VITAL_BIT(VITAL_SYS) | VITAL_BIT(VITAL_DIA) | VITAL_BIT(VITAL_MAP))

/* What a cuff may say about a reading, as bits. */
enum reading_flag {
    FLAG_MOVEMENT = 1 << 0,
    FLAG_LOOSE_CUFF = 1 << 1,
    FLAG_POSITION = 1 << 2,
    FLAG_IRREGULAR = 1 << 3,
    FLAG_TIME_UNKNOWN = 1 << 4,
};
enum { FLAG_COUNT = 5 };

/* The vital's key in messages: "sys". */
const char *vital_name(enum vital vital);

/* The vital for people to read: "Systolic". */
const char *vital_label(enum vital vital);

/* The unit for people to read: "mmHg". */
const char *vital_unit(enum vital vital);

/* Steps in one unit: 10 for temperature, else 1. */
int vital_steps(enum vital vital);

bool vital_is_pressure(enum vital vital);

/* The three pressures are measured together, and go by VITAL_SYS. Any other vital goes by itself.
 */
enum vital vital_group(enum vital vital);

/* The word in messages for the flag 1 << `bit`. */
const char *flag_name(int bit);
