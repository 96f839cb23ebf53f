#include "daemon/formats/waveforms.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "daemon/base/memory.h"
#include "daemon/base/text.h"
#include "daemon/formats/readings.h"
#include "proto/waveform/strip.h"

static bool number_within(const cJSON *item, double least, double most, double *value)
{
    return json_to_number(item, value) && *value >= least && *value <= most;
}

static bool whole_within(const cJSON *item, double least, double most, int64_t *whole)
{
    double value;
    if (!number_within(item, least, most, &value))
        return false;
    *whole = (int64_t)value;
    return (double)*whole == value;
}

/* Each returns what is wrong, or NULL. */
static const char *form_read(const cJSON *object, struct waveform *of)
{
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(object, "signal"));
    if (!name || signal_find(name) < 0)
        return "signal must be cuff, ecg or ppg";
    of->signal = signal_find(name);
    if (!number_within(cJSON_GetObjectItem(object, "rate"), SIGNAL_RATE_MIN, SIGNAL_RATE_MAX,
                       &of->rate))
        return "rate must be from 25 to 1000 Hz";
    if (!number_within(cJSON_GetObjectItem(object, "scale"), -1e6, 1e6, &of->scale) ||
        of->scale == 0)
        return "scale must be a number other than 0, within a million";
    const cJSON *offset = cJSON_GetObjectItem(object, "offset");
    if (offset && !cJSON_IsNull(offset) && !number_within(offset, -1e9, 1e9, &of->offset))
        return "offset must be a number within a thousand million";
    of->derive = of->signal == SIGNAL_CUFF && cJSON_IsTrue(cJSON_GetObjectItem(object, "derive"));
    of->ended = cJSON_IsTrue(cJSON_GetObjectItem(object, "last"));
    return NULL;
}

static const char *samples_read(const cJSON *object, struct snippet *snippet)
{
    const cJSON *samples = cJSON_GetObjectItem(object, "samples");
    if (!cJSON_IsArray(samples))
        return "samples must be an array";
    if (!whole_within(cJSON_GetObjectItem(object, "index"), 0, INT32_MAX, &snippet->start))
        return "index must be a whole number from 0";
    size_t count = (size_t)cJSON_GetArraySize(samples);
    snippet->end = snippet->start + (int64_t)count;
    int32_t *next = snippet->samples = memory_new((count + 1) * sizeof *next);
    for (const cJSON *item = samples->child; item; item = item->next) {
        int64_t sample = SAMPLE_MISSING;
        if (!whole_within(item, -INT32_MAX, INT32_MAX, &sample) && !json_is_placeholder(item))
            return "samples must be whole numbers of 32 bits";
        *next++ = (int32_t)sample;
    }
    return NULL;
}

static const char *snippet_read(const cJSON *object, struct snippet *snippet)
{
    if (!cJSON_IsObject(object))
        return "a snippet must be a JSON object";
    struct sent_reading *sent = &snippet->of.sent;
    reading_salvage(object, sent);
    /* A waveform keeps no flags, so its mrn carries the doubt to the reading that is derived. */
    if ((sent->flags & FLAG_TIME_UNKNOWN) && !*sent->mrn)
        sent_reading_disown(sent, "time unknown");
    /* Even a placeholder holds the snippets of one trace together. */
    if (!*sent->id)
        TEXT_COPY(sent->id, cJSON_GetStringValue(cJSON_GetObjectItem(object, "id")));
    if (!*sent->id)
        return "id is required";
    const char *fault = form_read(object, &snippet->of);
    return fault ? fault : samples_read(object, snippet);
}

bool snippet_decode(struct span text, struct snippet *snippet, struct problem *problem)
{
    cJSON *object = json_salvage(text, problem);
    if (!object)
        return false;
    const char *fault = snippet_read(object, snippet);
    cJSON_Delete(object);
    return !fault || problem_set(problem, PROBLEM_INVALID, "%s", fault);
}

void nibp_result_members(struct json *json, const struct nibp_result *result)
{
    json_integer(json, "sys", result->sys);
    json_integer(json, "dia", result->dia);
    json_integer(json, "map", result->map);
    json_integer(json, "pulse", result->pulse);
    json_number(json, "amplitude", result->amplitude, 2);
    json_bool(json, "irregular", result->irregular);
}

void advice_member(struct json *json, const char *code)
{
    for (int error = NIBP_OK + 1; error <= NIBP_NO_MEASUREMENT; error++)
        if (strcmp(code, nibp_error_name(error)) == 0)
            json_text(json, "advice", nibp_error_advice(error));
}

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
