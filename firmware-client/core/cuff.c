/* What a port calls: starting, and the step that drives buttons, schedule and all else. */
#include "firmware-client/core/parts.h"

#include <string.h>

enum { VITALS_S_MIN = 15, VITALS_S_MAX = 86400, TARGET_MIN = 60 };

static bool zero_or_within(int value, int least, int most)
{
    return value == 0 || (value >= least && value <= most);
}

static bool settings_valid(const struct cuff *cuff)
{
    const struct cuff_settings *settings = &cuff->settings;
    const struct cuff_sensor *sensor = &settings->sensor;
    if ((unsigned)settings->category > CUFF_NEONATAL ||
        (unsigned)settings->language > CUFF_FRENCH || (unsigned)settings->method >= NIBP_METHODS)
        return false;
    /* No valve can keep a hand within a neonate's limits. */
    if (settings->hand_pumped && settings->category == CUFF_NEONATAL)
        return false;
    float range = ((float)sensor->full_scale - sensor->zero) * sensor->mmhg_per_count;
    return sensor->mmhg_per_count > 0 && range > (float)cuff_limits(cuff)->trip_mmhg &&
           (sensor->pulse_mmhg_per_count == 0 || sensor->pulse_seconds > 0) &&
           zero_or_within(settings->first_target, TARGET_MIN, cuff_limits(cuff)->most_target) &&
           zero_or_within(settings->interval_min, 1, CUFF_INTERVAL_MAX) &&
           zero_or_within(settings->vitals_s, VITALS_S_MIN, VITALS_S_MAX);
}

static bool port_suffices(const struct cuff_port *port, const struct cuff_settings *settings)
{
    return port->clock_ms && port->feed_watchdog && port->pressure && port->publish &&
           (port->pulses || settings->sensor.pulse_mmhg_per_count == 0) &&
           ((port->pump && port->valve) || settings->hand_pumped) &&
           (cuff_has_flash(port) || settings->thin);
}

bool cuff_start(struct cuff *cuff, const struct cuff_settings *settings,
                const struct cuff_port *port)
{
    memset(cuff, 0, sizeof *cuff);
    cuff->settings = *settings;
    cuff->port = *port;
    cuff_cycle_enter(cuff, CUFF_IDLE);
    if (!settings_valid(cuff) || !port_suffices(port, settings))
        return false;

    cuff->clock = port->clock_ms(port->context);
    cuff_clock_step(cuff);
    cuff->gauge.zero = settings->sensor.zero;
    cuff_gauge_read(cuff);
    cuff->panel.battery = port->battery ? port->battery(port->context) : -1;
    cuff_journal_load(cuff);
    if (settings->was_reset || cuff->journal.kept.owes & CUFF_OWES_REST || !cuff_has_flash(port))
        cuff_cycle_rest_blind(cuff);
    if (!settings->thin)
        cuff_queue_load(cuff);
    cuff->journal.boot++;
    cuff_journal_update(cuff);
    cuff->measure_at = cuff_interval(cuff) * MINUTE_MS;
    return true;
}

static void obey_buttons(struct cuff *cuff)
{
    unsigned held = cuff->port.buttons ? cuff->port.buttons(cuff->port.context) : 0;
    unsigned pressed = held & ~cuff->panel.buttons;
    cuff->panel.buttons = held;
    if (held & CUFF_BUTTON_STOP) {
        cuff_cycle_stop(cuff);
    } else if (pressed & (CUFF_BUTTON_START | CUFF_BUTTON_CHECKUP)) {
        if (!cuff_cycle_request(cuff, pressed & CUFF_BUTTON_CHECKUP ? CUFF_ECG : CUFF_ZEROING))
            cuff_panel_beep(cuff);
    }
}

static void keep_schedule(struct cuff *cuff)
{
    int interval = cuff_interval(cuff);
    if (interval > 0 && cuff->now >= cuff->measure_at && !cuff_scan_lingers(cuff) &&
        cuff_cycle_request(cuff, CUFF_ZEROING))
        cuff->measure_at = cuff->now + interval * MINUTE_MS;
}

void cuff_step(struct cuff *cuff)
{
    cuff_clock_step(cuff);
    obey_buttons(cuff);
    uint32_t due = (uint32_t)(cuff->now - cuff->sampled_at) / CUFF_STEP_MS;
    if (due == 0)
        return;
    cuff->sampled_at += (int64_t)due * CUFF_STEP_MS;
    cuff_gauge_read(cuff);
    cuff_cycle_step(cuff, due - 1);
    /* Fed only here, so that a stopped clock, which would stop the safety checks, resets too. */
    cuff->port.feed_watchdog(cuff->port.context);

    if (cuff->state == CUFF_IDLE) {
        cuff_queue_tidy(cuff);
        cuff_journal_update(cuff);
        keep_schedule(cuff);
    }
    cuff_link_step(cuff);
    cuff_panel_draw(cuff);
}

enum cuff_state cuff_state(const struct cuff *cuff)
{
    return cuff->state;
}

unsigned cuff_queued(const struct cuff *cuff)
{
    return cuff->queue.count;
}
