/* How the core's files call each other. Each calls only those above it here, and inbox.c and cuff.c
 * come last. Ports have no use for it. */
#pragma once

#include "firmware-client/core/cuff.h"
#include "firmware-client/core/message.h"
#include "proto/civil.h"
#include "proto/crc.h"

enum { CUFF_ID_SIZE = 3 * 11, CUFF_INTERVAL_MAX = 24 * 60 };

/* Above this, a cuff counts as inflated. */
#define CUFF_SLACK_MMHG 15.0f

/* clock.c: uptime and the time of day. */
void cuff_clock_step(struct cuff *cuff);
/* The present instant, or 0 if it is not known. */
int64_t cuff_clock_instant(const struct cuff *cuff);
/* Takes the time of a message, or 0. `is_of_newest` if it is the newest reading's receipt. */
void cuff_clock_learn(struct cuff *cuff, int64_t instant, bool is_of_newest);
/* Whether an expired command would be known: by the time, or since all that waited has come. */
bool cuff_clock_can_judge(const struct cuff *cuff);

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

/* steering.c: the target and the valve. */
void cuff_steering_begin(struct cuff *cuff);
/* Whether the sweep began too low and may be repeated. If so, the target has been raised. */
bool cuff_steering_raise(struct cuff *cuff, const struct nibp_result *result);
/* Sets the valve for this step. True once a second. */
bool cuff_steering_deflate(struct cuff *cuff);

/* record.c: readings and waveforms, and their messages. */
/* Whether it is 1 to `most` characters of printable ASCII. */
bool cuff_is_printable(struct span text, size_t most);
bool cuff_is_erased(const void *bytes, size_t size);
/* An empty reading of this moment, with an id of its own. */
struct cuff_record cuff_record_new(struct cuff *cuff);
void cuff_record_stamp(const struct cuff *cuff, struct cuff_record *record);
bool cuff_record_is(const struct cuff_key *key, struct span id);
bool cuff_record_publish(struct cuff *cuff, const struct cuff_record *record, bool wants_receipt);
/* False if it is offline, or the text was too long, or the port did not take it. */
bool cuff_publish(struct cuff *cuff, const char *leaf, const struct writer *writer);
/* The waveform of the measurement in hand. */
void cuff_stream_begin(struct cuff *cuff, enum signal_kind signal);
/* Both return false if a snippet could not be sent. */
bool cuff_stream_add(struct cuff *cuff, float value);
bool cuff_stream_end(struct cuff *cuff);

/* scan.c: whom a measurement names. */
void cuff_scan_apply(struct cuff *cuff, struct cuff_record *record);
/* The same for pulse and temperature between attempts, which use up no scan. */
void cuff_scan_mark_routine(const struct cuff *cuff, struct cuff_record *record);
void cuff_scan_note_outcome(struct cuff *cuff, bool succeeded);
/* Whether the cuff may still be on the arm of the last scanned attempt. */
bool cuff_scan_lingers(const struct cuff *cuff);
/* Whether the next reading will go to review unless someone scans. */
bool cuff_scan_is_wanted(const struct cuff *cuff);
/* Whether nothing may start, because a scanned attempt has just failed. */
bool cuff_scan_is_awaited(const struct cuff *cuff);

/* queue.c: readings that await their receipt. Adding and tidying may erase a sector. */
void cuff_queue_load(struct cuff *cuff);
void cuff_queue_add(struct cuff *cuff, const struct cuff_record *record);
void cuff_queue_tidy(struct cuff *cuff);
void cuff_queue_acknowledge(struct cuff *cuff, struct span id);
/* Counts a reading that will never be sent. */
void cuff_queue_note_loss(struct cuff *cuff);
/* How many readings a power cut would lose. */
unsigned cuff_queue_in_ram(const struct cuff *cuff);
void cuff_queue_rewind(struct cuff *cuff);
/* Offers the link the newest reading not sent since the last rewind. False if there is none. */
bool cuff_queue_send(struct cuff *cuff);

/* journal.c: struct cuff_facts, kept in flash. */
bool cuff_has_flash(const struct cuff_port *port);
void cuff_journal_load(struct cuff *cuff);
/* Writes them if they have changed, which may erase a sector. */
void cuff_journal_update(struct cuff *cuff);
/* The schedule in minutes, or 0. */
int cuff_interval(const struct cuff *cuff);

/* panel.c: display, light and beeper. */
void cuff_panel_draw(struct cuff *cuff);
void cuff_panel_blink(struct cuff *cuff);
void cuff_panel_beep(struct cuff *cuff);
bool cuff_panel_battery_low(const struct cuff *cuff);

/* link.c: what is sent, and when. */
void cuff_link_submit(struct cuff *cuff, const struct cuff_record *record);
void cuff_link_note_newest(struct cuff *cuff, const struct cuff_key *key);
void cuff_link_note_receipt(struct cuff *cuff);
/* `command` is the text of a JSON string, without its quotes. */
void cuff_link_answer(struct cuff *cuff, struct span command, const char *answer);
void cuff_link_step(struct cuff *cuff);

/* vitals.c: all that is measured with the cuff empty. */
void cuff_vitals_begin_strip(struct cuff *cuff, enum signal_kind signal);
/* Takes one sample of a check-up's strip. True once the strip is complete. */
bool cuff_vitals_step_strip(struct cuff *cuff, uint32_t missed);
/* Takes what a check-up reads after its strips. */
void cuff_vitals_end_checkup(struct cuff *cuff);
void cuff_vitals_step_idle(struct cuff *cuff, uint32_t missed);

/* cycle.c: one measurement, from start to release. */
void cuff_cycle_enter(struct cuff *cuff, enum cuff_state state);
/* Why a command cannot start one now, in a word for the station, or NULL. */
const char *cuff_cycle_refusal(const struct cuff *cuff);
/* For the button and the schedule: starts, or reports a fault, or shows that it is offline.
 * False if it is only too early, or a scan is awaited. */
bool cuff_cycle_request(struct cuff *cuff, enum cuff_state first);
void cuff_cycle_stop(struct cuff *cuff);
/* Begins the rest of an arm whose cuff may still hold air. */
void cuff_cycle_rest_blind(struct cuff *cuff);
/* Takes one sample, after `missed` that the port was too late for. */
void cuff_cycle_step(struct cuff *cuff, uint32_t missed);
