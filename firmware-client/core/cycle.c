/* The pump runs only in CUFF_INFLATING, and the valve is wide open in all but that state and
 * CUFF_DEFLATING. cuff_cycle_enter() alone changes the state, and sets both as it does. */
#include "firmware-client/core/parts.h"

#include <string.h>

enum {
    ZEROING_MS = 500,
    RELEASE_MIN_MS = 2000,
    RELEASE_MAX_MS = 10000,
    DRAIN_MS = 5000, /* what an open valve needs to empty a full cuff */
    REST_MS = 30000,
    HAND_REST_MS = 3000,
    SCAN_LASTS_MS = 5 * 60 * 1000,
    HAND_TARGET = 170,
    RETRY_RISE = 60,
    HEADROOM = 10,
};

#define EMPTY_MMHG 4.0f
#define DEFLATION_MMHG_S 3.0f
/* Air leaves in proportion to the pressure, so a steady fall needs an opening of gain / mmHg. */
#define FIRST_VALVE_GAIN 3.5f
#define STEERING 0.08f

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

static float within(float value, float least, float most)
{
    if (value < least)
        return least;
    return value > most ? most : value;
}

static float choose_target(const struct cuff *cuff)
{
    const struct cuff_limits *limits = cuff_limits(cuff);
    if (cuff->cycle.last_sys != 0 && !cuff->settings.hand_pumped)
        return within((float)(cuff->cycle.last_sys + limits->margin), (float)limits->least_target,
                      (float)limits->most_target);
    if (cuff->settings.first_target != 0)
        return (float)cuff->settings.first_target;
    bool adult_by_hand = cuff->settings.hand_pumped && cuff->settings.category == CUFF_ADULT;
    return (float)(adult_by_hand ? HAND_TARGET : limits->first_target);
}

static void begin(struct cuff *cuff, enum cuff_state first)
{
    struct cuff_cycle *cycle = &cuff->cycle;
    cycle->record = cuff_record_new(cuff);
    if (cuff->scanned[0] && cuff->now - cuff->scanned_at <= SCAN_LASTS_MS) {
        memcpy(cycle->record.mrn, cuff->scanned, sizeof cuff->scanned);
        cycle->last_sys = 0;
    }
    cuff->scanned[0] = '\0';
    cuff->panel.sys = cuff->panel.error = 0;
    cycle->target = choose_target(cuff);
    cycle->valve_gain = FIRST_VALVE_GAIN;
    cycle->retried = false;
    cuff_cycle_enter(cuff, first);
    if (first == CUFF_ECG)
        cuff_vitals_begin_strip(cuff, SIGNAL_ECG);
}

static bool has_air(const struct cuff *cuff)
{
    return cuff->state >= CUFF_INFLATING;
}

static void fail(struct cuff *cuff, unsigned error)
{
    struct cuff_record *record = &cuff->cycle.record;
    cuff_cycle_enter(cuff, has_air(cuff) ? CUFF_RELEASING : CUFF_IDLE);
    cuff->panel.error = (uint8_t)error;
    cuff->cycle.last_sys = 0;
    cuff_panel_beep(cuff);

    /* What a check-up had found before the failure goes as a reading of its own. */
    cuff_record_stamp(cuff, record);
    if (record->values[VITAL_PULSE] || record->values[VITAL_SPO2] || record->values[VITAL_TEMP]) {
        struct cuff_record found = *record;
        found.key = cuff_record_new(cuff).key;
        cuff_link_submit(cuff, &found);
    }
    memset(record->values, 0, sizeof record->values);
    record->flags = 0;
    record->error = (uint8_t)error;
    if (error != CUFF_STOPPED)
        cuff_link_submit(cuff, record);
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
    return cuff->now < cuff->cycle.rested_at ? "resting" : NULL;
}

bool cuff_cycle_request(struct cuff *cuff, enum cuff_state first)
{
    if (cuff->state != CUFF_IDLE || cuff->panel.buttons & CUFF_BUTTON_STOP)
        return false;
    enum cuff_fault fault = is_cut_off(cuff) ? CUFF_OFFLINE : cuff_safety_check_empty(cuff);
    if (!fault && cuff->now < cuff->cycle.rested_at)
        return false;
    begin(cuff, first);
    if (fault)
        fail(cuff, fault);
    return true;
}

