/* The fields of one reading. Each is read alone, so that a bad one costs no other. */
#pragma once

#include "daemon/formats/json_salvage.h"

/* A cuff's reading. A bad field is dropped, or leaves a doubt that sends the reading to review;
 * only what is no object leaves a fault. A member of type cJSON_Invalid is a bad field. */
void reading_salvage(const cJSON *object, struct sent_reading *sent);

/* A person's entry. They can be asked again, so any bad field leaves a fault. */
void reading_from_json(const cJSON *object, struct sent_reading *sent);

/* Whether it is a usual spelling of mmHg or kPa. */
bool unit_is_known(const cJSON *item);

/* Records why a reading cannot be understood, unless a reason is there already. */
void sent_reading_fail(struct sent_reading *sent, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Sends a reading to review, by giving it an mrn that is no patient's. The reviewer sees the start
 * of `clue` in it. */
void sent_reading_disown(struct sent_reading *sent, const char *clue);

/* Whether it has an mrn that could be read. */
bool sent_reading_names_patient(const struct sent_reading *sent);
