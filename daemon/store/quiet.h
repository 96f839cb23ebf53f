/* Wards' choices for fewer alarms, spells of close watching, and what the alarm report reads. */
#pragma once

#include "daemon/base/ids.h"
#include "daemon/store/store.h"
#include "daemon/ward/alarm_report.h"

/* The choices of the ward with that name; none where there is no such ward. */
struct quiet store_quiet_load(struct store *store, const char *ward);
void store_quiet_save(struct store *store, int64_t ward, const struct quiet *quiet);

struct close_watch store_close_watch_load(struct store *store, int64_t patient);
void store_close_watch_save(struct store *store, int64_t patient, const struct close_watch *watch);

/* The open alarms that have awaited confirmation since a steady time, or longer. */
struct ids store_alarms_unconfirmed(struct store *store, int64_t since);

/* Gives the report the timelines of a ward's alarms that were open in its period. NULL is every
 * ward. */
void store_report_timelines(struct store *store, const char *ward, struct alarm_report *report);

/* Those whose last stay was on the ward, and reached into the period. */
struct ids store_patients_during(struct store *store, const char *ward, struct period period);
