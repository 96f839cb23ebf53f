/* ECG, SpO2, pulse and temperature. None is taken with air in the cuff, which stops the pulse. */
#include "firmware-client/core/parts.h"

enum {
    ECG_MS = 20000,
    PPG_MS = 12000,
    /* Beyond this backlog, routine vitals are not queued: the room is kept for pressures. */
    QUEUED_MAX = 60,
};

void cuff_vitals_begin_strip(struct cuff *cuff, enum signal_kind signal)
{
    strip_start(&cuff->strip, &(struct strip_settings){.signal = signal, .rate = CUFF_RATE_HZ});
    cuff_stream_begin(cuff, signal);
    cuff->cycle.entered_at = cuff->now;
}

static void sample(struct cuff *cuff, uint32_t missed, bool is_streamed)
{
    if (!cuff->port.signal)
        return;
    float value = cuff->port.signal(cuff->port.context, cuff->stream.signal);
    for (uint32_t i = 0; i <= missed && i < CUFF_RATE_HZ; i++) {
        strip_add(&cuff->strip, value);
        if (is_streamed)
            cuff_stream_add(cuff, value);
    }
}

/* The first strip that gives a pulse counts. */
static void take_pulse(struct cuff *cuff, struct cuff_record *record)
{
    struct strip_result result = strip_finish(&cuff->strip);
    if (record->values[VITAL_PULSE] != 0)
        return;
    record->values[VITAL_PULSE] = (int16_t)result.pulse;
    record->flags |= result.irregular ? FLAG_IRREGULAR : 0;
}

static void take(struct cuff *cuff, struct cuff_record *record, enum vital vital)
{
    if (cuff->port.vital)
        record->values[vital] = (int16_t)cuff->port.vital(cuff->port.context, vital);
}

bool cuff_vitals_step_strip(struct cuff *cuff, uint32_t missed)
{
    struct cuff_record *record = &cuff->cycle.record;
    bool is_ecg = cuff->state == CUFF_ECG;
    sample(cuff, missed, true);
    if (cuff->port.signal) {
        if (cuff->now - cuff->cycle.entered_at < (is_ecg ? ECG_MS : PPG_MS))
            return false;
        cuff_stream_end(cuff);
        take_pulse(cuff, record);
    }
    return true;
}

void cuff_vitals_end_checkup(struct cuff *cuff)
{
    struct cuff_record *record = &cuff->cycle.record;
    if (!cuff_safety_check_empty(cuff))
        take(cuff, record, VITAL_SPO2);
    take(cuff, record, VITAL_TEMP);
}

void cuff_vitals_step_idle(struct cuff *cuff, uint32_t missed)
{
    if (cuff->settings.vitals_s == 0)
        return;
    if (!cuff->taking_vitals) {
        if (cuff->now < cuff->vitals_at)
            return;
        cuff->taking_vitals = true;
        cuff->vitals_at = cuff->now + cuff->settings.vitals_s * SECOND_MS;
        cuff_vitals_begin_strip(cuff, SIGNAL_PPG);
    }
    sample(cuff, missed, false);
    if (cuff->now - cuff->cycle.entered_at < PPG_MS)
        return;
    cuff->taking_vitals = false;
    struct cuff_record record = cuff_record_new(cuff);
    cuff_scan_mark_routine(cuff, &record);
    take_pulse(cuff, &record);
    take(cuff, &record, VITAL_TEMP);
    if (record.values[VITAL_PULSE] == 0 && record.values[VITAL_TEMP] == 0)
        return;
    if (cuff->queue.count < QUEUED_MAX)
        cuff_link_submit(cuff, &record);
    else if (!cuff_record_publish(cuff, &record, false))
        cuff_queue_note_loss(cuff);
}
