/* One measurement, from start to release, and what it leaves behind. */
#include "firmware-client/core/parts.h"

#include <string.h>

enum {
    ZEROING_MS = 500,
    RELEASE_MIN_MS = 2000,
    RELEASE_MAX_MS = 10000,
    DRAIN_MS = 5000, /* what an open valve needs to empty a full cuff */
    REST_MS = 30000,
    HAND_REST_MS = 3000,
};

#define EMPTY_MMHG 4.0f

/* The outcome comes first here: readings, and what the display shows. The valve is open by then,
 * since queueing a reading may erase flash. */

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

/* `error` is as in struct cuff_record. */
static void report_failure(struct cuff *cuff, unsigned error)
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
        report_failure(cuff, CUFF_OFFLINE);
        return;
    }
    if (result->error)
        note_failure(cuff, result->error);
    else
        note_success(cuff, result);
    cuff_link_note_newest(cuff, &cuff->cycle.record.key);
    submit_other_vitals(cuff);
}

static void report_result(struct cuff *cuff, const struct nibp_result *result)
{
    if (cuff->settings.thin) {
        report_thin(cuff, result);
        return;
    }
    if (result->error)
        report_failure(cuff, result->error);
    else
        succeed(cuff, result);
    cuff_stream_end(cuff);
}

/* The pump runs only in CUFF_INFLATING, and the valve is wide open in all but that state and
 * CUFF_DEFLATING. cuff_cycle_enter() alone changes the state, and sets both as it does. */
void cuff_cycle_enter(struct cuff *cuff, enum cuff_state state)
{
    const struct cuff_port *port = &cuff->port;
    struct cuff_cycle *cycle = &cuff->cycle;
    if (port->pump)
        port->pump(port->context, state == CUFF_INFLATING && !cuff->settings.hand_pumped);
    if (port->valve)
        port->valve(port->context, state == CUFF_INFLATING || state == CUFF_DEFLATING ? 0 : 1);
    cuff->state = state;
    cuff->taking_vitals = false;
    cuff->gauge.changed_at = cycle->entered_at = cycle->window_at = cycle->steered_at = cuff->now;
    cycle->window_mmhg = cuff->gauge.smooth;
    cycle->steered_mmhg = cuff->gauge.mmhg;
    cycle->zero_sum = 0;
    cycle->zero_count = 0;
    cuff->panel.draw_at = cuff->now;
}

static void begin(struct cuff *cuff, enum cuff_state first)
{
    cuff->cycle.record = cuff_record_new(cuff);
    cuff_scan_apply(cuff, &cuff->cycle.record);
    cuff->panel.sys = cuff->panel.error = 0;
    cuff_steering_begin(cuff);
    cuff_cycle_enter(cuff, first);
    if (first == CUFF_ECG)
        cuff_vitals_begin_strip(cuff, SIGNAL_ECG);
}

static void fail(struct cuff *cuff, enum cuff_fault fault)
{
    cuff_cycle_enter(cuff, cuff->state >= CUFF_INFLATING ? CUFF_RELEASING : CUFF_IDLE);
    report_failure(cuff, fault);
}

void cuff_cycle_stop(struct cuff *cuff)
{
    if (cuff->state != CUFF_IDLE && cuff->state != CUFF_RELEASING)
        fail(cuff, CUFF_STOPPED);
}

static bool is_cut_off(const struct cuff *cuff)
{
    return cuff->settings.thin && !cuff->link.online;
}

const char *cuff_cycle_refusal(const struct cuff *cuff)
{
    if (cuff->state != CUFF_IDLE)
        return "busy";
    if (cuff_safety_check_empty(cuff) || cuff->panel.buttons & CUFF_BUTTON_STOP)
        return "fault";
    if (is_cut_off(cuff))
        return "offline";
    if (cuff_scan_is_awaited(cuff))
        return "needs_scan";
    if (!cuff_clock_can_judge(cuff))
        return "starting";
    return cuff->now < cuff->cycle.rested_at ? "resting" : NULL;
}

bool cuff_cycle_request(struct cuff *cuff, enum cuff_state first)
{
    if (cuff->state != CUFF_IDLE || cuff->panel.buttons & CUFF_BUTTON_STOP ||
        cuff_scan_is_awaited(cuff))
        return false;
    enum cuff_fault fault = is_cut_off(cuff) ? CUFF_OFFLINE : cuff_safety_check_empty(cuff);
    if (!fault && cuff->now < cuff->cycle.rested_at)
        return false;
    begin(cuff, first);
    if (fault)
        fail(cuff, fault);
    return true;
}

static void step_checkup(struct cuff *cuff, uint32_t missed)
{
    bool is_ecg = cuff->state == CUFF_ECG;
    if (!cuff_vitals_step_strip(cuff, missed))
        return;
    cuff_cycle_enter(cuff, is_ecg ? CUFF_SPO2 : CUFF_ZEROING);
    if (is_ecg)
        cuff_vitals_begin_strip(cuff, SIGNAL_PPG);
    else
        cuff_vitals_end_checkup(cuff);
}

