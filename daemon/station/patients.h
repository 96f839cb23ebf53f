/* Admitting, editing and discharging patients, and changing their limits. */
#pragma once

#include "daemon/station/station.h"

/* Admits the patient whose particulars are given, and fills in the rest. The record number of a
 * discharged patient readmits them, with their history and fresh limits, if their name or date of
 * birth agrees, or a person has `confirmed` that they are the same. An unknown ward or bed is made.
 */
bool station_patient_admit(struct station *station, const struct actor *actor,
                           struct patient *patient, bool confirmed, struct problem *problem);

/* Saves an admitted patient whose particulars or limits have been edited. A new profile brings its
 * own limits. */
bool station_patient_update(struct station *station, const struct actor *actor,
                            struct patient *patient, struct problem *problem);

/* Moves an admitted patient, whoever is in that bed: the caller sees that it ends up theirs alone.
 */
void station_patient_place(struct station *station, const struct actor *actor,
                           const struct patient *before, const char *ward, const char *bed);

/* Takes off their cuffs and closes their alarms. */
void station_patient_discharge(struct station *station, const struct actor *actor,
                               struct patient *patient);
