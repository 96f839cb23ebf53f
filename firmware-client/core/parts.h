/* How the core's files call each other. Ports have no use for it. */
#pragma once

#include "firmware-client/core/cuff.h"
#include "proto/civil.h"
#include "proto/message.h"

enum { CUFF_ID_SIZE = 3 * 11, CUFF_INTERVAL_MAX = 24 * 60, CUFF_BATTERY_LOW = 15 };

/* Above this, a cuff counts as inflated. */
#define CUFF_SLACK_MMHG 15.0f

/* gauge.c: from converter counts to mmHg. */
void cuff_gauge_read(struct cuff *cuff);
bool cuff_gauge_in_range(const struct cuff *cuff);
bool cuff_gauge_pulses_saturated(const struct cuff *cuff);
float cuff_gauge_pulses(const struct cuff *cuff);
/* The pressure with its pulses, as finely as the board's channels give it together. */
float cuff_gauge_trace(const struct cuff *cuff);

/* safety.c: the limits that hold whatever the node is told. */
struct cuff_limits {
    int first_target, least_target, most_target;
    int margin; /* how far a target lies above the last systolic */
    int floor;  /* where a deflation ends at the latest */
    int trip_mmhg, trip_ms;
};
const struct cuff_limits *cuff_limits(const struct cuff *cuff);
/* What forbids the present inflation or deflation to go on, if anything. */
enum cuff_fault cuff_safety_check(struct cuff *cuff);
/* What forbids an empty cuff to start, if anything. */
enum cuff_fault cuff_safety_check_empty(const struct cuff *cuff);

/* cycle.c: one measurement, from start to release. */
void cuff_cycle_enter(struct cuff *cuff, enum cuff_state state);
/* Why a measurement cannot start now, in a word for the station, or NULL. */
const char *cuff_cycle_refusal(const struct cuff *cuff);
/* For the button and the schedule: starts, or reports a fault, or shows that it is offline.
 * False if it is only too early. */
bool cuff_cycle_request(struct cuff *cuff, enum cuff_state first);
void cuff_cycle_stop(struct cuff *cuff);
/* Takes one sample, after `missed` that the port was too late for. */
void cuff_cycle_step(struct cuff *cuff, uint32_t missed);

/* vitals.c: all that is measured with the cuff empty. */
void cuff_vitals_begin_strip(struct cuff *cuff, enum signal_kind signal);
void cuff_vitals_step_checkup(struct cuff *cuff, uint32_t missed);
void cuff_vitals_step_idle(struct cuff *cuff, uint32_t missed);

/* record.c: readings and their messages. */
uint32_t cuff_hash(const void *bytes, size_t size);
bool cuff_is_erased(const void *bytes, size_t size);
/* An empty reading of this moment, with an id of its own. */
struct cuff_record cuff_record_new(struct cuff *cuff);
void cuff_record_stamp(const struct cuff *cuff, struct cuff_record *record);
void cuff_record_id(const struct cuff_key *key, char id[CUFF_ID_SIZE]);
/* The result points into `record` and `id`. */
struct message_origin cuff_record_origin(const struct cuff *cuff, const struct cuff_record *record,
                                         char id[CUFF_ID_SIZE]);
bool cuff_record_publish(struct cuff *cuff, const struct cuff_record *record, bool wants_receipt);
const char *cuff_error_name(unsigned error);

/* stream.c: the waveform of the measurement in hand. */
void cuff_stream_begin(struct cuff *cuff, enum signal_kind signal);
/* Both return false if a snippet could not be sent. */
bool cuff_stream_add(struct cuff *cuff, float value);
bool cuff_stream_end(struct cuff *cuff);

/* journal.c: the count of starts and the schedule, kept in flash. */
void cuff_journal_load(struct cuff *cuff);
void cuff_journal_save(struct cuff *cuff);

/* queue.c: readings that await their receipt. Adding and tidying may erase a sector. */
void cuff_queue_load(struct cuff *cuff);
void cuff_queue_add(struct cuff *cuff, const struct cuff_record *record);
void cuff_queue_tidy(struct cuff *cuff);
void cuff_queue_acknowledge(struct cuff *cuff, struct span id);
void cuff_queue_rewind(struct cuff *cuff);
/* Offers the link the newest reading not sent since the last rewind. False if there is none. */
bool cuff_queue_send(struct cuff *cuff);

/* link.c: what is sent, and when. */
bool cuff_link_publish(struct cuff *cuff, const char *leaf, const struct writer *writer);
void cuff_link_submit(struct cuff *cuff, const struct cuff_record *record);
void cuff_link_note_receipt(struct cuff *cuff);
/* `command` is the text of a JSON string, without its quotes. */
void cuff_link_answer(struct cuff *cuff, struct span command, const char *answer);
void cuff_link_step(struct cuff *cuff);

/* cuff.c: the schedule in minutes, or 0. */
int cuff_interval(const struct cuff *cuff);

/* panel.c: buttons, display and light. */
void cuff_panel_read(struct cuff *cuff);
void cuff_panel_draw(struct cuff *cuff);
void cuff_panel_blink(struct cuff *cuff);
void cuff_panel_beep(struct cuff *cuff);
bool cuff_panel_battery_low(const struct cuff *cuff);
