#include "daemon/formats/trace_json.h"

#include <math.h>
#include <stdlib.h>

#include "daemon/base/memory.h"
#include "daemon/formats/analysis_json.h"
#include "proto/waveform/strip.h"

struct nibp_result trace_measure(struct nibp *nibp, const struct nibp_settings *settings,
                                 const float *samples, size_t count)
{
    nibp_start(nibp, settings);
    for (size_t i = 0; i < count; i++)
        nibp_add(nibp, samples[i]);
    return nibp_measure(nibp);
}

static void refusal_member(struct json *json, const char *code, const char *advice)
{
    json_object(json, "refusal");
    json_text(json, "code", code);
    json_text(json, "advice", advice);
    json_object_end(json);
}

void outcome_members(struct json *json, const struct nibp_result *result)
{
    if (result->error) {
        refusal_member(json, nibp_error_name(result->error), nibp_error_advice(result->error));
        return;
    }
    json_object(json, "result");
    nibp_result_members(json, result);
    json_object_end(json);
}

static void curves_members(struct json *json, const float *samples, size_t count, float rate)
{
    size_t stride = count / TRACE_POINTS_MAX + 1;
    float *ramp = memory_new((count + 1) * sizeof *ramp);
    nibp_ramp(samples, count, rate, ramp);
    json_number(json, "step", (double)stride / rate, 6);
    json_array(json, "ramp");
    for (size_t i = 0; i < count; i += stride)
        json_number(json, NULL, ramp[i], 1);
    json_array_end(json);
    json_array(json, "pulses");
    for (size_t i = 0; i < count; i += stride)
        json_number(json, NULL, samples[i] - ramp[i], 2);
    json_array_end(json);
    free(ramp);
}

static void beats_member(struct json *json, const struct nibp *nibp)
{
    json_array(json, "beats");
    struct nibp_beat beat;
    for (size_t i = 0; nibp_beat(nibp, i, &beat); i++) {
        json_object(json, NULL);
        json_number(json, "seconds", beat.seconds, 2);
        json_number(json, "pressure", beat.pressure, 1);
        json_number(json, "height", beat.height, 2);
        json_text(json, "verdict", nibp_verdict_name(beat.verdict));
        json_object_end(json);
    }
    json_array_end(json);
}

static void envelope_member(struct json *json, const struct nibp *nibp)
{
    json_array(json, "envelope");
    struct nibp_point point;
    for (size_t i = 0; nibp_envelope_point(nibp, i, &point); i++) {
        json_object(json, NULL);
        json_number(json, "pressure", point.pressure, 1);
        json_number(json, "height", point.height, 2);
        json_object_end(json);
    }
    json_array_end(json);
}

void trace_members(struct json *json, const struct nibp_settings *settings, const float *samples,
                   size_t count)
{
    struct nibp nibp;
    struct nibp_result result = trace_measure(&nibp, settings, samples, count);
    json_number(json, "rate", settings->rate_hz, 3);
    json_text(json, "method", nibp_method_name(settings->method));
    curves_members(json, samples, count, settings->rate_hz);
    beats_member(json, &nibp);
    envelope_member(json, &nibp);
    outcome_members(json, &result);
}

void gaps_member(struct json *json, const float *samples, size_t count, double rate)
{
    json_array(json, "gaps");
    for (size_t at = 0; at < count; at++) {
        size_t first = at;
        while (at < count && isnan(samples[at]))
            at++;
        if (at == first)
            continue;
        json_array(json, NULL);
        json_number(json, NULL, (double)first / rate, 3);
        json_number(json, NULL, (double)at / rate, 3);
        json_array_end(json);
    }
    json_array_end(json);
}

static void strip_beat_write(void *json, uint32_t time_ms, bool distinct)
{
    json_object(json, NULL);
    json_number(json, "seconds", time_ms / 1000.0, 3);
    json_bool(json, "distinct", distinct);
    json_object_end(json);
}

void strip_members(struct json *json, enum signal_kind signal, const float *samples, size_t count,
                   double rate)
{
    size_t stride = count / STRIP_POINTS_MAX + 1;
    json_number(json, "rate", rate, 3);
    json_number(json, "step", (double)stride / rate, 6);
    json_array(json, "values");
    for (size_t i = 0; i < count; i += stride)
        json_number(json, NULL, samples[i], 3);
    json_array_end(json);

    json_array(json, "beats");
    struct strip_settings settings = {
        .signal = signal, .rate = (int)lround(rate), .on_beat = strip_beat_write, .context = json};
    struct strip_result result = strip_measure(&settings, samples, count);
    json_array_end(json);
    if (result.refusal) {
        refusal_member(json, strip_refusal_code(result.refusal), strip_advice(result.refusal));
        return;
    }
    json_integer(json, "rate_per_min", result.pulse);
    json_bool(json, "irregular", result.irregular);
}
