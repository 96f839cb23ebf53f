/* What a measurement leaves behind: its readings, and what the display shows. The valve is open by
 * now, since queueing a reading may erase flash. */
#include "firmware-client/core/parts.h"

#include <string.h>

/* What a check-up found goes as a reading of its own, where the pressure cannot carry it. */
static void submit_other_vitals(struct cuff *cuff)
{
    struct cuff_record *record = &cuff->cycle.record;
    if (record->values[VITAL_PULSE] || record->values[VITAL_SPO2] || record->values[VITAL_TEMP]) {
        struct cuff_record found = *record;
        found.key = cuff_record_new(cuff).key;
        cuff_link_submit(cuff, &found);
    }
    memset(record->values, 0, sizeof record->values);
    record->flags = 0;
}

static void note_failure(struct cuff *cuff, unsigned error)
{
    cuff->panel.error = (uint8_t)error;
    cuff_panel_beep(cuff);
    cuff_scan_note_outcome(cuff, false);
}

static void note_success(struct cuff *cuff, const struct nibp_result *result)
{
    /* After a scanned patient, the next arm is probably another's. */
    cuff->cycle.last_sys = cuff->cycle.record.mrn[0] ? 0 : result->sys;
    cuff_scan_note_outcome(cuff, true);
}

void cuff_outcome_fail(struct cuff *cuff, unsigned error)
{
    struct cuff_record *record = &cuff->cycle.record;
    note_failure(cuff, error);
    cuff_record_stamp(cuff, record);
    submit_other_vitals(cuff);
    record->error = (uint8_t)error;
    if (error != CUFF_STOPPED)
        cuff_link_submit(cuff, record);
}

static void succeed(struct cuff *cuff, const struct nibp_result *result)
{
    struct cuff_record *record = &cuff->cycle.record;
    note_success(cuff, result);
    cuff->panel.sys = record->values[VITAL_SYS] = (int16_t)result->sys;
    cuff->panel.dia = record->values[VITAL_DIA] = (int16_t)result->dia;
    cuff->panel.pulse = record->values[VITAL_PULSE] = (int16_t)result->pulse;
    record->values[VITAL_MAP] = (int16_t)result->map;
    record->flags |= result->irregular ? FLAG_IRREGULAR : 0;
    cuff_record_stamp(cuff, record);
    cuff_link_submit(cuff, record);
}

/* The station makes the reading from the stream, so the node's own figures go nowhere. */
static void report_thin(struct cuff *cuff, const struct nibp_result *result)
{
    if (!cuff_stream_end(cuff)) {
        cuff_outcome_fail(cuff, CUFF_OFFLINE);
        return;
    }
    if (result->error)
        note_failure(cuff, result->error);
    else
        note_success(cuff, result);
    cuff_link_note_newest(cuff, &cuff->cycle.record.key);
    submit_other_vitals(cuff);
}

void cuff_outcome_report(struct cuff *cuff, const struct nibp_result *result)
{
    if (cuff->settings.thin) {
        report_thin(cuff, result);
        return;
    }
    if (result->error)
        cuff_outcome_fail(cuff, result->error);
    else
        succeed(cuff, result);
    cuff_stream_end(cuff);
}
