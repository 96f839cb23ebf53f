/* Readings, and the corrections made to them. */
#pragma once

#include "daemon/base/buffer.h"
#include "daemon/base/ids.h"
#include "daemon/store/store.h"
#include "daemon/ward/cuffs.h"
#include "daemon/ward/limits.h"
#include "daemon/ward/readings.h"

/* When the same reading was first received, or 0 if it is new. */
int64_t store_reading_first_received(struct store *store, const struct reading *reading,
                                     const struct reading_identity *identity);

/* Gives the reading its id. `identity` may be NULL. */
void store_reading_add(struct store *store, struct reading *reading,
                       const struct reading_identity *identity);

bool store_reading_load(struct store *store, int64_t id, struct reading *reading);

/* These numbers are stored. */
enum correction {
    CORRECTION_VOIDED,
    CORRECTION_ASSIGNED, /* by a person */
    CORRECTION_REFILED,  /* because the cuff turned out to have been on someone else */
    CORRECTION_DISMISSED,
    CORRECTION_DOUBTED,    /* it turned suspect */
    CORRECTION_RENUMBERED, /* its patient was given another record number */
    CORRECTION_RESCORED,   /* the complete score of its set of observations has changed */
};

void store_reading_rescored(struct store *store, int64_t reading, int64_t time);

/* Saves what may change about a reading, and records who changed it. */
void store_reading_correct(struct store *store, const struct reading *reading, enum correction kind,
                           int64_t former_patient, const struct signature *signature);

/* Records that the readings of the patient's stay are leaving the record number that is stored. */
void store_readings_renumber(struct store *store, int64_t patient,
                             const struct signature *signature);

/* The id of the last reading ever stored, even if it has been deleted; or 0. */
int64_t store_reading_last_id(struct store *store);

/* What the assignment's cuff may have measured from `time` on and has filed under its patient, by
 * the rules alone, and even beyond the assignment's end; in order of arrival. */
struct ids store_readings_filed_since(struct store *store, const struct assignment *assignment,
                                      int64_t time);

/* The priority of the cuff's unassigned readings; PRIORITY_NONE if none waits. */
enum priority store_unassigned_priority(struct store *store, const char *device);

/* The last 500 of the cuff's unassigned readings that are not marked critical. */
struct ids store_unassigned_mild(struct store *store, const char *device);
void store_reading_mark_critical(struct store *store, int64_t id);

int64_t store_verdict_count(struct store *store, enum verdict verdict);

typedef void reading_visitor(void *context, const struct reading *reading);

/* What a list of a patient's readings holds besides those accepted and suspect. */
enum { READINGS_VOIDED = 1 << 0, READINGS_REJECTED = 1 << 1, READINGS_NO_VALUES = 1 << 2 };

void store_readings_of_patient(struct store *store, int64_t patient, unsigned also,
                               struct page *page, reading_visitor *visit, void *context);
void store_readings_to_review(struct store *store, enum review review, struct page *page,
                              reading_visitor *visit, void *context);

/* Keeps the first MESSAGE_MAX bytes of what a rejected reading arrived as. The oldest payloads go
 * once there are more than PAYLOADS_MAX bytes of them. */
enum { PAYLOADS_MAX = 16 * 1024 * 1024 };
void store_payload_add(struct store *store, int64_t reading, const void *bytes, size_t size);

/* Appends up to `most` bytes of the payload. Returns its size as sent, or -1 if none is kept. */
int64_t store_payload_load(struct store *store, int64_t reading, size_t most, struct buffer *bytes);

/* Whether the reading's patient has one with the same time and values. A voided one counts, or a
 * second import would bring it back. */
bool store_reading_has_twin(struct store *store, const struct reading *reading);

/* How far a reading is believed, as bits. A voided one is only that. */
enum { STANDING_ACCEPTED = 1 << 0, STANDING_SUSPECT = 1 << 1, STANDING_VOIDED = 1 << 2 };

struct reading_filter {
    int64_t patient;
    unsigned vitals; /* it has a value for at least one of these */
    bool consciousness, breathing, oxygen_flow, score; /* or its set has one of these, in full */
    unsigned standings;                                /* and one of these */
};

/* Rejected readings are never found. */
void store_readings_search(struct store *store, const struct reading_filter *filter,
                           struct page *page, reading_visitor *visit, void *context);