static void step_zeroing(struct cuff *cuff)
{
    struct cuff_cycle *cycle = &cuff->cycle;
    enum cuff_fault fault = cuff_safety_check_empty(cuff);
    if (fault) {
        fail(cuff, fault);
        return;
    }
    cuff_journal_update(cuff); /* so that no power cut finds air in the cuff and no rest owed */
    cycle->zero_sum += (float)cuff->gauge.counts;
    cycle->zero_count++;
    if (cuff->now - cycle->entered_at < ZEROING_MS)
        return;
    cuff->gauge.zero = cycle->zero_sum / (float)cycle->zero_count;
    nibp_start(&cuff->nibp,
               &(struct nibp_settings){.rate_hz = CUFF_RATE_HZ,
                                       .method = cuff->settings.method,
                                       .neonate = cuff->settings.category == CUFF_NEONATAL});
    cuff_record_stamp(cuff, &cycle->record);
    cuff_stream_begin(cuff, SIGNAL_CUFF);
    cycle->inflated_at = cuff->now;
    cuff_cycle_enter(cuff, CUFF_INFLATING);
}

static void step_deflating(struct cuff *cuff)
{
    const struct cuff_cycle *cycle = &cuff->cycle;
    /* The station's method may need more of a thin node's sweep, but two whole ones take too long.
     */
    bool may_end_early = !cuff->settings.thin || cycle->retried;
    bool has_enough = cuff_steering_deflate(cuff) && may_end_early && nibp_has_enough(&cuff->nibp);
    bool is_at_floor = cuff->gauge.smooth <= (float)cuff_limits(cuff)->floor &&
                       cuff->now - cycle->entered_at > SECOND_MS;
    if (!has_enough && !is_at_floor)
        return;
    struct nibp_result result = nibp_measure(&cuff->nibp);
    if (cuff_steering_raise(cuff, &result)) {
        cuff_cycle_enter(cuff, CUFF_INFLATING);
        return;
    }
    cuff_cycle_enter(cuff, CUFF_RELEASING);
    report_result(cuff, &result);
}

static void analyse(struct cuff *cuff, uint32_t missed)
{
    if (missed > 0)
        nibp_add_gap(&cuff->nibp, missed);
    bool is_beat = cuff->settings.sensor.pulse_mmhg_per_count == 0
                       ? nibp_add(&cuff->nibp, cuff->gauge.mmhg)
                       : nibp_add_split(&cuff->nibp, cuff->gauge.mmhg, cuff_gauge_pulses(cuff),
                                        cuff_gauge_pulses_saturated(cuff));
    if (is_beat)
        cuff_panel_blink(cuff);
}

static void step_inflated(struct cuff *cuff, uint32_t missed)
{
    enum cuff_fault fault = cuff_safety_check(cuff);
    bool is_sent = true;
    /* The last value stands in for missed samples, up to a second's worth. */
    for (uint32_t i = 0; !fault && i <= missed && i < CUFF_RATE_HZ; i++)
        is_sent &= cuff_stream_add(cuff, cuff_gauge_trace(cuff));
    if (!fault && cuff->settings.thin && (!is_sent || !cuff->link.online))
        fault = CUFF_OFFLINE;
    if (fault) {
        fail(cuff, fault);
        if (!cuff->settings.thin)
            cuff_stream_end(cuff);
        return;
    }
    analyse(cuff, missed);
    if (cuff->state == CUFF_DEFLATING) {
        step_deflating(cuff);
    } else if (cuff->gauge.mmhg >= cuff->cycle.target) {
        cuff_cycle_enter(cuff, CUFF_DEFLATING);
        if (cuff->settings.hand_pumped)
            cuff_panel_beep(cuff);
    }
}

static void rest(struct cuff *cuff, int after_ms)
{
    cuff->cycle.rested_at =
        cuff->now + after_ms + (cuff->settings.hand_pumped ? HAND_REST_MS : REST_MS);
}

void cuff_cycle_rest_blind(struct cuff *cuff)
{
    rest(cuff, DRAIN_MS);
}

static void step_releasing(struct cuff *cuff)
{
    int64_t elapsed = cuff->now - cuff->cycle.entered_at;
    bool is_blind = cuff->panel.error == CUFF_SENSOR_STUCK || !cuff_gauge_in_range(cuff) ||
                    cuff->panel.error == CUFF_SENSOR_RANGE;
    bool is_empty = !is_blind && cuff->gauge.smooth < EMPTY_MMHG;
    if (elapsed < (is_empty ? RELEASE_MIN_MS : RELEASE_MAX_MS))
        return;
    cuff_cycle_enter(cuff, CUFF_IDLE);
    rest(cuff, 0);
    bool is_reported = cuff->panel.error >= CUFF_OVERPRESSURE && cuff->panel.error != CUFF_STOPPED;
    cuff->cycle.holds_air = !is_empty && !is_blind;
    if (cuff->cycle.holds_air && !is_reported) {
        struct cuff_record *record = &cuff->cycle.record;
        record->key = cuff_record_new(cuff).key;
        memset(record->values, 0, sizeof record->values);
        fail(cuff, CUFF_VALVE_BLOCKED);
    }
}

void cuff_cycle_step(struct cuff *cuff, uint32_t missed)
{
    switch (cuff->state) {
    case CUFF_IDLE:
        cuff->cycle.holds_air &= cuff->gauge.smooth >= EMPTY_MMHG;
        /* A sensor that cannot be read may hide air, so that time is no rest either. */
        if (cuff_safety_check_empty(cuff))
            cuff_cycle_rest_blind(cuff);
        cuff_vitals_step_idle(cuff, missed);
        break;
    case CUFF_ECG:
    case CUFF_SPO2:
        step_checkup(cuff, missed);
        break;
    case CUFF_ZEROING:
        step_zeroing(cuff);
        break;
    case CUFF_INFLATING:
    case CUFF_DEFLATING:
        step_inflated(cuff, missed);
        break;
    case CUFF_RELEASING:
        step_releasing(cuff);
        break;
    }
}