static void step_zeroing(struct cuff *cuff)
{
    struct cuff_cycle *cycle = &cuff->cycle;
    enum cuff_fault fault = cuff_safety_check_empty(cuff);
    if (fault) {
        fail(cuff, fault);
        return;
    }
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

static void succeed(struct cuff *cuff, const struct nibp_result *result)
{
    struct cuff_record *record = &cuff->cycle.record;
    cuff->panel.sys = record->values[VITAL_SYS] = (int16_t)result->sys;
    cuff->panel.dia = record->values[VITAL_DIA] = (int16_t)result->dia;
    cuff->panel.pulse = record->values[VITAL_PULSE] = (int16_t)result->pulse;
    record->values[VITAL_MAP] = (int16_t)result->map;
    record->flags |= result->irregular ? FLAG_IRREGULAR : 0;
    cuff->cycle.last_sys = result->sys;
    cuff_record_stamp(cuff, record);
    cuff_link_submit(cuff, record);
}

/* The station reports the pressure under the stream's id, so other vitals need their own. */
static void finish_thin(struct cuff *cuff)
{
    cuff_cycle_enter(cuff, CUFF_RELEASING);
    if (!cuff_stream_end(cuff)) {
        fail(cuff, CUFF_OFFLINE);
        return;
    }
    struct cuff_record *record = &cuff->cycle.record;
    record->key = cuff_record_new(cuff).key;
    if (record->values[VITAL_PULSE] || record->values[VITAL_SPO2] || record->values[VITAL_TEMP])
        cuff_link_submit(cuff, record);
}

static void finish(struct cuff *cuff)
{
    struct cuff_cycle *cycle = &cuff->cycle;
    struct nibp_result result = nibp_measure(&cuff->nibp);
    float most = (float)cuff_limits(cuff)->most_target;
    /* A systolic just under the starting pressure may be only the start of the sweep. */
    bool began_too_low =
        result.error == NIBP_SYSTOLIC_NOT_FOUND || (float)result.sys > cycle->target - HEADROOM;
    if (began_too_low && !cycle->retried && cycle->target < most) {
        cycle->retried = true;
        cycle->target = within(cycle->target + RETRY_RISE, 0, most);
        cuff_cycle_enter(cuff, CUFF_INFLATING);
        return;
    }
    cuff_cycle_enter(cuff, CUFF_RELEASING);
    if (result.error)
        fail(cuff, result.error);
    else
        succeed(cuff, &result);
    cuff_stream_end(cuff);
}

/* The gain changes gently and once a second, lest the valve's own steps pass for pulses. */
static void step_deflating(struct cuff *cuff)
{
    struct cuff_cycle *cycle = &cuff->cycle;
    float mmhg = cuff->gauge.smooth;
    bool is_over =
        mmhg <= (float)cuff_limits(cuff)->floor && cuff->now - cycle->entered_at > SECOND_MS;
    if (cuff->now - cycle->steered_at >= SECOND_MS) {
        float lag = DEFLATION_MMHG_S - (cycle->steered_mmhg - mmhg);
        cycle->valve_gain *= 1 + STEERING * within(lag / DEFLATION_MMHG_S, -2, 2);
        cycle->steered_at = cuff->now;
        cycle->steered_mmhg = mmhg;
        is_over = is_over || (!cuff->settings.thin && nibp_has_enough(&cuff->nibp));
    }
    if (is_over && cuff->settings.thin)
        finish_thin(cuff);
    else if (is_over)
        finish(cuff);
    else if (!cuff->settings.hand_pumped)
        cuff->port.valve(cuff->port.context,
                         within(cycle->valve_gain / within(mmhg, 1, 300), 0, 0.9f));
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
    if (!cuff->settings.thin)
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
    if (!is_empty && !is_blind && !is_reported) {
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
        /* A sensor that cannot be read may hide air, so that time is no rest either. */
        if (cuff_safety_check_empty(cuff))
            rest(cuff, DRAIN_MS);
        cuff_vitals_step_idle(cuff, missed);
        break;
    case CUFF_ECG:
    case CUFF_SPO2:
        cuff_vitals_step_checkup(cuff, missed);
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
