/* The things that a cuff measures. Everywhere inside cuffd a value is a whole number in the
 * vital's own steps: tenths of a degree for temperature, and ordinary units for the rest. No vital
 * can be zero, so zero means "not measured". */
#pragma once

#include <stdbool.h>

/* The table of vitals. A row gives the end of the vital's name in C (VITAL_SYS), its key in
 * messages and its column in the database, its label, its unit, and its steps in one unit: 1 or 10.
 *
 * A vital's number is stored, so a new one goes last. docs/architecture.md has the recipe. */
/* clang-format off */
#define PRESSURE_TABLE(ROW) \
    ROW(SYS,   sys,   "Systolic",    "mmHg", 1) \
    ROW(DIA,   dia,   "Diastolic",   "mmHg", 1) \
    ROW(MAP,   map,   "MAP",         "mmHg", 1)
#define OTHER_VITAL_TABLE(ROW) \
    ROW(PULSE, pulse, "Pulse",       "/min", 1) \
    ROW(SPO2,  spo2,  "SpO2",        "%",    1) \
    ROW(TEMP,  temp,  "Temperature", "°C",   10) \
    ROW(RESP,  resp,  "Respiration", "/min", 1)
#define VITAL_TABLE(ROW) PRESSURE_TABLE(ROW) OTHER_VITAL_TABLE(ROW)
/* clang-format on */

#define VITAL_CONSTANT(id, ...) VITAL_##id,
enum vital { VITAL_TABLE(VITAL_CONSTANT) };

#define VITAL_COUNTED(id, ...) VITAL_COUNTED_##id,
enum { VITAL_TABLE(VITAL_COUNTED) VITAL_COUNT };

/* The vitals of the first release. Stored layouts that have a place for each vital count by this,
 * so that a further one moves nothing. */
enum { VITAL_ORIGINAL_COUNT = 7 };
_Static_assert(VITAL_RESP + 1 == VITAL_ORIGINAL_COUNT, "a new vital goes last");
_Static_assert(VITAL_COUNT <= 16, "a set of vitals fits 16 bits");

/* Follows each array that is indexed by vital and written by hand, and has no stated size. */
#define EVERY_VITAL_IS_IN(array) \
    _Static_assert(sizeof(array) / sizeof(array)[0] == VITAL_COUNT, \
                   "each vital needs a row in " #array)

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

/* The patients that a cuff is set up for. The numbers are stored. */
enum cuff_category { CUFF_ADULT, CUFF_PAEDIATRIC, CUFF_NEONATAL };
enum { CUFF_CATEGORY_COUNT = CUFF_NEONATAL + 1 };
extern const char *const cuff_category_names[CUFF_CATEGORY_COUNT];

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
